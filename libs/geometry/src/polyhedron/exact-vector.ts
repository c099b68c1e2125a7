// Whole-number vectors. A plane serves as its normal, and a point as its direction from the origin.
import { gcd, type Rational } from '../numerics/rational';
import { type ExactPoint, makePlane, type Plane } from './plane';

export type ExactVector = readonly [bigint, bigint, bigint, ...bigint[]];

/** The significant bits to which an irrational length is rounded. */
const LENGTH_BITS = 80;

export function exactDot(a: ExactVector, b: ExactVector): bigint {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function exactCross(a: ExactVector, b: ExactVector): ExactVector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function isZeroVector(a: ExactVector): boolean {
  return a[0] === 0n && a[1] === 0n && a[2] === 0n;
}

/** `to - from`, times the weights of both. */
export function directionBetween(from: ExactPoint, to: ExactPoint): ExactVector {
  const along = (axis: number): bigint => to[axis] * from[3] - from[axis] * to[3];
  return [along(0), along(1), along(2)];
}

/** Equality of points that need not be in lowest terms. */
export function coincide(p: ExactPoint, q: ExactPoint): boolean {
  return p === q || isZeroVector(directionBetween(p, q));
}

/** The weighted mean of two points, not in lowest terms. The weights must have a positive sum. */
export function blend(p: ExactPoint, ofP: bigint, q: ExactPoint, ofQ: bigint): ExactPoint {
  const [a, b] = [ofP * q[3], ofQ * p[3]];
  return [a * p[0] + b * q[0], a * p[1] + b * q[1], a * p[2] + b * q[2], a * p[3] + b * q[3]];
}

/** Where a segment whose ends lie on opposite sides of a plane crosses it. Not in lowest terms. */
export function crossingOf(inside: ExactPoint, outside: ExactPoint, plane: Plane): ExactPoint {
  const [a, b] = [heightOver(outside, plane), -heightOver(inside, plane)];
  const mix = (i: number): bigint => a * inside[i] + b * outside[i];
  return [mix(0), mix(1), mix(2), mix(3)];
}

/** The nearest point of a plane. Not in lowest terms. */
export function footOn(plane: Plane, point: ExactPoint): ExactPoint {
  const [square, height] = [exactDot(plane, plane), heightOver(point, plane)];
  const along = (axis: number): bigint => point[axis] * square - plane[axis] * height;
  return [along(0), along(1), along(2), point[3] * square];
}

export function planeAt(point: ExactPoint, normal: ExactVector): Plane {
  const w = point[3];
  return makePlane(normal[0] * w, normal[1] * w, normal[2] * w, -exactDot(normal, point));
}

/**
 * Exact where it is rational, and otherwise good to 24 digits. Parallel vectors are rounded alike,
 * so their lengths keep their exact proportion.
 */
export function lengthOf(vector: ExactVector): Rational {
  const common = gcd(gcd(vector[0], vector[1]), vector[2]);
  const square = exactDot(vector, vector) / (common * common);
  const extraBits = BigInt(Math.max(0, LENGTH_BITS - (square.toString(2).length >> 1)));
  return {
    numerator: common * wholeRoot(square << (2n * extraBits)),
    denominator: 1n << extraBits,
  };
}

/** Moves a plane outward by a true distance. Shifts add up exactly, so an opposite one undoes it. */
export function shiftPlane(plane: Plane, distance: Rational): Plane {
  const length = lengthOf(plane);
  const factor = length.denominator * distance.denominator;
  const [a, b, c, d] = plane.map((coefficient) => coefficient * factor);
  return makePlane(a, b, c, d - length.numerator * distance.numerator);
}

function heightOver(point: ExactPoint, plane: Plane): bigint {
  return exactDot(point, plane) + point[3] * plane[3];
}

/** The square root rounded down, by Newton's method from above. */
function wholeRoot(square: bigint): bigint {
  let root = 1n << BigInt((square.toString(2).length + 1) >> 1);
  for (;;) {
    const next = (root + square / root) >> 1n;
    if (next >= root) return root;
    root = next;
  }
}
