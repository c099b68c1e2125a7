import { DisjointSets } from '../../core/disjoint-sets';
import { type Boundary, type Corner, type Ring, ringsOf, sideKey } from '../boundary';
import { footOn } from '../exact-vector';
import { groupBy } from '../group-by';
import {
  type ExactPoint,
  makePoint,
  type Plane,
  sameQuadruple,
  sideOf,
  unreducedMeetOf,
} from '../plane';
import { cutEars } from './ear-cutting';
import { type Facet, Impasse, type ImpasseCode, mergeFacets, orImpasse } from './facet';
import { type Chain, type Preference, type Ray, rayBetween } from './star';

export interface Split extends Boundary<Facet> {
  /** For each point, the one that it replaces. */
  readonly origins: readonly number[];
  /** Vertices that could not be split. They are left where they were, off their planes. */
  readonly impasses: readonly Impasse[];
}

/** The points that replace a corner, and the corner whose outgoing side follows them. */
interface Passage {
  readonly points: readonly number[];
  readonly exit: Corner;
}

const MOST_FACES_AT_A_VERTEX = 400;

/**
 * Puts every vertex on the planes of its faces, splitting it if they have no common point. Each
 * vertex is solved alone, so the caller must check the faces that result.
 *
 * @param isSettled vertices to pass on as they are.
 */
export function splitVertices(
  boundary: Boundary<Facet>,
  prefer: Preference = 'largest',
  isSettled: (vertex: number) => boolean = () => false,
): Split {
  const { faces } = boundary;
  const points: ExactPoint[] = [];
  const origins: number[] = [];
  const impasses: Impasse[] = [];
  const passages = new Map<number, Passage>();
  const merged = new DisjointSets(faces.length);
  for (const ring of ringsOf(faces)) {
    const { vertex } = ring[0];
    const old = boundary.points[vertex];
    let chains = isSettled(vertex) ? through(ring, [old]) : splitRing(boundary, ring, prefer);
    if (typeof chains === 'string') {
      impasses.push(
        new Impasse(
          chains,
          ring.flatMap(({ face }) => faces[face].parents),
        ),
      );
      chains = through(ring, [old]);
    }
    const numbers = new Map<ExactPoint, number>();
    for (const point of new Set(chains.flatMap((chain) => chain.points))) {
      numbers.set(point, points.length);
      points.push(isSettled(vertex) ? point : makePoint(...point));
      origins.push(vertex);
    }
    for (const chain of chains) {
      const [entry, exit] = [ring[chain.enters], ring[chain.leaves]];
      const path = chain.points.flatMap((point) => numbers.get(point) ?? []);
      passages.set(sideKey(entry.before, vertex), { points: path, exit });
      merged.join(entry.face, exit.face);
    }
  }
  const facets = [...groupBy(faces.keys(), (face) => merged.rootOf(face)).values()].map((set) => {
    const members = set.map((face) => faces[face]);
    return mergeFacets(members, traceLoops(members, passages));
  });
  return { points, faces: facets, origins, impasses };
}

/** `splitVertices`, throwing the first `Impasse`. */
export function completeSplit(...problem: Parameters<typeof splitVertices>): Split {
  const split = splitVertices(...problem);
  if (split.impasses.length > 0) throw split.impasses[0];
  return split;
}

function splitRing(
  { points, faces }: Boundary<Facet>,
  ring: Ring,
  prefer: Preference,
): readonly Chain[] | ImpasseCode {
  const vertex = points[ring[0].vertex];
  const planes = ring.map(({ face }) => faces[face].plane);
  if (planes.every((plane) => sameQuadruple(plane, planes[0]))) {
    return through(ring, [footOn(planes[0], vertex)]);
  }
  if (ring.length > 2 && planes.every((plane) => sideOf(vertex, plane) === 0)) {
    return through(ring, [vertex]);
  }
  const rays: Ray[] = [];
  for (const [i, { after }] of ring.entries()) {
    const ray = rayBetween(planes[i], planes[(i + 1) % ring.length], vertex, points[after]);
    if (typeof ray === 'string') return ray;
    rays.push(ray);
  }
  if (ring.length === 2) return through(ring, []);
  const common = commonPointOf(planes, rays);
  if (common) return through(ring, [common]);
  if (ring.length > MOST_FACES_AT_A_VERTEX) return 'budget-spent';
  const ranks = ring.map(({ face }) => faces[face].parents[0]);
  const chains = orImpasse(() => cutEars({ planes, rays, ranks }, prefer));
  if (chains instanceof Impasse) return chains.code;
  return chains ?? (ring.length === 3 ? 'vertex-at-infinity' : 'no-solution');
}

/** The point on the lines of all the rays, if there is one. */
function commonPointOf(planes: readonly Plane[], rays: readonly Ray[]): ExactPoint | undefined {
  const all = [...planes, ...rays.map(({ across }) => across)];
  for (const third of all) {
    const point = unreducedMeetOf(planes[0], rays[0].across, third);
    if (point) return all.every((plane) => sideOf(point, plane) === 0) ? point : undefined;
  }
  return undefined;
}

function through(ring: Ring, points: readonly ExactPoint[]): readonly Chain[] {
  return ring.map((_, face) => ({ enters: face, leaves: face, points }));
}

/** Uses up the passages of these faces. */
function traceLoops(faces: readonly Facet[], passages: Map<number, Passage>): number[][] {
  const traced: number[][] = [];
  for (const loop of faces.flatMap(({ loops }) => loops)) {
    loop.forEach((vertex, i) => {
      const path: (readonly number[])[] = [];
      let side = sideKey(loop[(i + loop.length - 1) % loop.length], vertex);
      for (let passage = passages.get(side); passage; passage = passages.get(side)) {
        passages.delete(side);
        path.push(passage.points);
        side = sideKey(passage.exit.vertex, passage.exit.after);
      }
      if (path.length > 0) traced.push(path.flat());
    });
  }
  return traced;
}
