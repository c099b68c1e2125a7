// Ear clipping with exact predicates. Unlike a float triangulation it uses every corner, however
// close or collinear, so the triangles of a closed solid are closed too.
import { type PlanarFace, sideKey, sidesOf } from './boundary';
import { spotsOf } from './face-shape';
import { compareSpots, segmentsClash, type Spot, turn } from './planar';
import type { ExactPoint } from './plane';

type Corners = [number, number, number];

/** A flip must gain this much, so that points on one circle do not flip for ever. */
const LEAST_GAIN = 1e-9;
const FLIPS_PER_TRIANGLE = 50;

/** Three point indices for each triangle, counter-clockwise from outside. */
export function triangulateFace(points: readonly ExactPoint[], face: PlanarFace): number[] {
  const corners = face.loops.flat();
  if (corners.length === 3) return corners;
  const loops = spotsOf(points, face);
  const spots = loops.flat();
  const numberOf = new Map(spots.map((spot, i) => [spot, i]));
  const triangles = clipEars(bridgeHoles(loops)).map(
    (triangle) => triangle.map((spot) => numberOf.get(spot) ?? 0) as Corners,
  );
  flipToDelaunay(triangles, spots);
  return triangles.flat().map((corner) => corners[corner]);
}

/** One loop that goes out to each hole, round it and back. */
function bridgeHoles([outer, ...inner]: readonly Spot[][]): Spot[] {
  // A hole's last corner sees the outline, once the holes beyond it have become part of that.
  const holes = inner
    .map((hole) => {
      const last = hole.reduce(
        (best, spot, i) => (compareSpots(spot, hole[best]) > 0 ? i : best),
        0,
      );
      return [...hole.slice(last), ...hole.slice(0, last)];
    })
    .sort((a, b) => compareSpots(b[0], a[0]));
  let outline = outer;
  holes.forEach((hole, done) => {
    const [start] = hole;
    const sides = [outline, ...holes.slice(done)].flatMap(sidesOf);
    const candidates = outline
      .map((spot, at) => ({ spot, at, gap: squaredGap(spot, start) }))
      .sort((a, b) => a.gap - b.gap);
    const { at } =
      candidates.find(
        ({ spot, at }) =>
          opensTowards(outline, at, start) &&
          !sides.some(([a, b]) => segmentsClash(start, spot, a, b)),
      ) ?? candidates[0];
    outline = [...outline.slice(0, at + 1), ...hole, start, ...outline.slice(at)];
  });
  return outline;
}

function opensTowards(loop: readonly Spot[], at: number, target: Spot): boolean {
  const [before, corner, after] = [-1, 0, 1].map(
    (step) => loop[(at + step + loop.length) % loop.length],
  );
  const [leftOfIn, leftOfOut] = [turn(before, corner, target) > 0, turn(corner, after, target) > 0];
  return turn(before, corner, after) > 0 ? leftOfIn && leftOfOut : leftOfIn || leftOfOut;
}

function clipEars(outline: readonly Spot[]): Spot[][] {
  const loop = [...outline];
  const triangles: Spot[][] = [];
  for (let at = 1, misses = 0; loop.length >= 3; at = (at + 1) % loop.length) {
    const ear = [
      loop[(at + loop.length - 1) % loop.length],
      loop[at],
      loop[(at + 1) % loop.length],
    ];
    // Only a face that is not simple runs out of ears. It is drawn as well as it can be.
    if (misses++ < loop.length && !isEar(ear, loop)) continue;
    triangles.push(ear);
    loop.splice(at, 1);
    misses = 0;
  }
  return triangles;
}

function isEar([a, b, c]: readonly Spot[], loop: readonly Spot[]): boolean {
  if (turn(a, b, c) <= 0) return false;
  const [left, right] = [Math.min(a.u, b.u, c.u), Math.max(a.u, b.u, c.u)];
  const [bottom, top] = [Math.min(a.v, b.v, c.v), Math.max(a.v, b.v, c.v)];
  return !loop.some((p) => {
    if (p.u < left || p.u > right || p.v < bottom || p.v > top) return false;
    if (p === a || p === b || p === c) return false;
    return turn(c, a, p) >= 0 && turn(a, b, p) >= 0 && turn(b, c, p) >= 0;
  });
}

/** Removes needless slivers, which rounding to floats could turn over. */
function flipToDelaunay(triangles: Corners[], spots: readonly Spot[]): void {
  const owners = new Map<number, number>();
  const pending: [number, number][] = [];
  const place = (triangle: number, corners: Corners): void => {
    triangles[triangle] = corners;
    for (const side of sidesOf(corners)) {
      owners.set(sideKey(...side), triangle);
      pending.push(side);
    }
  };
  triangles.forEach((corners, triangle) => place(triangle, corners));
  let flipsLeft = FLIPS_PER_TRIANGLE * triangles.length;
  for (let side = pending.pop(); side && flipsLeft > 0; side = pending.pop()) {
    const [a, b] = side;
    const [left, right] = [owners.get(sideKey(a, b)), owners.get(sideKey(b, a))];
    if (left === undefined || right === undefined) continue;
    const [c, d] = [left, right].map((at) => triangles[at].reduce((x, y) => x + y) - a - b);
    if (!gainsByFlip(spots[a], spots[b], spots[c], spots[d])) continue;
    owners.delete(sideKey(a, b));
    owners.delete(sideKey(b, a));
    place(left, [a, d, c]);
    place(right, [d, b, c]);
    flipsLeft--;
  }
}

/** Whether the angles at c and d, which face the side ab, add up to more than a half turn. */
function gainsByFlip(a: Spot, b: Spot, c: Spot, d: Spot): boolean {
  const cosineAt = (p: Spot): number =>
    ((a.u - p.u) * (b.u - p.u) + (a.v - p.v) * (b.v - p.v)) /
    Math.sqrt(squaredGap(a, p) * squaredGap(b, p));
  return cosineAt(c) + cosineAt(d) < -LEAST_GAIN && turn(a, d, c) > 0 && turn(d, b, c) > 0;
}

function squaredGap(a: Spot, b: Spot): number {
  return (a.u - b.u) * (a.u - b.u) + (a.v - b.v) * (a.v - b.v);
}
