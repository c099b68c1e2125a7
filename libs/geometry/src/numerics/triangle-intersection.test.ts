import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { hasArea, trianglesIntersect } from './triangle-intersection';
import { add, areaNormal, cross, dot, scale, subtract, type Vec3 } from './vector';

const BASE = [0, 0, 0, 4, 0, 0, 0, 4, 0];

function meetsBase(others: number[], [b0, b1, b2]: number[]) {
  return trianglesIntersect(Float64Array.from([...BASE, ...others]), 0, 1, 2, b0, b1, b2);
}

const isZero = (v: Vec3) => dot(v, v) === 0;
const sidesOf = (corners: Vec3[]) => corners.map((p, i) => [p, corners[(i + 1) % corners.length]]);

/** Whether point / weight lies in the hull of up to three corners. Exact on small whole numbers. */
function covers(corners: Vec3[], point: Vec3, weight: number) {
  const from = corners.map((corner) => subtract(scale(corner, weight), point));
  if (sidesOf(from).some(([p, q]) => isZero(cross(p, q)) && dot(p, q) <= 0)) return true;
  if (corners.length < 3) return false;
  const normal = areaNormal(corners[0], corners[1], corners[2]);
  return (
    dot(normal, from[0]) === 0 && sidesOf(from).every(([p, q]) => dot(cross(p, q), normal) > 0)
  );
}

/** Lists every point that could be a corner of the common part, and looks for one not shared. */
function byEnumeration(points: Vec3[], first: number[], second: number[]) {
  const [a, b] = [first, second].map((corners) => corners.map((index) => points[index]));
  const shared = first.filter((index) => second.includes(index)).map((index) => points[index]);
  if (shared.length === 3) return !isZero(areaNormal(a[0], a[1], a[2]));
  const candidates = [...a, ...b].map((point): [Vec3, number] => [point, 1]);
  for (const [one, other] of [
    [a, b],
    [b, a],
  ]) {
    for (const [p, q] of sidesOf(one)) {
      const along = subtract(q, p);
      const cutBy = (origin: Vec3, normal: Vec3) => {
        const weight = dot(along, normal);
        const point = add(scale(p, weight), scale(along, dot(subtract(origin, p), normal)));
        if (weight !== 0) candidates.push([point, weight]);
      };
      cutBy(other[0], areaNormal(other[0], other[1], other[2]));
      for (const [r, s] of sidesOf(other)) {
        cutBy(r, cross(subtract(s, r), cross(along, subtract(s, r))));
      }
    }
  }
  return candidates.some(
    ([point, weight]) =>
      covers(a, point, weight) && covers(b, point, weight) && !covers(shared, point, weight),
  );
}

describe('trianglesIntersect', () => {
  it.each([
    ['piercing', [1, 1, -1, 1, 1, 1, 9, 9, 0], [3, 4, 5], true],
    ['a corner resting on the face', [1, 1, 0, 1, 1, 1, 2, 1, 1], [3, 4, 5], true],
    ['a corner a hair above the face', [1, 1, 1e-200, 1, 1, 1, 2, 1, 1], [3, 4, 5], false],
    ['lying inside', [1, 1, 0, 2, 1, 0, 1, 2, 0], [3, 4, 5], true],
    ['an unwelded corner', [0, 0, 0, -1, 0, 0, 0, -1, 0], [3, 4, 5], true],
    ['a shared corner', [-1, 0, 0, 0, -1, 0], [0, 3, 4], false],
    ['a shared corner and a T-junction', [2, 0, 0, 0, -1, 0], [0, 3, 4], true],
    ['a shared edge', [1, -1, 0], [1, 0, 3], false],
    ['a shared edge, folded flat', [1, 1, 0], [1, 0, 3], true],
    ['a repeated face', [], [2, 1, 0], true],
    ['a needle along the shared edge', [2, 0, 0], [1, 0, 3], false],
    ['a needle through the face', [1, 1, -1, 1, 1, 1, 1, 1, 2], [3, 4, 5], true],
  ])('judges %s', (_, others, corners, expected) => {
    expect(meetsBase(others, corners)).toBe(expected);
  });

  it.each([
    ['in space', ([x, y, z]: Vec3): Vec3 => [x, y, z]],
    ['in a tilted plane', ([x, y]: Vec3): Vec3 => [x, y, x + 2 * y]],
    ['in a level plane', ([x, , z]: Vec3): Vec3 => [x, 1, z]],
    ['in a small cube', ([x, y, z]: Vec3): Vec3 => [x % 2, y % 2, z % 2]],
    ['in one line', ([x]: Vec3): Vec3 => [x, -x, 2 * x]],
  ])('agrees with enumeration on grid points %s, near and far from the origin', (_, place) => {
    const step = fc.nat(3);
    const sixPoints = fc.array(fc.tuple(step, step, step), { minLength: 6, maxLength: 6 });
    const corners = fc.shuffledSubarray([0, 1, 2, 3, 4, 5], { minLength: 3, maxLength: 3 });
    const apart = fc.constant([3, 4, 5]);
    const agrees = fc.property(sixPoints, fc.oneof(corners, apart), (grid, second) => {
      const points = grid.map(place);
      const expected = byEnumeration(points, [0, 1, 2], second);
      const [p, q, r] = second;
      return [0, 5e6].every((offset) => {
        const positions = Float64Array.from(points.flat(), (value) => offset + value / 1024);
        return (
          trianglesIntersect(positions, 0, 1, 2, p, q, r) === expected &&
          trianglesIntersect(positions, q, p, r, 1, 2, 0) === expected
        );
      });
    });
    fc.assert(agrees, { seed: 1, numRuns: 4000, unbiased: true });
  });
});

describe('hasArea', () => {
  it('tells the thinnest sliver from a line', () => {
    const positions = Float64Array.of(0, 0, 0, 1, 1, 1, 2, 2, 2, 2, 2, 2 + 2 ** -51);
    expect([hasArea(positions, 0, 1, 2), hasArea(positions, 0, 1, 3)]).toEqual([false, true]);
  });
});
