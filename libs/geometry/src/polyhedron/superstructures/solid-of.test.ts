import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Refusal } from '../../core/refusal';
import { bodyTransform } from '../../operations/body-transform/body-transform';
import { approximatePoint } from '../plane';
import type { Superstructure } from '../polyhedron';
import { baseSolidOf } from '../solid';
import { tessellate } from '../tessellate';
import { derive } from './derive';
import { slackOf } from './footprint';
import { HOSTS } from './testing/hosts';
import { Site } from './testing/site';

type Point = readonly number[];

/** The rectangle that the parameters state, counter-clockwise from its front left corner. */
function rectangleOf({ center, direction, width, depth }: Superstructure) {
  const length = Math.hypot(...direction);
  const [x, y] = direction.map((component) => component / length);
  // prettier-ignore
  return [[-1, -1], [1, -1], [1, 1], [-1, 1]].map(([u, v]) => [
    center[0] + (u * width * y + v * depth * x) / 2,
    center[1] + (v * depth * y - u * width * x) / 2,
  ]);
}

function turn(a: Point, b: Point, c: Point) {
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

function clip(polygon: Point[], a: Point, b: Point) {
  return polygon.flatMap((p, i) => {
    const q = polygon[(i + 1) % polygon.length];
    const [atP, atQ] = [turn(a, b, p), turn(a, b, q)];
    const crossing = p.map((value, axis) => value + (atP / (atP - atQ)) * (q[axis] - value));
    return [...(atP >= 0 ? [p] : []), ...(atP * atQ < 0 ? [crossing] : [])];
  });
}

/** Integrates the height function in floats, over the triangles of a roof without overhangs. */
function addedVolume(roof: Point[][], object: Superstructure, rectangle: Point[]) {
  const [first, second] = object.heights;
  const area =
    (turn(rectangle[0], rectangle[1], rectangle[2]) +
      turn(rectangle[2], rectangle[3], rectangle[0])) /
    2;
  if (object.kind === 'glassRoof') return area * first;
  if (object.kind === 'dormer') {
    return (area * (second * second - first * second + (first * first) / 3)) / (2 * second);
  }
  let volume = 0;
  for (const triangle of roof) {
    const piece = rectangle.reduce<Point[]>(
      (rest, a, i) => clip(rest, a, rectangle[(i + 1) % 4]),
      triangle,
    );
    for (let i = 2; i < piece.length; i++) {
      const [a, b, c] = [piece[0], piece[i - 1], piece[i]];
      volume += (turn(a, b, c) / 2) * (first - (a[2] + b[2] + c[2]) / 3);
    }
  }
  return volume;
}

function roofTrianglesOf(site: Site) {
  const base = baseSolidOf(site.polyhedron);
  const { triangles, faceOfTriangle } = tessellate(base);
  return [...faceOfTriangle].flatMap((face, i) =>
    base.faces[face].plane[2] > 0n
      ? [
          [...triangles.slice(3 * i, 3 * i + 3)].map((corner) =>
            approximatePoint(base.points[corner]),
          ),
        ]
      : [],
  );
}

// On a coarse grid, corners and sides often fall exactly on roof edges and on each other.
const halves = (min: number, max: number) =>
  fc.integer({ min: 2 * min, max: 2 * max }).map((n) => n / 2);
const heightsOf = {
  chimney: fc.tuple(halves(5, 9)),
  terrace: fc.tuple(halves(1, 5)),
  glassRoof: fc.tuple(halves(0.5, 2)),
  dormer: fc.tuple(halves(0, 2), halves(0.5, 2)).map(([a, b]) => [Math.min(a, b), b]),
};
const objects = fc.constantFrom('chimney', 'terrace', 'glassRoof', 'dormer').chain((kind) =>
  fc.record({
    kind: fc.constant(kind),
    center: fc.tuple(halves(0.5, 9.5), halves(0.5, 7.5)),
    width: fc.constantFrom(1, 2, 3, 2.5),
    depth: fc.constantFrom(1, 2, 3, 2.5),
    heights: heightsOf[kind],
    // prettier-ignore
    direction: fc.constantFrom(undefined, undefined, undefined, undefined, [1, 0], [3, 4], [-1, 1]),
  }),
);

const PLACES = {
  'as drawn': { angle: 0, shift: [0, 0, 0] },
  'turned, on a national grid': { angle: 31, shift: [155000.123, 463000.456, 0] },
};

describe.each(['gabled', 'hipped', 'winged', 'flat', 'courtyard', 'stepped'] as const)(
  'random objects on the %s host',
  (name) => {
    it.each(Object.entries(PLACES))(
      'have the volume of their height function: %s',
      (_, { angle, shift }) => {
        const [cos, sin] = [Math.cos((angle * Math.PI) / 180), Math.sin((angle * Math.PI) / 180)];
        const turned = ([x, y]: Point) => [x * cos - y * sin, x * sin + y * cos];
        let built = 0;
        fc.assert(
          fc.property(fc.array(objects, { minLength: 12, maxLength: 12 }), (wanted) => {
            const site = Site.with(HOSTS[name]);
            site.run(bodyTransform, { rotation: [0, 0, angle], translation: shift });
            const roof = roofTrianglesOf(site);
            for (const { center, direction, ...sizes } of wanted) {
              const before = site.facts.volume!;
              try {
                site.insert({
                  ...sizes,
                  center: turned(center).map((value, axis) => value + shift[axis]),
                  direction: direction && turned(direction),
                  checkSizes: false,
                });
              } catch (error) {
                if (!(error instanceof Refusal)) throw error;
                expect(error.code).not.toBe('invalid-polyhedron');
                // A corner can touch only a wall: that of a step, or from within if it is a terrace's.
                if (name !== 'stepped' && sizes.kind !== 'terrace') {
                  expect(error.message).not.toMatch(/touch itself/);
                }
                continue;
              }
              built++;
              const { object, footprint } = [...derive(site.polyhedron).placements.values()].at(
                -1,
              )!;
              const corners = footprint.corners.map(approximatePoint);
              rectangleOf(object).forEach(([x, y], i) => {
                expect(Math.hypot(x - corners[i][0], y - corners[i][1])).toBeLessThan(
                  2 * slackOf(object),
                );
              });
              expect(site.facts.volume! - before).toBeCloseTo(
                addedVolume(roof, object, corners),
                5,
              );
            }
          }),
          {
            seed: 2010,
            numRuns: angle === 0 ? 10 : 4,
            endOnFailure: true,
          },
        );
        expect(built).toBeGreaterThan(8);
      },
    );
  },
);
