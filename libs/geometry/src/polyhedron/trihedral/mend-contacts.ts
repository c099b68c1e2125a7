// Gives the faces the topology that they have at the instant of a contact, however many contacts
// coincide. It reads only the geometry: what touches is joined, and what has no width is removed.
import { DisjointSets } from '../../core/disjoint-sets';
import { sameJson } from '../../core/json';
import { type Boundary, edgeFaults, sideKey, sidesOf, withoutRepeats } from '../boundary';
import { groupBy } from '../group-by';
import { compareSpots, liesOnSegment, type Spot, turn, viewOf } from '../planar';
import { type ExactPoint, sameQuadruple } from '../plane';
import { type Facet, Impasse, mergeFacets } from './facet';

type Side = readonly [number, number];

export interface Mended {
  readonly faces: readonly Facet[];
  /** The vertices at contacts, whose rings have changed. */
  readonly touched: ReadonlySet<number>;
}

export function mendContacts(
  { points, faces }: Boundary<Facet>,
  hasMoved: (vertex: number) => boolean,
): Mended {
  const touched = new Set<number>();
  const isChanged = ({ loops }: Facet): boolean =>
    loops.some((loop) => loop.some((vertex) => hasMoved(vertex) || touched.has(vertex)));
  let mended = joinCoincident({ points, faces }, isChanged, touched);
  for (let suspects = mended.filter(isChanged); suspects.length > 0;) {
    const before = mended;
    mended = splitStruckEdges({ points, faces: before }, suspects, touched);
    suspects = mended.filter((face, i) => face !== before[i]);
  }
  mended = relink({ points, faces: mended }, touched);
  const faults = edgeFaults(mended);
  if (faults.length > 0) throw new Impasse('collision', mended[faults[0].face].parents);
  return { faces: mended, touched };
}

function joinCoincident(
  { points, faces }: Boundary<Facet>,
  isChanged: (face: Facet) => boolean,
  touched: Set<number>,
): Facet[] {
  const places = new DisjointSets(points.length);
  for (const { plane, loops } of faces.filter(isChanged)) {
    const view = viewOf(plane);
    const sorted = [...new Set(loops.flat())]
      .map((vertex) => ({ vertex, spot: view(points[vertex]) }))
      .sort((a, b) => compareSpots(a.spot, b.spot));
    sorted.slice(1).forEach(({ vertex, spot }, i) => {
      if (compareSpots(sorted[i].spot, spot) !== 0) return;
      places.join(sorted[i].vertex, vertex);
      touched.add(sorted[i].vertex).add(vertex);
    });
  }
  return faces.map((face) => ({
    ...face,
    loops: face.loops.map((loop) => withoutRepeats(loop.map((vertex) => places.rootOf(vertex)))),
  }));
}

/** Puts each vertex that lies within an edge of its own face into that edge, on both sides. */
function splitStruckEdges(
  { points, faces }: Boundary<Facet>,
  suspects: readonly Facet[],
  touched: Set<number>,
): Facet[] {
  const insertions = new Map<number, number[]>();
  for (const { plane, loops } of suspects) {
    const view = viewOf(plane);
    const nodes = loops.map((loop) =>
      loop.map((vertex) => ({ vertex, spot: view(points[vertex]) })),
    );
    const distinct = [...new Map(nodes.flat().map((node) => [node.vertex, node])).values()];
    for (const [a, b] of nodes.flatMap(sidesOf)) {
      const struck = distinct.filter(
        ({ vertex, spot }) =>
          vertex !== a.vertex &&
          vertex !== b.vertex &&
          liesOnSegment(spot, a.spot, b.spot) &&
          compareSpots(spot, a.spot) * compareSpots(spot, b.spot) < 0,
      );
      if (struck.length === 0) continue;
      const sense = compareSpots(b.spot, a.spot);
      const inOrder = struck
        .sort((p, q) => sense * compareSpots(p.spot, q.spot))
        .map(({ vertex }) => vertex);
      insertions.set(sideKey(a.vertex, b.vertex), inOrder);
      insertions.set(sideKey(b.vertex, a.vertex), inOrder.toReversed());
      for (const vertex of inOrder) touched.add(vertex);
    }
  }
  return faces.map((face) => {
    const loops = face.loops.map((loop) =>
      sidesOf(loop).flatMap(([from, to]) => [from, ...(insertions.get(sideKey(from, to)) ?? [])]),
    );
    return loops.some((loop, i) => loop.length > face.loops[i].length) ? { ...face, loops } : face;
  });
}

/** Removes spikes and empty faces, merges like faces that have met, and traces the loops anew. */
function relink({ points, faces }: Boundary<Facet>, touched: Set<number>): Facet[] {
  const isTouched = faces.map(({ loops }) => loops.flat().some((vertex) => touched.has(vertex)));
  const sides = faces.map(({ loops }, face) =>
    isTouched[face] ? withoutOpposites(loops.flatMap(sidesOf), touched) : [],
  );
  const owners = new Map(sides.flatMap((own, face) => own.map((side) => [sideKey(...side), face])));
  const merged = new DisjointSets(faces.length);
  sides.forEach((own, face) => {
    for (const [from, to] of own) {
      const other = owners.get(sideKey(to, from));
      if (other !== undefined && areAlike(faces[face], faces[other])) merged.join(face, other);
    }
  });
  return [...groupBy(faces.keys(), (face) => merged.rootOf(face)).values()].flatMap((set) => {
    const members = set.map((face) => faces[face]);
    const loops = isTouched[set[0]]
      ? linkSides(
          withoutOpposites(
            set.flatMap((face) => sides[face]),
            touched,
          ),
          points,
          members[0],
        )
      : members[0].loops.filter((loop) => loop.length > 0);
    return loops.length > 0 ? mergeFacets(members, loops) : [];
  });
}

function areAlike(a: Facet, b: Facet): boolean {
  return sameQuadruple(a.plane, b.plane) && sameJson(a.groups, b.groups);
}

function withoutOpposites(sides: readonly Side[], touched: Set<number>): Side[] {
  const unmatched = new Map<number, Side[]>();
  for (const side of sides) {
    const [from, to] = side;
    if (unmatched.get(sideKey(to, from))?.pop()) touched.add(from).add(to);
    else unmatched.set(sideKey(from, to), [...(unmatched.get(sideKey(from, to)) ?? []), side]);
  }
  return [...unmatched.values()].flat();
}

/** Where a face is pinched, each loop keeps to its own sector by turning as far left as it can. */
function linkSides(sides: readonly Side[], points: readonly ExactPoint[], face: Facet): number[][] {
  const view = viewOf(face.plane);
  const leaving = groupBy(sides, ([from]) => from);
  const onward = ([from, to]: Side): Side | undefined => {
    const choices = leaving.get(to) ?? [];
    if (choices.length < 2) return choices[0];
    const [back, hub] = [view(points[from]), view(points[to])];
    return choices.reduce((best, side) =>
      comesFirstClockwise(hub, back, view(points[side[1]]), view(points[best[1]])) ? side : best,
    );
  };
  const unused = new Set(sides);
  const loops: number[][] = [];
  for (const first of unused) {
    const loop: number[] = [];
    let side: Side | undefined = first;
    for (; side && unused.delete(side); side = onward(side)) loop.push(side[0]);
    if (side !== first) throw new Impasse('collision', face.parents);
    loops.push(loop);
  }
  return loops;
}

function comesFirstClockwise(hub: Spot, start: Spot, a: Spot, b: Spot): boolean {
  const halves = turn(hub, start, a) - turn(hub, start, b);
  return halves === 0 ? turn(hub, a, b) < 0 : halves < 0;
}
