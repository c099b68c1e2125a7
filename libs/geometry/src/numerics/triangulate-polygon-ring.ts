import { orient2d } from 'robust-predicates';

/** A polygon's corners in its plane, loop after loop. */
export interface Plan {
  readonly x: readonly number[];
  readonly y: readonly number[];
}

/** Twice the area of a triangle of corners, positive if counter-clockwise. The sign is exact. */
export function turn({ x, y }: Plan, a: number, b: number, c: number): number {
  return -orient2d(x[a], y[a], x[b], y[b], x[c], y[c]);
}

export function coincide({ x, y }: Plan, a: number, b: number): boolean {
  return x[a] === x[b] && y[a] === y[b];
}

/**
 * One counter-clockwise loop through all corners, which reaches each hole by a bridge that it
 * walks both ways. Holes are taken from right to left, since the rightmost corner that is not
 * yet in the ring always sees one that is.
 * @param sizes the number of corners of each loop.
 */
export function ringOf(plan: Plan, sizes: readonly number[]): number[] {
  let next = 0;
  const [outer, ...inner] = sizes.map((length) => Array.from({ length }, () => next++));
  const holes = inner
    .filter(({ length }) => length > 0)
    .map((hole) => clockwiseFromRight(plan, hole))
    .sort(([a], [b]) => plan.x[b] - plan.x[a] || a - b);
  let ring = outer;
  while (holes.length > 0) {
    const { index, at, from } = touchOf(plan, ring, holes) ?? bridgeOf(plan, ring, holes);
    const [hole] = holes.splice(index, 1);
    ring = ring.slice(0, at + 1).concat(hole.slice(from), hole.slice(0, from + 1), ring.slice(at));
  }
  return ring;
}

/** Joins position `from` of hole `index` to position `at` of the ring. */
interface Bridge {
  readonly index: number;
  readonly from: number;
  readonly at: number;
}

function clockwiseFromRight(plan: Plan, hole: number[]): number[] {
  const area = hole.reduce(
    (sum, b, i) => sum + (i > 1 ? turn(plan, hole[0], hole[i - 1], b) : 0),
    0,
  );
  if (area > 0) hole.reverse();
  const first = hole.reduce((best, b, i) => (plan.x[b] > plan.x[hole[best]] ? i : best), 0);
  return hole.slice(first).concat(hole.slice(0, first));
}

/** A hole that touches the ring must be joined just there, or the ring would overlap itself. */
function touchOf(plan: Plan, ring: number[], holes: number[][]): Bridge | undefined {
  const positionsAtX = new Map<number, number[]>();
  ring.forEach((corner, at) => {
    const known = positionsAtX.get(plan.x[corner]);
    if (known) known.push(at);
    else positionsAtX.set(plan.x[corner], [at]);
  });
  for (const [index, hole] of holes.entries()) {
    for (const [from, corner] of hole.entries()) {
      const onward = hole[(from + 1) % hole.length];
      const at = positionsAtX
        .get(plan.x[corner])
        ?.find((i) => coincide(plan, ring[i], corner) && faces(plan, ring, i, onward));
      if (at !== undefined) return { index, from, at };
    }
  }
  return undefined;
}

/** The shortest clear bridge from the first hole; if the loops cross and none is clear, the shortest. */
function bridgeOf(plan: Plan, ring: number[], holes: number[][]): Bridge {
  const { x, y } = plan;
  const [start] = holes[0];
  const gaps = ring.map(
    (b) => (x[b] - x[start]) * (x[b] - x[start]) + (y[b] - y[start]) * (y[b] - y[start]),
  );
  const nearestFirst = ring.map((_, at) => at).sort((i, j) => gaps[i] - gaps[j] || i - j);
  const clear = nearestFirst.find(
    (at) =>
      faces(plan, ring, at, start) &&
      faces(plan, holes[0], 0, ring[at]) &&
      ![ring, ...holes].some((loop) => blocks(plan, loop, start, ring[at])),
  );
  return { index: 0, from: 0, at: clear ?? nearestFirst[0] };
}

/** Whether the way from a loop's corner towards `target` starts inside the polygon. */
function faces(plan: Plan, loop: number[], at: number, target: number): boolean {
  const corner = loop[at];
  const neighbour = (step: number): number => {
    let i = (at + step) % loop.length;
    while (i !== at && coincide(plan, loop[i], corner)) i = (i + step) % loop.length;
    return loop[i];
  };
  return pointsInward(plan, [neighbour(loop.length - 1), corner, neighbour(1)], target);
}

/** Whether `target` lies strictly within the angle on the left of a path of three corners. */
export function pointsInward(
  plan: Plan,
  [before, corner, after]: readonly [number, number, number],
  target: number,
): boolean {
  const leftOfArrival = turn(plan, before, corner, target) > 0;
  const leftOfDeparture = turn(plan, corner, after, target) > 0;
  return turn(plan, before, corner, after) > 0
    ? leftOfArrival && leftOfDeparture
    : leftOfArrival || leftOfDeparture;
}

/** Whether a loop crosses the segment from `a` to `b`, or has a corner within it. */
function blocks(plan: Plan, loop: number[], a: number, b: number): boolean {
  const { x, y } = plan;
  let before = loop[loop.length - 1];
  let sideBefore = Math.sign(turn(plan, a, b, before));
  for (const corner of loop) {
    const side = Math.sign(turn(plan, a, b, corner));
    const along = (x[corner] - x[a]) * (x[corner] - x[b]) + (y[corner] - y[a]) * (y[corner] - y[b]);
    if (side === 0 && along < 0) return true;
    if (side * sideBefore < 0) {
      const sideOfA = Math.sign(turn(plan, before, corner, a));
      if (sideOfA * turn(plan, before, corner, b) < 0) return true;
    }
    [before, sideBefore] = [corner, side];
  }
  return false;
}
