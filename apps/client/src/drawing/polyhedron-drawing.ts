import {
  boundsOf,
  isPending,
  pointAt,
  type Polyhedron,
  sameJson,
  type Solid,
  type SolidFace,
  solidOf,
  sortedUnique,
  subtract,
  tessellate,
} from '@cohedra/geometry';
import { centreOf, type Drawing, INNER_SIDES, IS_CHANGED, NO_VERTEX } from './drawing';

/** A polyhedron is small, so it is one block. All its edges are features, and no other side shows. */
export function drawPolyhedron(polyhedron: Polyhedron, real?: Polyhedron): Drawing {
  const solid = solidOf(polyhedron);
  const { positions, triangles, faceOfTriangle } = tessellate(solid);
  const bounds = boundsOf(positions);
  const origin = centreOf(bounds);
  const localPositions = (points: Iterable<number>): Float32Array =>
    Float32Array.from([...points].flatMap((point) => subtract(pointAt(positions, point), origin)));
  const vertexAt = (point: number): number => solid.vertexIds[point] ?? NO_VERTEX;

  const isChanged = solid.faces.map(
    ({ source }) =>
      isPending(source.id) ||
      (real && !sameJson(definitionOf(real, source), definitionOf(polyhedron, source))),
  );
  const sources = Array.from(faceOfTriangle, (face) => solid.faces[face].source);
  const styles = new Uint8Array(4 * triangles.length);
  triangles.forEach((_, corner) => {
    styles[4 * corner + 3] =
      INNER_SIDES | (isChanged[faceOfTriangle[Math.floor(corner / 3)]] ? IS_CHANGED : 0);
  });
  const corners = Float64Array.from(triangles, vertexAt);
  const block = {
    chunks: [],
    ids: Float64Array.from(sources, ({ id }) => id),
    isSuperstructure: Uint8Array.from(sources, ({ kind }) => Number(kind === 'superstructure')),
    corners,
    vertexIds: sortedUnique(corners),
    positions: localPositions(triangles),
    styles,
  };
  const ends = edgeEndsOf(solid);
  const edges = {
    ends: Float64Array.from(ends, vertexAt),
    positions: localPositions(ends),
    isOpen: new Uint8Array(ends.length / 2),
  };
  return {
    shape: polyhedron,
    origin,
    bounds,
    faces: [block],
    lines: [],
    points: [],
    features: new Map([[0, edges]]),
  };
}

function definitionOf(
  { faces, superstructures }: Polyhedron,
  { kind, id }: SolidFace['source'],
): unknown {
  return kind === 'face' ? faces.get(id)?.plane : superstructures.get(id);
}

/** The solid is closed, so each edge is met once each way. */
function edgeEndsOf({ faces }: Solid): number[] {
  return faces
    .flatMap(({ loops }) => loops)
    .flatMap((loop) =>
      loop.flatMap((from, i) => {
        const to = loop[(i + 1) % loop.length];
        return from < to ? [from, to] : [];
      }),
    );
}
