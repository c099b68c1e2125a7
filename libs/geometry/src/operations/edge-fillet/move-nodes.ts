import { type ElementId, IdAllocator } from '../../core/ids';
import { sortedUnique } from '../../core/sorted';
import type { Mesh } from '../../mesh/mesh';
import { MeshEdit } from '../../mesh/mesh-edit';
import { attributeKey, FACE_DEVIATION } from '../../mesh/table-keys';
import { boundsOf, diagonalOf, growBounds } from '../../numerics/bounds';
import { distanceToTriangle } from '../../numerics/closest-point';
import {
  areaNormal,
  dot,
  length,
  normalize,
  pointAt,
  subtract,
  type Vec3,
} from '../../numerics/vector';
import type { Moves } from './round-skin';
import type { SurfaceGraph } from './surface-graph';
import type { Triangle } from './triangle-quality';

/** Of a polygon's diagonal. */
const FLAT_WARP = 1e-9;

export function facesMovedBy(graph: SurfaceGraph, moves: Moves): ElementId[] {
  return [...sortedUnique([...moves.keys()].flatMap(graph.facesAt))];
}

/** Moves the nodes, and forgets what the mesh knew of the old shape that no longer holds. */
export function moveNodes(
  graph: SurfaceGraph,
  moves: Moves,
): { mesh: Mesh; dissolvedPolygons: number } {
  const { mesh } = graph;
  const faces = facesMovedBy(graph, moves);
  const edit = new MeshEdit(mesh, new IdAllocator());
  for (const [node, position] of moves) edit.moveVertex(node, position);

  const deviations = mesh.table(attributeKey(FACE_DEVIATION));
  for (const face of faces) if (deviations.has(face)) edit.setAttribute(FACE_DEVIATION, face);
  for (const zone of abandonedZones(graph, moves, faces)) edit.removeZone(zone);

  const bent = polygonsAt(mesh, faces).filter((polygon) => {
    const before = warpOf(polygon.map((face) => graph.triangle(face)));
    const after = warpOf(polygon.map((face) => graph.triangle(face, moves)));
    return after > Math.max(2 * before, FLAT_WARP);
  });
  for (const [face] of bent) edit.dissolvePolygon(face);
  return { mesh: edit.finish().mesh, dissolvedPolygons: bent.length };
}

/** The simplification zones that the surface has moved out of. */
function abandonedZones(
  graph: SurfaceGraph,
  moves: Moves,
  faces: readonly ElementId[],
): ElementId[] {
  const { mesh } = graph;
  const zones = mesh.table('zone');
  if (zones.size === 0) return [];
  const nearby = faces.flatMap((face) =>
    mesh.elementsIn('zone', boundsOf(graph.triangle(face).flat())),
  );
  return [...new Set(nearby)].filter((zone) => {
    const row = zones.get(zone) ?? [];
    const centre = pointAt(row, 0);
    const around = mesh.elementsIn('face', growBounds({ min: centre, max: centre }, row[3]));
    return !around.some(
      (face) => distanceToTriangle(centre, ...graph.triangle(face, moves)) <= row[3],
    );
  });
}

/** The triangles of each polygon that has one of the ascending `faces`. */
function polygonsAt(mesh: Mesh, faces: readonly ElementId[]): ElementId[][] {
  const joined = mesh.table('polygon');
  const polygons: ElementId[][] = [];
  let last = -1;
  for (const face of faces) {
    if (face <= last) continue;
    last = face;
    while (joined.has(last)) last--;
    const polygon = [last];
    while (joined.has(last + 1)) polygon.push(++last);
    if (polygon.length > 1) polygons.push(polygon);
  }
  return polygons;
}

/** How far the corners stray from the plane of the largest triangle, over the diagonal. */
function warpOf(triangles: readonly Triangle[]): number {
  const sizeOf = (triangle: Triangle): number => length(areaNormal(...triangle));
  const largest = triangles.reduce((best, next) => (sizeOf(next) > sizeOf(best) ? next : best));
  const normal = normalize(areaNormal(...largest));
  const corners: Vec3[] = triangles.flat();
  const heightOf = (corner: Vec3): number => Math.abs(dot(subtract(corner, largest[0]), normal));
  const stray = corners.reduce((most, corner) => Math.max(most, heightOf(corner)), 0);
  return stray / diagonalOf(boundsOf(corners.flat()));
}
