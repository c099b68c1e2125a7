import { distance } from '../numerics/vector';
import { sidesOf, sizeOf, surfaceFaults, withoutRepeats } from './boundary';
import { shapeProblem } from './face-shape';
import { Partition } from './partition';
import { approximatePoint } from './plane';
import type { Solid, SolidFace } from './solid';

/** As a share of the diagonal: edges up to this long are what rounding to six decimals leaves. */
const TINY_EDGE = 1e-6;
const MOST_ROUNDS = 20;

/**
 * The solid for a file, with its tiny edges closed up wherever the surface stays closed and its
 * faces simple. Corners may then be off their planes by the length of those edges.
 */
export function weldTinyEdges(solid: Solid, longest = TINY_EDGE * sizeOf(solid.points)): Solid {
  const places = solid.points.map(approximatePoint);
  let tiny = solid.faces
    .flatMap(({ loops }) => loops.flatMap(sidesOf))
    .filter(([a, b]) => a < b && distance(places[a], places[b]) <= longest);
  for (let round = 0; round < MOST_ROUNDS && tiny.length > 0; round++) {
    const clusters = new Partition(places.length);
    for (const [a, b] of tiny) clusters.join(a, b);
    const faces = solid.faces.flatMap((face) => weldedFace(face, clusters));
    const spoilt = spoiltVertices({ ...solid, faces });
    if (spoilt.size === 0)
      return faces.length > 0 ? withoutUnusedPoints({ ...solid, faces }) : solid;
    const harmless = tiny.filter(([a]) => !spoilt.has(clusters.find(a)));
    tiny = harmless.length < tiny.length ? harmless : [];
  }
  return solid;
}

/** A face that shrinks to a point or an edge is gone. */
function weldedFace(face: SolidFace, clusters: Partition): SolidFace | [] {
  const loops = face.loops.map((loop) => withoutRepeats(loop.map((v) => clusters.find(v))));
  return loops[0].length < 3 ? [] : { ...face, loops: loops.filter((loop) => loop.length >= 3) };
}

function spoiltVertices({ points, faces }: Solid): Set<number> {
  const misshapen = faces.filter((face) => shapeProblem(points, face) !== undefined);
  if (misshapen.length > 0) return new Set(misshapen.flatMap(({ loops }) => loops.flat()));
  return new Set(surfaceFaults(faces).flatMap(({ face }) => faces[face].loops.flat()));
}

function withoutUnusedPoints({ points, vertexIds, faces }: Solid): Solid {
  const used = [...new Set(faces.flatMap(({ loops }) => loops.flat()))].sort((a, b) => a - b);
  const numberOf = new Map(used.map((point, i) => [point, i]));
  return {
    points: used.map((point) => points[point]),
    vertexIds: used.map((point) => vertexIds[point]),
    faces: faces.map((face) => ({
      ...face,
      loops: face.loops.map((loop) => loop.map((point) => numberOf.get(point) ?? 0)),
    })),
  };
}
