import { describe, expect, it } from 'vitest';
import { fraction } from '../../numerics/rational';
import type { Boundary } from '../boundary';
import { shiftPlane } from '../exact-vector';
import { approximatePoint, makePlane, makePoint, type Plane, unitNormalOf } from '../plane';
import { baseSolidOf, type Solid } from '../solid';
import {
  everySplit,
  halfSpaceCorners,
  pointKeys,
  triangulationsOf,
  validSplitsOf,
} from '../testing/oracles';
import {
  benchWithHouse,
  CROSS,
  ELL,
  measuresOf,
  prism,
  pyramid,
  randomFrom,
  RECTANGLE,
  solidFrom,
  starOutline,
} from '../testing/solids';
import { faultsOf } from '../validate-polyhedron';
import { cutEars } from './ear-cutting';
import { slidePlanes } from './slide-planes';
import { splitVertices } from './split-vertices';
import { type Ray, rayBetween } from './star';
import { trihedralize } from './trihedralize';

const plane = (...numbers: number[]) =>
  makePlane(...(numbers.map(BigInt) as [bigint, bigint, bigint, bigint]));
const houseOf = (params: object) => baseSolidOf(benchWithHouse(params).polyhedron);
const byHalf = ([a, b, c, d]: Plane) => makePlane(2n * a, 2n * b, 2n * c, 2n * d - c);
const isValid = (solid?: Boundary): solid is Boundary =>
  solid !== undefined && faultsOf(solid).length === 0;

/** The planes, with the sloping ones that are chosen raised by a half. */
function raised({ faces }: Solid, isChosen: (plane: Plane) => boolean) {
  return faces.map(({ plane }) => (plane[2] > 0n && isChosen(plane) ? byHalf(plane) : plane));
}

function aimedAt({ points, faces }: Solid, planes: readonly Plane[]) {
  return { points, faces: faces.map((face, i) => ({ ...face, plane: planes[i], parents: [i] })) };
}

/** The apex of a pyramid without a base. */
function starAt({ points }: Solid, planes: readonly Plane[]) {
  const count = planes.length;
  const rays = planes.map(
    (own, i) =>
      rayBetween(own, planes[(i + 1) % count], points[count], points[(i + 1) % count]) as Ray,
  );
  return { planes, rays, ranks: [...planes.keys()] };
}

function placesAbove({ points }: Boundary, height: number) {
  return points
    .map(approximatePoint)
    .filter(([, , z]) => z > height)
    .sort((a, b) => a[0] - b[0] || a[1] - b[1]);
}

function census(solid: Solid, planes: readonly Plane[]) {
  const all = everySplit(solid, planes);
  return { candidates: all.length, valid: all.filter(isValid).map(measuresOf).sort() };
}

describe('splitting vertices', () => {
  const tent = solidFrom(
    pyramid(
      [
        [-1, -2],
        [1, -2],
        [1, 2],
        [-1, 2],
      ],
      [0, 0, 2],
    ),
  );

  it.each([
    [
      4,
      -8,
      '6/9/5 6',
      [
        [0, -0.5, 2],
        [0, 0.5, 2],
      ],
    ],
    [
      2,
      -4,
      '6/9/5 112/27',
      [
        [-1 / 3, 0, 4 / 3],
        [1 / 3, 0, 4 / 3],
      ],
    ],
  ])('turns the apex of a pyramid into the one valid ridge (%i, %i)', (b, d, measures, ridge) => {
    expect(measuresOf(tent)).toBe('5/8/5 16/3');
    const planes = tent.faces
      .map((face) => face.plane)
      .with(1, plane(0, -b, 3, d))
      .with(3, plane(0, b, 3, d));
    const result = splitVertices(aimedAt(tent, planes));
    expect(measuresOf(result)).toBe(measures);
    expect(placesAbove(result, 0)).toEqual(ridge);
    expect(census(tent, planes)).toEqual({ candidates: 2, valid: [measures] });
  });

  it('splits the eaves corners of a hip roof whose ends are raised', () => {
    const house = houseOf({ outline: RECTANGLE, roof: 'hipped' });
    const planes = raised(house, ([a]) => a !== 0n);
    for (const result of [splitVertices(aimedAt(house, planes)), trihedralize(house, planes)]) {
      expect(measuresOf(result)).toBe('14/21/9 3115/12');
      expect(placesAbove(result, 5)).toEqual([
        [2.5, 3, 6],
        [7.5, 3, 6],
      ]);
    }
    expect(census(house, planes)).toEqual({ candidates: 16, valid: ['14/21/9 3115/12'] });
  });

  it('splits a vertex of six faces into four', () => {
    const solid = solidFrom(
      pyramid(
        [
          [2, 0],
          [1, 2],
          [-1, 2],
          [-2, 0],
          [-1, -2],
          [1, -2],
        ],
        [0, 0, 4],
      ),
    );
    const planes = raised(solid, (p) => ['2,1,1,-4', '-2,1,1,-4', '0,-2,1,-4'].includes(p.join()));
    for (const result of [splitVertices(aimedAt(solid, planes)), trihedralize(solid, planes)]) {
      expect(measuresOf(result)).toBe('10/15/7 1193/64');
      expect(placesAbove(result, 0)).toEqual([
        [-0.375, 0.25, 3.5],
        [0, -0.5, 3.5],
        [0, 0, 4],
        [0.375, 0.25, 3.5],
      ]);
    }
    expect(census(solid, planes)).toEqual({ candidates: 14, valid: ['10/15/7 1193/64'] });
  });

  it('takes the larger of two valid solids at the foot of a valley', () => {
    const house = houseOf({ outline: ELL, roof: 'hipped' });
    const planes = raised(house, ([a]) => a !== 0n);
    expect(census(house, planes)).toEqual({
      candidates: 128,
      valid: ['22/33/13 4251/16', '22/33/13 797/3'],
    });
    expect(measuresOf(trihedralize(house, planes))).toBe('22/33/13 4251/16');
    expect(measuresOf(splitVertices(aimedAt(house, planes), 'smallest'))).toBe('22/33/13 797/3');
  });

  it('leaves a solid alone whose planes have not changed', () => {
    for (const solid of [houseOf({ outline: RECTANGLE, roof: 'hipped' }), houseOf({})]) {
      const planes = solid.faces.map((face) => face.plane);
      expect(splitVertices(aimedAt(solid, planes))).toMatchObject({
        points: solid.points,
        faces: solid.faces.map(({ loops }) => ({ loops })),
      });
    }
  });

  it('merges faces on one plane where a raised arm passes over the other', () => {
    const house = houseOf({ outline: CROSS, eaves: 2 });
    expect(
      measuresOf(
        trihedralize(
          house,
          raised(house, ([a]) => a === 0n),
        ),
      ),
    ).toBe('34/51/19 337/6');
  });

  it('has the Catalan numbers of candidates', () => {
    expect([4, 5, 6, 7, 8, 9].map((n) => triangulationsOf(0, n - 1).length)).toEqual([
      2, 5, 14, 42, 132, 429,
    ]);
  });

  it('finds the largest of the valid candidates that enumeration finds', () => {
    let ambiguous = 0;
    for (let seed = 0; seed < 120; seed++) {
      const random = randomFrom(seed);
      const count = seed < 4 ? 9 : 4 + (seed % 5);
      // A height field round the apex, which is often a saddle.
      const rim = starOutline(random, count, 1).map(([x, y]) => [
        x,
        y,
        Math.round(60 * random() - 30) / 10,
      ]);
      const { places, loops } = pyramid(rim, [0, 0, 0]);
      const solid = solidFrom({ places, loops: loops.slice(1) });
      const planes = solid.faces.map((face) =>
        shiftPlane(face.plane, fraction(BigInt(Math.floor(random() * 5) - 2), 100_000_000n)),
      );
      const star = starAt(solid, planes);
      const valid = validSplitsOf(star);
      const ours = cutEars(star, 'largest')?.flatMap(({ points }) =>
        points.map((p) => makePoint(...p)),
      );
      expect(ours && pointKeys(ours)).toEqual(valid.at(-1));
      if (valid.length > 1) ambiguous++;
    }
    expect(ambiguous).toBeGreaterThan(20);
  });

  it('gives up after its steps, and ignores the scale of a plane', () => {
    const { places, loops } = pyramid(starOutline(randomFrom(1), 9, 1), [0, 0, 5]);
    const solid = solidFrom({ places, loops: loops.slice(1) });
    const planes = solid.faces.map((face, i) =>
      shiftPlane(face.plane, fraction(BigInt(i % 3), 10n)),
    );
    const starOf = (factor: bigint) =>
      starAt(
        solid,
        planes.map((p, i) =>
          i % 2 ? [p[0] * factor, p[1] * factor, p[2] * factor, p[3] * factor] : p,
        ),
      );
    const placesOf = (factor: bigint) =>
      cutEars(starOf(factor), 'largest')!.map(({ points }) => points.map(approximatePoint));
    expect(placesOf(7n)).toEqual(placesOf(1n));
    expect(() => cutEars(starOf(1n), 'largest', 10)).toThrow('budget-spent');
  });
});

describe('sliding planes', () => {
  const slid = (solid: Solid, planes: readonly Plane[]) =>
    slidePlanes(aimedAt(solid, planes), 'largest', { stepsLeft: 1e5 });

  it('gives the intersection of the half-spaces of a convex solid, as clipping does', () => {
    const octagon = [
      [3, 0],
      [5, 1],
      [6, 3],
      [5, 6],
      [3, 7],
      [1, 6],
      [0, 4],
      [1, 1],
    ];
    const solids = [
      solidFrom(pyramid(octagon, [3, 3, 5])),
      solidFrom(prism(octagon, 0, 4)),
      houseOf({ outline: octagon, roof: 'hipped' }),
    ];
    let vanished = 0;
    for (let seed = 0; seed < 60; seed++) {
      const [solid, random] = [solids[seed % 3], randomFrom(seed)];
      const planes = solid.faces.map((face) =>
        shiftPlane(face.plane, fraction(BigInt(Math.floor(random() * 5) - 2), 3n)),
      );
      const corners = halfSpaceCorners(planes);
      for (const result of [slid(solid, planes), trihedralize(solid, planes)]) {
        expect(faultsOf(result)).toEqual([]);
        expect(pointKeys(result.points)).toEqual(corners);
        if (result.faces.length < solid.faces.length) vanished++;
      }
    }
    expect(vanished).toBeGreaterThan(40);
  });

  it('splits a slope when the ridge of a wing rises through the main ridge', () => {
    const outline = [
      [-5, 0],
      [-2, 0],
      [-2, -4],
      [2, -4],
      [2, 0],
      [5, 0],
      [5, 6],
      [-5, 6],
    ];
    const low = houseOf({ outline });
    const isWing = (p: Plane) => Math.abs(unitNormalOf(p)[0]) > 0.5;
    const steps = [1, 2, 3].map((halves) => {
      const planes = low.faces.map(({ plane }) =>
        plane[2] > 0n && isWing(plane)
          ? Array.from({ length: halves }).reduce<Plane>(byHalf, plane)
          : plane,
      );
      // The smaller solid is the one in which the wing's walls go on into the main roof.
      return slidePlanes(aimedAt(low, planes), 'smallest', { stepsLeft: 1e5 });
    });
    expect(measuresOf(steps[0])).toBe('22/33/13 2083/6');
    expect(faultsOf(steps[1])).toEqual([]);
    expect(measuresOf(steps[2])).toBe('24/36/14 4453/12');
  });
});
