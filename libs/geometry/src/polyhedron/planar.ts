// Exact predicates within a plane. Floats answer when their error bound allows, integers otherwise.
import { absolute, signOf } from '../numerics/rational';
import { exactCross, exactDot, type ExactVector, isZeroVector } from './exact-vector';
import { approximatePoint, type ExactPoint, type Plane, unitNormalOf } from './plane';

/** A point as seen from outside a plane. With w = 0 it is the far end of a ray. */
export interface Spot {
  readonly exact: ExactVector;
  readonly u: number;
  readonly v: number;
  readonly w: 0 | 1;
}

/** Bounds the error of `turn`, relative to the sum of its terms, with a margin of two. */
const TURN_ERROR = 2e-15;
const UNDERFLOW = 1e-290;

/** Projects along the axis nearest the normal, keeping counter-clockwise as it is from outside. */
export function viewOf(plane: Plane): (point: ExactPoint) => Spot {
  let axis = 0;
  for (const other of [1, 2]) if (absolute(plane[other]) > absolute(plane[axis])) axis = other;
  const [next, last] = [(axis + 1) % 3, (axis + 2) % 3];
  const [u, v] = plane[axis] > 0n ? [next, last] : [last, next];
  return (point) => {
    const w = point[3] === 0n ? 0 : 1;
    const near = w === 0 ? unitNormalOf(point) : approximatePoint(point);
    return { exact: [point[u], point[v], point[3]], u: near[u], v: near[v], w };
  };
}

/** 1 if the three run counter-clockwise, -1 if clockwise, 0 if they are in line. */
export function turn(a: Spot, b: Spot, c: Spot): number {
  if (a === b || b === c || c === a) return 0;
  const [ab, ba] = [a.u * b.v * c.w, b.u * a.v * c.w];
  const [bc, cb] = [b.u * c.v * a.w, c.u * b.v * a.w];
  const [ca, ac] = [c.u * a.v * b.w, a.u * c.v * b.w];
  const estimate = ab - ba + (bc - cb) + (ca - ac);
  const { abs } = Math;
  const terms = abs(ab) + abs(ba) + abs(bc) + abs(cb) + abs(ca) + abs(ac);
  if (abs(estimate) > TURN_ERROR * terms + UNDERFLOW) return Math.sign(estimate);
  return signOf(exactDot(exactCross(a.exact, b.exact), c.exact));
}

/** Orders finite spots by u, then by v. */
export function compareSpots(a: Spot, b: Spot): number {
  return compareAlong(0, a, b) || compareAlong(1, a, b);
}

/** Ends included. */
export function liesOnSegment(p: Spot, a: Spot, b: Spot): boolean {
  if (p === a || p === b) return true;
  if (boxesApart(p, p, a, b) || turn(a, b, p) !== 0) return false;
  const line = exactCross(a.exact, b.exact);
  if (isZeroVector(line)) return isZeroVector(exactCross(a.exact, p.exact));
  return (
    exactDot(exactCross(a.exact, p.exact), line) >= 0n &&
    exactDot(exactCross(p.exact, b.exact), line) >= 0n
  );
}

/** Whether the segments ab and cd have any point in common. */
export function segmentsMeet(a: Spot, b: Spot, c: Spot, d: Spot): boolean {
  if (boxesApart(a, b, c, d)) return false;
  const acrossFirst = turn(a, b, c) * turn(a, b, d);
  if (acrossFirst > 0) return false;
  const acrossSecond = turn(c, d, a) * turn(c, d, b);
  if (acrossSecond > 0) return false;
  if (acrossFirst < 0 && acrossSecond < 0) return true;
  return (
    liesOnSegment(c, a, b) ||
    liesOnSegment(d, a, b) ||
    liesOnSegment(a, c, d) ||
    liesOnSegment(b, c, d)
  );
}

/** Whether two segments meet anywhere but in one end that they share, as the same object. */
export function segmentsClash(a: Spot, b: Spot, c: Spot, d: Spot): boolean {
  if (a === c || a === d) return foldsBack(b, a, a === c ? d : c);
  if (b === c || b === d) return foldsBack(a, b, b === c ? d : c);
  return segmentsMeet(a, b, c, d);
}

/** 1 inside the loop, 0 on it, -1 outside. All spots must be finite. */
export function locate(p: Spot, loop: readonly Spot[]): -1 | 0 | 1 {
  let isInside = false;
  for (let i = 0; i < loop.length; i++) {
    const [a, b] = [loop[i], loop[(i + 1) % loop.length]];
    if (liesOnSegment(p, a, b)) return 0;
    const rises = compareAlong(1, b, p) > 0;
    if (rises !== compareAlong(1, a, p) > 0 && rises === turn(a, b, p) > 0) isInside = !isInside;
  }
  return isInside ? 1 : -1;
}

/** The direction of a simple loop, read at its lowest corner. */
export function windingOf(loop: readonly Spot[]): number {
  if (loop.length < 3) return 0;
  let lowest = 0;
  for (let i = 1; i < loop.length; i++) if (compareSpots(loop[i], loop[lowest]) < 0) lowest = i;
  const count = loop.length;
  return turn(loop[(lowest + count - 1) % count], loop[lowest], loop[(lowest + 1) % count]);
}

function foldsBack(a: Spot, corner: Spot, b: Spot): boolean {
  return liesOnSegment(a, corner, b) || liesOnSegment(b, corner, a);
}

function compareAlong(axis: 0 | 1, a: Spot, b: Spot): number {
  const gap = axis === 0 ? a.u - b.u : a.v - b.v;
  if (gap !== 0) return Math.sign(gap);
  return signOf(a.exact[axis] * b.exact[2] - b.exact[axis] * a.exact[2]);
}

/** Rounding keeps order, so boxes that are apart in floats are apart. */
function boxesApart(a: Spot, b: Spot, c: Spot, d: Spot): boolean {
  if (a.w + b.w + c.w + d.w < 4) return false;
  const { min, max } = Math;
  return (
    max(a.u, b.u) < min(c.u, d.u) ||
    max(c.u, d.u) < min(a.u, b.u) ||
    max(a.v, b.v) < min(c.v, d.v) ||
    max(c.v, d.v) < min(a.v, b.v)
  );
}
