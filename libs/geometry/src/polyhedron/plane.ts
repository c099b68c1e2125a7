// Exact planes and points, after Brédif 2010, section 4.1. No predicate here has a tolerance.
import {
  absolute,
  clearDenominators,
  gcd,
  quotientToNumber,
  rationalOf,
  signOf,
} from '../numerics/rational';
import { normalize, type Vec3 } from '../numerics/vector';

type Quadruple = readonly [bigint, bigint, bigint, bigint];

/**
 * [a, b, c, d] with ax + by + cz + d = 0 and (a, b, c) pointing outward. It is in lowest terms,
 * so faces on one oriented plane hold equal numbers.
 */
export type Plane = Quadruple;

/** [x, y, z, w] for the point (x/w, y/w, z/w), in lowest terms and with w > 0. */
export type ExactPoint = Quadruple;

export function makePlane(a: bigint, b: bigint, c: bigint, d: bigint): Plane {
  return lowestTerms([a, b, c, d], 1n);
}

export function makePoint(x: bigint, y: bigint, z: bigint, w: bigint): ExactPoint {
  return lowestTerms([x, y, z, w], BigInt(signOf(w)));
}

export function exactPointOf(point: Vec3): ExactPoint {
  const { wholes, factor } = clearDenominators(point.map(rationalOf));
  return makePoint(wholes[0], wholes[1], wholes[2], factor);
}

const approximations = new WeakMap<ExactPoint, Vec3>();

/** The nearest floats, so equal points give equal floats and order is never reversed. */
export function approximatePoint(point: ExactPoint): Vec3 {
  let near = approximations.get(point);
  if (!near) {
    const [x, y, z, w] = point;
    near = [quotientToNumber(x, w), quotientToNumber(y, w), quotientToNumber(z, w)];
    approximations.set(point, near);
  }
  return near;
}

export function unitNormalOf([a, b, c]: Plane): Vec3 {
  const size = absolute(a) + absolute(b) + absolute(c);
  return normalize([
    quotientToNumber(a, size),
    quotientToNumber(b, size),
    quotientToNumber(c, size),
  ]);
}

/** Equality of two planes or of two points. */
export function sameQuadruple(p: Quadruple, q: Quadruple): boolean {
  return p[0] === q[0] && p[1] === q[1] && p[2] === q[2] && p[3] === q[3];
}

/** 1 outside the plane, -1 inside, 0 on it. */
export function sideOf(point: ExactPoint, plane: Plane): -1 | 0 | 1 {
  return signOf(
    point[0] * plane[0] + point[1] * plane[1] + point[2] * plane[2] + point[3] * plane[3],
  );
}

/** The one point on three planes; nothing if they meet in a line or not at all. */
export function meetOf(p: Plane, q: Plane, r: Plane): ExactPoint | undefined {
  const [x, y, z, w] = cofactors(p, q, r);
  return w === 0n ? undefined : makePoint(x, y, z, w);
}

/** `meetOf` without the costly reduction to lowest terms. The predicates do not need it. */
export function unreducedMeetOf(p: Plane, q: Plane, r: Plane): ExactPoint | undefined {
  const [x, y, z, w] = cofactors(p, q, r);
  if (w === 0n) return undefined;
  return w > 0n ? [x, y, z, w] : [-x, -y, -z, -w];
}

/** The plane from whose outside the points run counter-clockwise; nothing if they are in line. */
export function planeThrough(p: ExactPoint, q: ExactPoint, r: ExactPoint): Plane | undefined {
  const [a, b, c, d] = cofactors(p, q, r);
  return a === 0n && b === 0n && c === 0n ? undefined : makePlane(a, b, c, d);
}

/** The quadruple whose product with each of the three is zero. */
function cofactors(p: Quadruple, q: Quadruple, r: Quadruple): Quadruple {
  const minor = (i: number, j: number, k: number): bigint =>
    p[i] * (q[j] * r[k] - q[k] * r[j]) -
    p[j] * (q[i] * r[k] - q[k] * r[i]) +
    p[k] * (q[i] * r[j] - q[j] * r[i]);
  return [minor(1, 2, 3), -minor(0, 2, 3), minor(0, 1, 3), -minor(0, 1, 2)];
}

function lowestTerms([a, b, c, d]: Quadruple, sign: bigint): Quadruple {
  const divisor = gcd(gcd(a, b), gcd(c, d)) * sign;
  return [a / divisor, b / divisor, c / divisor, d / divisor];
}
