import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { triangulatePolygon } from './triangulate-polygon';
import { areaNormal, dot, pointAt, type Vec3 } from './vector';

type Point = readonly [number, number];
type Frame = { place: (point: Point) => Vec3; normal: Vec3 };

const FLAT: Frame = { place: ([x, y]) => [x, y, 0], normal: [0, 0, 1] };
const FRAMES: Frame[] = [
  FLAT,
  { place: ([x, y]) => [3, y, x], normal: [-1, 0, 0] },
  { place: ([x, y]) => [0.6 * x + 85_000.1, y + 447_000.3, 0.8 * x], normal: [-0.8, 0, 0.6] },
];

/** Equal points get one index, unless `distinct`. */
function triangulate(outlines: readonly (readonly Point[])[], frame = FLAT, distinct = false) {
  const positions: number[] = [];
  const known = new Map<string, number>();
  const loops = outlines.map((outline) =>
    outline.map((point) => {
      const index = (distinct ? undefined : known.get(String(point))) ?? positions.length / 3;
      if (index === positions.length / 3) positions.push(...frame.place(point));
      known.set(String(point), index);
      return index;
    }),
  );
  const corners = triangulatePolygon(positions, loops);
  const triangles = Array.from({ length: corners.length / 3 }, (_, i) =>
    corners.slice(3 * i, 3 * i + 3),
  );
  const areas = triangles.map((triangle) => {
    const [a, b, c] = triangle.map((corner) => pointAt(positions, corner));
    return dot(areaNormal(a, b, c), frame.normal) / 2;
  });
  return { loops, triangles, areas };
}

/** The directed edges that are left when opposite ones cancel. */
function borderOf(loops: number[][]) {
  const net = new Map<string, number>();
  for (const loop of loops) {
    loop.forEach((a, i) => {
      const b = loop[(i + 1) % loop.length];
      const key = `${Math.min(a, b)} ${Math.max(a, b)}`;
      net.set(key, (net.get(key) ?? 0) + Math.sign(b - a));
    });
  }
  return [...net]
    .filter(([, count]) => count !== 0)
    .map(String)
    .sort();
}

/** With the right border, triangles that all face the right way cover the polygon exactly once. */
function expectTiling(outlines: readonly (readonly Point[])[], frame = FLAT) {
  const { loops, triangles, areas } = triangulate(outlines, frame);
  expect(borderOf(triangles)).toEqual(borderOf(loops));
  expect(areas.reduce((a, b) => Math.min(a, b))).toBeGreaterThan(1e-6);
  expect(triangles[0][0]).toBe(loops[0][0]);
  return triangles;
}

function path(text: string): Point[] {
  return text.split(' ').map((pair) => pair.split(',').map(Number) as [number, number]);
}

function rotated<Item>(loop: readonly Item[], start: number) {
  return [...loop.slice(start % loop.length), ...loop.slice(0, start % loop.length)];
}

describe('triangulatePolygon', () => {
  it.each([
    ['a dart', '0,0 2,1 4,0 2,4'],
    ['a triangle with a corner on one side', '0,0 1,0 2,0 1,1'],
    ['a square with corners along its sides', '0,0 1,0 2,0 3,0 3,1 3,3 2,3 0,3 0,2 0,1'],
    ['an L', '0,0 2,0 2,1 1,1 1,2 0,2'],
    ['a spiral', '0,0 5,0 5,5 1,5 1,2 3,2 3,3 2,3 2,4 4,4 4,1 0,1'],
    ['a keyhole', '0,0 3,0 3,3 0,3 0,0 1,1 1,2 2,2 2,1 1,1'],
    ['a square with a slit', '0,0 2,0 2,2 2,0 4,0 4,4 0,4'],
  ])('tiles %s from any corner, in any plane', (_, text) => {
    const outline = path(text);
    for (const frame of FRAMES) {
      outline.forEach((_, start) => {
        expect(expectTiling([rotated(outline, start)], frame)).toHaveLength(outline.length - 2);
      });
    }
  });

  it('cuts a warped quadrilateral from its first corner', () => {
    const positions = [0, 0, 0, 1, 0, 0.3, 1, 1, 0, 0, 1, 0.3];
    expect(triangulatePolygon(positions, [[0, 1, 2, 3]])).toEqual([0, 1, 2, 0, 2, 3]);
  });

  it('takes holes wound either way', () => {
    const [outer, hole] = [path('0,0 3,0 3,3 0,3'), path('1,1 1,2 2,2 2,1')];
    const { areas } = triangulate([outer, hole.toReversed()]);
    expect(areas.reduce((sum, area) => sum + Math.abs(area))).toBe(8);
    expect(expectTiling([outer, hole])).toHaveLength(8);
  });

  it('tiles round holes that touch the outline and each other', () => {
    const outlines = ['0,0 3,0 9,0 9,9 0,9', '5,4 5,6 7,6 7,4', '3,0 2,3 5,4'].map(path);
    for (const frame of FRAMES) expectTiling(outlines, frame);
  });

  it('tiles skylines with windows on a grid, where most corners line up', () => {
    const columns = fc.array(fc.array(fc.boolean(), { minLength: 1, maxLength: 4 }), {
      minLength: 1,
      maxLength: 7,
    });
    const check = (windows: boolean[][], frame: Frame, start: number) => {
      const ground = windows.map((_, i): Point => [3 * i, 0]);
      const top = windows.flatMap(({ length }, i): Point[] => [
        [3 * i, 3 * length],
        [3 * i + 3, 3 * length],
      ]);
      const outer = [...ground, [3 * windows.length, 0] as const, ...top.reverse()].filter(
        (point, i, all) => String(point) !== String(all[i - 1]),
      );
      const holes = windows.flatMap((column, i) =>
        column.flatMap((isOpen, j) =>
          isOpen ? [path('1,1 1,2 2,2 2,1').map(([x, y]): Point => [3 * i + x, 3 * j + y])] : [],
        ),
      );
      const triangles = expectTiling([rotated(outer, start), ...holes], frame);
      expect(triangles).toHaveLength(outer.length + 6 * holes.length - 2);
    };
    fc.assert(fc.property(columns, fc.constantFrom(...FRAMES), fc.nat(), check), {
      seed: 1,
      numRuns: 400,
    });
  });

  it('tiles jagged stars, small and large', () => {
    const star = (radii: number[]) =>
      radii.map((radius, i): Point => {
        const angle = (2 * Math.PI * i) / radii.length;
        return [radius * Math.cos(angle), radius * Math.sin(angle)];
      });
    const radii = fc.array(fc.integer({ min: 1, max: 20 }), {
      minLength: 4,
      maxLength: 120,
      size: 'max',
    });
    fc.assert(
      fc.property(radii, (list) => void expectTiling([star(list)])),
      { seed: 2, numRuns: 200 },
    );
    expectTiling([star(Array.from({ length: 20_000 }, (_, i) => 1000 + ((i * 7919) % 101)))]);
  });

  it('keeps the border and the count for loops that cross, repeat points or have no area', () => {
    const point = fc.tuple(fc.nat(3), fc.nat(3));
    const outline = fc.array(point, { minLength: 3, maxLength: 14 });
    fc.assert(
      fc.property(outline, fc.boolean(), (points, distinct) => {
        const { loops, triangles } = triangulate([points], FLAT, distinct);
        expect(borderOf(triangles)).toEqual(borderOf(loops));
        expect(triangles.every((triangle) => new Set(triangle).size === 3)).toBe(true);
        if (distinct) expect(triangles).toHaveLength(points.length - 2);
      }),
      { seed: 3, numRuns: 1000 },
    );
    fc.assert(
      fc.property(fc.array(outline, { minLength: 2, maxLength: 4 }), (outlines) => {
        const { loops, triangles } = triangulate(outlines, FLAT, true);
        const undirected = (border: string[]) => border.map((edge) => edge.replace('-', '')).sort();
        expect(undirected(borderOf(triangles))).toEqual(undirected(borderOf(loops)));
      }),
      { seed: 4, numRuns: 500 },
    );
  });

  it('spends one empty triangle on a doubled point, and no more', () => {
    const outline = path('0,0 2,0 2,1 1,1 1,1 1,2 0,2');
    outline.forEach((_, start) => {
      const { areas } = triangulate([rotated(outline, start)], FLAT, true);
      expect(areas.filter((area) => area <= 0).map(Math.abs)).toEqual([0]);
    });
  });
});
