// Every decision is the sign of an exact predicate (Shewchuk 1997), so there is no tolerance.
// Private functions name a point by the offset of its x in `xyz`: three times its index.
import { orient2d, orient3d } from 'robust-predicates';

const NO_AXIS = -1;

/**
 * Whether two closed triangles, given as indices into flat x, y, z `positions`, have a common point
 * other than the vertex or edge that they share by index. Touching counts, as does lying on one
 * another, and so do two vertices with different indices at one place.
 *
 * A triangle of zero area stands for the segment or point that it covers, under the same rule.
 * The three indices of one triangle must differ.
 */
export function trianglesIntersect(
  positions: Float64Array,
  a0: number,
  a1: number,
  a2: number,
  b0: number,
  b1: number,
  b2: number,
): boolean {
  const has0 = a0 === b0 || a0 === b1 || a0 === b2;
  const has1 = a1 === b0 || a1 === b1 || a1 === b2;
  const has2 = a2 === b0 || a2 === b1 || a2 === b2;
  const shared = Number(has0) + Number(has1) + Number(has2);
  if (shared === 0) return meet(positions, 3 * a0, 3 * a1, 3 * a2, 3 * b0, 3 * b1, 3 * b2);
  if (shared === 3) return hasArea(positions, a0, a1, a2);

  // The corner of the first triangle that is the odd one out: alone shared, or alone not shared.
  const odd = has1 === has2 ? a0 : has0 === has2 ? a1 : a2;
  const u = odd === a0 ? a1 : a0;
  const v = a0 + a1 + a2 - odd - u;
  if (shared === 2) {
    return meetBeyondEdge(positions, 3 * u, 3 * v, 3 * odd, 3 * (b0 + b1 + b2 - u - v));
  }
  const p = odd === b0 ? b1 : b0;
  const q = b0 + b1 + b2 - odd - p;
  return meetBeyondVertex(positions, 3 * odd, 3 * u, 3 * v, 3 * p, 3 * q);
}

/** Exactly whether three vertices are not in line. */
export function hasArea(positions: Float64Array, a: number, b: number, c: number): boolean {
  return viewAxis(positions, 3 * a, 3 * b, 3 * c) !== NO_AXIS;
}

/** Triangles abc and pqr. If they meet at all, a side of one meets the other. */
function meet(
  xyz: Float64Array,
  a: number,
  b: number,
  c: number,
  p: number,
  q: number,
  r: number,
): boolean {
  for (let k = 0; k < 3; k++) {
    const low = Math.min(xyz[a + k], xyz[b + k], xyz[c + k]);
    if (xyz[p + k] < low && xyz[q + k] < low && xyz[r + k] < low) return false;
    const high = Math.max(xyz[a + k], xyz[b + k], xyz[c + k]);
    if (xyz[p + k] > high && xyz[q + k] > high && xyz[r + k] > high) return false;
  }
  const sideP = side(xyz, a, b, c, p);
  const sideQ = side(xyz, a, b, c, q);
  const sideR = side(xyz, a, b, c, r);
  if (sideP !== 0 && sideP === sideQ && sideP === sideR) return false;
  const sideA = side(xyz, p, q, r, a);
  const sideB = side(xyz, p, q, r, b);
  const sideC = side(xyz, p, q, r, c);
  if (sideA !== 0 && sideA === sideB && sideA === sideC) return false;
  return (
    segmentMeetsTriangle(xyz, p, q, sideP, sideQ, a, b, c) ||
    segmentMeetsTriangle(xyz, q, r, sideQ, sideR, a, b, c) ||
    segmentMeetsTriangle(xyz, r, p, sideR, sideP, a, b, c) ||
    segmentMeetsTriangle(xyz, a, b, sideA, sideB, p, q, r) ||
    segmentMeetsTriangle(xyz, b, c, sideB, sideC, p, q, r) ||
    segmentMeetsTriangle(xyz, c, a, sideC, sideA, p, q, r)
  );
}

/** Triangles vab and vpq. A ray from v that runs in both leaves one of them by its far side. */
function meetBeyondVertex(
  xyz: Float64Array,
  v: number,
  a: number,
  b: number,
  p: number,
  q: number,
): boolean {
  const sideP = side(xyz, v, a, b, p);
  const sideQ = side(xyz, v, a, b, q);
  if (sideP * sideQ > 0) return false;
  const sideA = side(xyz, v, p, q, a);
  const sideB = side(xyz, v, p, q, b);
  if (sideA * sideB > 0) return false;
  if ((sideP === 0 && sideQ === 0) || (sideA === 0 && sideB === 0)) {
    // They lie in one plane, or one has no area: then a side from v runs into the other.
    return (
      (sideP === 0 && runsIntoCorner(xyz, v, p, a, b)) ||
      (sideQ === 0 && runsIntoCorner(xyz, v, q, a, b)) ||
      (sideA === 0 && runsIntoCorner(xyz, v, a, p, q)) ||
      (sideB === 0 && runsIntoCorner(xyz, v, b, p, q))
    );
  }
  return (
    segmentMeetsTriangle(xyz, p, q, sideP, sideQ, v, a, b) ||
    segmentMeetsTriangle(xyz, a, b, sideA, sideB, v, p, q)
  );
}

/** Triangles uva and uvp, which can only overlap when one is folded flat onto the other. */
function meetBeyondEdge(xyz: Float64Array, u: number, v: number, a: number, p: number): boolean {
  const axis = viewAxis(xyz, u, v, a);
  if (axis !== NO_AXIS) {
    return turn(xyz, axis, u, v, a) === turn(xyz, axis, u, v, p) && side(xyz, u, v, a, p) === 0;
  }
  // The first lies in the line of the edge, so both must overhang the same end of it.
  return (
    (onOneRay(xyz, u, a, p) && !onOneRay(xyz, u, a, v)) ||
    (onOneRay(xyz, v, a, p) && !onOneRay(xyz, v, a, u))
  );
}

/** Whether the segment vp, which lies in a plane with the triangle vab, starts inside it. */
function runsIntoCorner(xyz: Float64Array, v: number, p: number, a: number, b: number): boolean {
  const axis = viewAxis(xyz, v, a, b);
  if (axis === NO_AXIS) return onOneRay(xyz, v, p, a) || onOneRay(xyz, v, p, b);
  const winding = turn(xyz, axis, v, a, b);
  const fromA = turn(xyz, axis, v, a, p) * winding;
  const toB = turn(xyz, axis, v, p, b) * winding;
  return fromA >= 0 && toB >= 0 && fromA + toB > 0;
}

/** @param sideP the side of the plane abc that p is on; `sideQ` likewise. */
function segmentMeetsTriangle(
  xyz: Float64Array,
  p: number,
  q: number,
  sideP: number,
  sideQ: number,
  a: number,
  b: number,
  c: number,
): boolean {
  if (sideP * sideQ > 0) return false;
  if (sideP !== 0 || sideQ !== 0) {
    const first = side(xyz, p, q, a, b);
    const second = side(xyz, p, q, b, c);
    if (first * second < 0) return false;
    return (first + second) * side(xyz, p, q, c, a) >= 0;
  }
  const axis = viewAxis(xyz, a, b, c);
  if (axis === NO_AXIS) return segmentsMeet(xyz, p, q, a, b) || segmentsMeet(xyz, p, q, b, c);

  // In the plane, the two are apart exactly when a line through a side of either parts them.
  const outside = -turn(xyz, axis, a, b, c);
  return !(
    (turn(xyz, axis, a, b, p) === outside && turn(xyz, axis, a, b, q) === outside) ||
    (turn(xyz, axis, b, c, p) === outside && turn(xyz, axis, b, c, q) === outside) ||
    (turn(xyz, axis, c, a, p) === outside && turn(xyz, axis, c, a, q) === outside) ||
    Math.abs(turn(xyz, axis, p, q, a) + turn(xyz, axis, p, q, b) + turn(xyz, axis, p, q, c)) === 3
  );
}

/** Segments pq and ab in one plane meet if they seem to along every axis. */
function segmentsMeet(xyz: Float64Array, p: number, q: number, a: number, b: number): boolean {
  for (let k = 0; k < 3; k++) {
    if (
      Math.max(xyz[p + k], xyz[q + k]) < Math.min(xyz[a + k], xyz[b + k]) ||
      Math.min(xyz[p + k], xyz[q + k]) > Math.max(xyz[a + k], xyz[b + k]) ||
      turn(xyz, k, p, q, a) * turn(xyz, k, p, q, b) > 0 ||
      turn(xyz, k, a, b, p) * turn(xyz, k, a, b, q) > 0
    ) {
      return false;
    }
  }
  return side(xyz, p, q, a, b) === 0;
}

/** Whether a and b both lie away from `origin`, and in the same direction. */
function onOneRay(xyz: Float64Array, origin: number, a: number, b: number): boolean {
  let isAway = false;
  for (let k = 0; k < 3; k++) {
    const direction = Math.sign(xyz[a + k] - xyz[origin + k]);
    if (direction !== Math.sign(xyz[b + k] - xyz[origin + k])) return false;
    isAway ||= direction !== 0;
  }
  return isAway && viewAxis(xyz, origin, a, b) === NO_AXIS;
}

/** An axis along which the triangle is not seen edge-on; there is none if it has no area. */
function viewAxis(xyz: Float64Array, a: number, b: number, c: number): number {
  for (let axis = 0; axis < 3; axis++) if (turn(xyz, axis, a, b, c) !== 0) return axis;
  return NO_AXIS;
}

/** The winding of three points seen along an axis: -1, 0 or 1. */
function turn(xyz: Float64Array, axis: number, a: number, b: number, c: number): number {
  const x = axis === 0 ? 1 : 0;
  const y = axis === 2 ? 1 : 2;
  const area = orient2d(xyz[a + x], xyz[a + y], xyz[b + x], xyz[b + y], xyz[c + x], xyz[c + y]);
  return area > 0 ? 1 : area < 0 ? -1 : 0;
}

/** The side of the plane abc that d is on: -1, 0 or 1. */
function side(xyz: Float64Array, a: number, b: number, c: number, d: number): number {
  // Machined parts are full of planes square to an axis, where the predicate takes its slow path.
  for (let k = 0; k < 3; k++) {
    const level = xyz[d + k];
    if (xyz[a + k] === level && xyz[b + k] === level && xyz[c + k] === level) return 0;
  }
  // prettier-ignore
  const volume = orient3d(
    xyz[a], xyz[a + 1], xyz[a + 2],
    xyz[b], xyz[b + 1], xyz[b + 2],
    xyz[c], xyz[c + 1], xyz[c + 2],
    xyz[d], xyz[d + 1], xyz[d + 2],
  );
  return volume > 0 ? 1 : volume < 0 ? -1 : 0;
}
