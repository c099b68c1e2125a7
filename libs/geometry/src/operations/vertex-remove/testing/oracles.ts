// Measures a result without any of the operation's own code. The benchmark uses it too, so it must
// not import the test runner.
import { flattenMesh } from '../../../mesh/flat-mesh';
import type { Mesh } from '../../../mesh/mesh';
import { findSelfIntersections } from '../../../mesh/self-intersections';
import { attributeKey, FACE_DEVIATION } from '../../../mesh/table-keys';
import { boundsOf, diagonalOf } from '../../../numerics/bounds';
import { BoxTree } from '../../../numerics/box-tree';
import { distanceToSegment, distanceToTriangle } from '../../../numerics/closest-point';
import {
  add,
  areaNormal,
  dot,
  length,
  normalize,
  scale,
  subtract,
  type Vec3,
} from '../../../numerics/vector';

export function diagonalOfMesh(mesh: Mesh) {
  return diagonalOf(boundsOf(mesh.vertices.toRows().values));
}

export function facesOf(mesh: Mesh) {
  return Array.from(mesh.faces.toRows().ids, (id) => {
    const corners = mesh.corners('face', id);
    const [a, b, c] = corners.map((corner) => mesh.position(corner));
    return { id, corners, a, b, c, normal: normalize(areaNormal(a, b, c)) };
  });
}

/** The distance from any point to the faces of a mesh. */
export function distanceField(mesh: Mesh) {
  const faces = facesOf(mesh);
  const tree = new BoxTree(faces.length, (face, box) => {
    const { a, b, c } = faces[face];
    const { min, max } = boundsOf([...a, ...b, ...c]);
    box.set([...min, ...max]);
  });
  let last = 0;
  /** Any distance up to `enough` may be answered with another that is also within it. */
  return (point: Vec3, enough = 0) => {
    const to = (face: number) =>
      distanceToTriangle(point, faces[face].a, faces[face].b, faces[face].c);
    let least = to(last);
    if (least <= enough) return least;
    tree.searchNearest(point, least, (face) => {
      const distance = least <= enough ? Infinity : to(face);
      if (distance < least) [least, last] = [distance, face];
      return least <= enough ? -1 : least;
    });
    return least;
  };
}

/**
 * `forward`: the farthest that a vertex of the original's faces is from the result. `reverse`: the
 * farthest that a point of a new face is from the original, on a grid of `steps` to a side.
 * `pastBound`: the most by which such a point exceeds the deviation stored with its face.
 */
export function deviationBetween(original: Mesh, result: Mesh, steps = 6) {
  const toResult = distanceField(result);
  let forward = 0;
  for (const vertex of new Set(original.faces.toRows().values)) {
    forward = Math.max(forward, toResult(original.position(vertex), forward));
  }
  const toOriginal = distanceField(original);
  const bounds = result.table(attributeKey(FACE_DEVIATION));
  let reverse = 0;
  let pastBound = 0;
  for (const { id, a, b, c } of facesOf(result)) {
    if (original.faces.has(id)) continue;
    const [bound = 0] = bounds.get(id) ?? [];
    for (let i = 0; i <= steps; i++) {
      for (let j = 0; i + j <= steps; j++) {
        const offset = add(scale(subtract(b, a), i / steps), scale(subtract(c, a), j / steps));
        const distance = toOriginal(add(a, offset), Math.min(reverse, bound));
        reverse = Math.max(reverse, distance);
        pastBound = Math.max(pastBound, distance - bound);
      }
    }
  }
  return { forward, reverse, pastBound, largest: Math.max(forward, reverse) };
}

export function edgesOf(mesh: Mesh) {
  const edges = new Map<string, { ends: number[]; faces: ReturnType<typeof facesOf> }>();
  for (const face of facesOf(mesh)) {
    face.corners.forEach((from, i) => {
      const ends = [from, face.corners[(i + 1) % 3]].sort((p, q) => p - q);
      const edge = edges.get(ends.join()) ?? { ends, faces: [] };
      edges.set(ends.join(), edge);
      edge.faces.push(face);
    });
  }
  return [...edges.values()];
}

export type EdgeTest = (edge: ReturnType<typeof edgesOf>[number]) => boolean;

export const isBorder: EdgeTest = ({ faces }) => faces.length === 1;

export function isSharperThan(degrees: number): EdgeTest {
  return ({ faces }) =>
    faces.length === 2 &&
    dot(faces[0].normal, faces[1].normal) < Math.cos((degrees * Math.PI) / 180);
}

/** The farthest that an end of one of some edges of `from` is from the like edges of `to`. */
export function lineDrift(from: Mesh, to: Mesh, isLine: EdgeTest, isLineOfTo = isLine) {
  const segments = edgesOf(to)
    .filter(isLineOfTo)
    .map(({ ends }) => ends.map((end) => to.position(end)));
  const vertices = new Set(edgesOf(from).flatMap((edge) => (isLine(edge) ? edge.ends : [])));
  let drift = 0;
  for (const vertex of vertices) {
    const point = from.position(vertex);
    const nearer = (least: number, [a, b]: Vec3[]) =>
      Math.min(least, distanceToSegment(point, a, b));
    drift = Math.max(drift, segments.reduce(nearer, Infinity));
  }
  return drift;
}

/** Numbers that a change of topology would alter. */
export function topologyOf(mesh: Mesh) {
  const edges = edgesOf(mesh);
  const piecesOf = (some: typeof edges) => {
    const roots = new Map<number, number>();
    const rootOf = (vertex: number) => {
      let root = vertex;
      while (roots.has(root)) root = roots.get(root)!;
      if (root !== vertex) roots.set(vertex, root);
      return root;
    };
    for (const { ends } of some) {
      const [a, b] = ends.map(rootOf);
      if (a !== b) roots.set(Math.max(a, b), Math.min(a, b));
    }
    return new Set(some.map(({ ends }) => rootOf(ends[0]))).size;
  };
  return {
    euler: mesh.vertices.size - edges.length + mesh.faces.size,
    pieces: piecesOf(edges),
    borders: piecesOf(edges.filter(isBorder)),
    junctions: piecesOf(edges.filter(({ faces }) => faces.length > 2)),
  };
}

/** What is wrong with a result apart from its distance, in words; nothing if it is sound. */
export function faultsOf(original: Mesh, result: Mesh) {
  const faults: string[] = [];
  const isNew = (face: number) => !original.faces.has(face);
  const [before, after] = [original, result].map((mesh) => JSON.stringify(topologyOf(mesh)));
  if (before !== after) faults.push(`topology ${before} became ${after}`);
  if (result.tally.edges.misoriented > original.tally.edges.misoriented) faults.push('misoriented');
  for (const vertex of result.vertices.toRows().ids) {
    if (original.vertices.get(vertex)?.join() !== result.position(vertex).join()) {
      faults.push(`vertex ${vertex} is new or moved`);
    }
  }
  for (const { id, a, b, c } of facesOf(result)) {
    if (isNew(id) && length(areaNormal(a, b, c)) === 0) faults.push(`face ${id} has no area`);
  }
  for (const pair of findSelfIntersections(flattenMesh(result)).pairs) {
    if (pair.some(isNew)) faults.push(`faces ${pair.join(' and ')} intersect`);
  }
  const isFold = isSharperThan(165);
  if (!edgesOf(original).some(isSharperThan(160)) && edgesOf(result).some(isFold)) {
    faults.push('a fold');
  }
  return faults;
}
