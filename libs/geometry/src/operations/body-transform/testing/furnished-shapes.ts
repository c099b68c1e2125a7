import type { IdAllocator } from '../../../core/ids';
import { meshFromData } from '../../../mesh/mesh-data';
import { MeshEdit } from '../../../mesh/mesh-edit';
import { FACE_DEVIATION } from '../../../mesh/table-keys';
import type { Vec3 } from '../../../numerics/vector';
import { exactPointOf, planeThrough } from '../../../polyhedron/plane';
import { makePolyhedron, type Superstructure } from '../../../polyhedron/polyhedron';
import { boxData } from '../../body-box/box-data';

/** A 2 × 3 × 4 box with a row in every kind of table but that of tetrahedra. */
export function furnishedMesh(ids: IdAllocator) {
  const removedVertex = ids.take('vertex');
  const mesh = meshFromData(boxData([0, 0, 0], [2, 3, 4], 2), ids);
  const [a, b] = mesh.vertices.toRows().ids;
  const face = mesh.faces.toRows().ids[5];
  const edit = new MeshEdit(mesh, ids);
  edit.addToGroup('beam', 'line', edit.addCell('line', [a, b]));
  edit.addToGroup('load', 'face', face);
  edit.addToGroup('load', 'vertex', b);
  edit.setAttribute(FACE_DEVIATION, face, [0.125]);
  edit.setZone(removedVertex, [1, 1, 0], 0.25);
  return edit.finish().mesh;
}

export const CHIMNEY: Superstructure = {
  kind: 'chimney',
  center: [1.5, 1.5],
  direction: [0, 1],
  width: 0.4,
  depth: 0.5,
  heights: [7.5],
};

export const DORMER: Superstructure = {
  kind: 'dormer',
  center: [7, 2],
  direction: [0, 1],
  width: 2,
  depth: 2,
  heights: [1, 2],
};

/** A gabled house of volume 400: 10 × 8 in plan, eaves at 3, ridge at 7. */
export function house(ids: IdAllocator, superstructures: Superstructure[] = []) {
  // prettier-ignore
  const gable = [[0, 0], [8, 0], [8, 3], [4, 7], [0, 3]];
  const points = [0, 10].flatMap((x) => gable.map(([y, z]) => exactPointOf([x, y, z] as Vec3)));
  const first = ids.take('vertex', points.length);
  const sides = gable.map((_, i) => [i, (i + 1) % 5, 5 + ((i + 1) % 5), 5 + i]);
  return makePolyhedron({
    vertices: points.map((point, i) => [first + i, point]),
    faces: [[4, 3, 2, 1, 0], [5, 6, 7, 8, 9], ...sides].map((loop) => [
      ids.take('face'),
      {
        plane: planeThrough(points[loop[0]], points[loop[1]], points[loop[2]])!,
        loops: [loop.map((i) => first + i)],
        groups: [],
      },
    ]),
    superstructures: superstructures.map((item) => [ids.take('superstructure'), item]),
  });
}
