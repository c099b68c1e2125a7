import { clipEars } from './triangulate-polygon-ears';
import { flipToDelaunay } from './triangulate-polygon-flips';
import { type Plan, ringOf, turn } from './triangulate-polygon-ring';
import { add, areaNormal, cross, dot, normalize, pointAt, subtract, type Vec3 } from './vector';

const MOST_FAN_CORNERS = 12;
/** A triangle is a sliver if its height is less than this share of its length. */
const SLIVER = 0.02;

/**
 * Splits a polygon into triangles wound as its outer loop is. `loops` holds indices into the flat
 * x, y, z `positions`: the outer loop first, then any holes, wound either way. Returns three
 * indices per triangle, starting with the first corner.
 *
 * Whatever the shape, the triangles' border is exactly the loops, so a closed surface stays closed:
 * n corners and h holes give n + 2h - 2 triangles, less any that would repeat an index. Unless the
 * loops cross, seen along the mean normal, the triangles do not overlap, and have an area wherever
 * that is possible.
 */
export function triangulatePolygon(
  positions: ArrayLike<number>,
  loops: readonly (readonly number[])[],
): number[] {
  const [outer] = loops;
  if (outer.length < 3) return [];
  if (loops.length === 1 && outer.length <= 4) {
    return withoutRepeats(outer.length === 3 ? outer.slice() : splitQuad(positions, outer));
  }
  const corners = loops.flat();
  const plan = planOf(positions, corners, outer);
  let triangles = loops.length === 1 ? evenFan(plan) : undefined;
  if (!triangles) {
    const sizes = loops.map(({ length }) => length);
    triangles = clipEars(plan, ringOf(plan, sizes));
    flipToDelaunay(plan, triangles);
  }
  return startingAt(outer[0], withoutRepeats(triangles.map((corner) => corners[corner])));
}

/** Cuts from the first corner, as other programs do, unless that leaves a fold or a sliver. */
function splitQuad(positions: ArrayLike<number>, loop: readonly number[]): number[] {
  const [a, b, c, d] = loop;
  const origin = pointAt(positions, a);
  const ab = subtract(pointAt(positions, b), origin);
  const ac = subtract(pointAt(positions, c), origin);
  const ad = subtract(pointAt(positions, d), origin);
  const normal = cross(ac, subtract(ad, ab));
  const whole = dot(normal, normal);
  const abc = dot(cross(ab, ac), normal);
  const abd = dot(cross(ab, ad), normal);
  return Math.min(abc, whole - abc) >= SLIVER * Math.min(abd, whole - abd)
    ? [a, b, c, a, c, d]
    : [a, b, d, b, c, d];
}

/** The corners seen along the mean normal, from where the outer loop runs counter-clockwise. */
function planOf(
  positions: ArrayLike<number>,
  corners: readonly number[],
  outer: readonly number[],
): Plan {
  const normal = normalize(normalOf(outer.map((corner) => pointAt(positions, corner))));
  const sizes = normal.map(Math.abs);
  const least = sizes.indexOf(Math.min(...sizes));
  const u = normalize(
    cross(normal, [Number(least === 0), Number(least === 1), Number(least === 2)]),
  );
  const v = cross(normal, u);
  const origin = pointAt(positions, outer[0]);
  const offsets = corners.map((corner) => subtract(pointAt(positions, corner), origin));
  return { x: offsets.map((offset) => dot(offset, u)), y: offsets.map((offset) => dot(offset, v)) };
}

function normalOf(points: readonly Vec3[]): Vec3 {
  let sum: Vec3 = [0, 0, 0];
  let largest = sum;
  for (let i = 2; i < points.length; i++) {
    const part = areaNormal(points[0], points[i - 1], points[i]);
    sum = add(sum, part);
    if (dot(part, part) > dot(largest, largest)) largest = part;
  }
  // The lobes of a figure of eight can cancel.
  return dot(sum, sum) > 0 ? sum : largest;
}

/** The fan from the first corner, which other programs would draw, if it is sound and has no sliver. */
function evenFan(plan: Plan): number[] | undefined {
  const { x, y } = plan;
  if (x.length > MOST_FAN_CORNERS) return undefined;
  const squared = (a: number, b: number): number =>
    (x[a] - x[b]) * (x[a] - x[b]) + (y[a] - y[b]) * (y[a] - y[b]);
  const triangles: number[] = [];
  for (let i = 2; i < x.length; i++) {
    const longest = Math.max(squared(0, i - 1), squared(i - 1, i), squared(i, 0));
    if (turn(plan, 0, i - 1, i) <= SLIVER * longest || turn(plan, 0, 1, i) <= 0) return undefined;
    triangles.push(0, i - 1, i);
  }
  return triangles;
}

function withoutRepeats(triangles: number[]): number[] {
  for (let i = triangles.length - 3; i >= 0; i -= 3) {
    const a = triangles[i];
    if (a !== triangles[i + 1] && a !== triangles[i + 2] && triangles[i + 1] !== triangles[i + 2]) {
      continue;
    }
    triangles.copyWithin(i, triangles.length - 3);
    triangles.length -= 3;
  }
  return triangles;
}

/** A polygon is written from its first corner, so it reads back into the same triangles. */
function startingAt(corner: number, triangles: number[]): number[] {
  const at = triangles.indexOf(corner);
  if (at <= 0) return triangles;
  const start = at - (at % 3);
  const first = [0, 1, 2].map((step) => triangles[start + ((at + step) % 3)]);
  return first.concat(triangles.slice(0, start), triangles.slice(start + 3));
}
