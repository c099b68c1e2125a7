import { describe, expect, it } from 'vitest';
import { collisionsOf } from './collisions';
import { spotsOf } from './face-shape';
import { turn } from './planar';
import { exactPointOf, makePlane } from './plane';
import type { Solid } from './solid';
import {
  measuresOf,
  type Polygons,
  prism,
  pyramid,
  randomFrom,
  solidFrom,
  starOutline,
  together,
} from './testing/solids';
import { triangulateFace } from './triangulate-face';
import { validateSolid } from './validate-polyhedron';
import { sidesOf } from './boundary';

const square = (x: number, y: number, side: number) => [
  [x, y],
  [x + side, y],
  [x + side, y + side],
  [x, y + side],
];
const cube = prism(square(0, 0, 4), 0, 4);
const LEVEL = makePlane(0n, 0n, 1n, 0n);

/** The cube with square chimneys, whose feet are holes in its top. */
function withChimneys(...feet: number[][][]): Solid {
  const solid = solidFrom(feet.map((foot) => prism(foot, 4, 5)).reduce(together, cube));
  const holes = feet.map((_, i) => solid.faces[6 * (i + 1)]);
  const top = {
    ...solid.faces[1],
    loops: [solid.faces[1], ...holes].flatMap(({ loops }) => loops),
  };
  return { ...solid, faces: solid.faces.with(1, top).filter((face) => !holes.includes(face)) };
}

function withFace(solid: Solid, face: number, loops: number[][]): Solid {
  return { ...solid, faces: solid.faces.with(face, { ...solid.faces[face], loops }) };
}

function inverted({ places, loops }: Polygons): Polygons {
  return { places, loops: loops.map((loop) => loop.toReversed()) };
}

describe('validateSolid', () => {
  const solid = solidFrom(cube);
  const morePoints = (place: [number, number, number]) => ({
    ...solid,
    points: [...solid.points, exactPointOf(place)],
  });

  it('accepts holes, cavities, vertices along an edge and far coordinates, and measures them exactly', () => {
    const sound: [Solid, string][] = [
      [solid, '8/12/6 64'],
      [withChimneys(square(1, 1, 0.1), square(2, 2, 1)), '24/36/16 6501/100'],
      [solidFrom(together(cube, inverted(prism(square(1, 1, 1), 1, 2)))), '16/24/12 63'],
      [
        withFace(withFace(morePoints([1, 0, 0]), 0, [[3, 2, 1, 8, 0]]), 2, [[0, 8, 1, 5, 4]]),
        '9/13/6 64',
      ],
      [solidFrom(pyramid(square(4e14, 4e14, 1), [4e14, 4e14, 1e-9])), '5/8/5 1/3000000000'],
    ];
    for (const [shape, measures] of sound) {
      validateSolid(shape);
      expect(measuresOf(shape)).toBe(measures);
      expect(collisionsOf(shape)).toEqual([]);
    }
  });

  const pinched = together(cube, prism(square(4, 4, 1), 4, 5));
  it.each<[string, Solid]>([
    ['open edge', { ...solid, faces: solid.faces.slice(1) }],
    ['same direction', { ...solid, faces: [...solid.faces, solid.faces[0]] }],
    ['off its plane', { ...solid, points: solid.points.with(0, exactPointOf([0, 0, 1e-30])) }],
    ['does not exist', withFace(solid, 0, [[3, 2, 1, -1]])],
    ['fewer than three', withFace(solid, 0, [[3, 2]])],
    ['one corner twice', withFace(solid, 0, [[3, 2, 1, 2]])],
    ['crosses or touches', withFace(solid, 0, [[3, 1, 2, 0]])],
    ['crosses or touches', withChimneys(square(0, 1, 1))],
    ['crosses or touches', withChimneys(square(1, 1, 1), square(2, 2, 1))],
    ['against its normal', withFace(solid, 0, [[0, 1, 2, 3]])],
    ['hole outside', withChimneys(square(5, 5, 1))],
    ['within a hole', withChimneys(square(1, 1, 2), square(1.5, 1.5, 1))],
    [
      'wrong way',
      withFace(withChimneys(square(1, 1, 1)), 1, [
        [4, 5, 6, 7],
        [8, 9, 10, 11],
      ]),
    ],
    [
      'parts of the surface touch',
      solidFrom({
        ...pinched,
        loops: pinched.loops.map((loop) => loop.map((v) => (v === 8 ? 6 : v))),
      }),
    ],
    ['belongs to no face', morePoints([9, 9, 9])],
    ['no positive volume', solidFrom(inverted(cube))],
  ])('refuses: %s', (problem, faulty) => {
    expect(() => validateSolid(faulty)).toThrow(problem);
  });
});

describe('collisionsOf', () => {
  const withSpike = (z: number) =>
    solidFrom(
      together(
        cube,
        pyramid(
          square(1, 1, 1).map(([x, y]) => [x, y, -1]),
          [2, 2, z],
        ),
      ),
    );

  it('tells touching from a hair apart', () => {
    expect(collisionsOf(withSpike(-1e-25))).toEqual([]);
    for (const z of [0, 1])
      expect(collisionsOf(withSpike(z))).toEqual([
        [0, 7],
        [0, 8],
        [0, 9],
        [0, 10],
      ]);
  });

  it('finds a face that lies within another', () => {
    expect(collisionsOf(solidFrom(together(cube, prism(square(1, 1, 1), 4, 5))))).toContainEqual([
      1, 6,
    ]);
  });
});

describe('triangulateFace', () => {
  it('covers a face with positive triangles that use every corner, however close or collinear', () => {
    for (let seed = 0; seed < 40; seed++) {
      const random = randomFrom(seed);
      const outline =
        seed % 2
          ? starOutline(random, 20)
          : [
              [-3, -3],
              [0, -3],
              [1e-20, -3],
              [3, -3],
              [3, 0],
              [3, 3],
              [-3, 3],
            ];
      const holes = [-2, -0.5, 1]
        .flatMap((x) => [-2, -0.5, 1].map((y) => square(x, y, 1).reverse()))
        .filter(() => random() < 0.6);
      const points = [outline, ...holes].flat().map(([x, y]) => exactPointOf([x, y, 0]));
      let next = 0;
      const loops = [outline, ...holes].map((loop) => loop.map(() => next++));
      const spots = spotsOf(points, { plane: LEVEL, loops }).flat();
      const corners = triangulateFace(points, { plane: LEVEL, loops });
      const border = new Set<string>();
      for (let i = 0; i < corners.length; i += 3) {
        expect(turn(spots[corners[i]], spots[corners[i + 1]], spots[corners[i + 2]])).toBe(1);
        for (const [a, b] of sidesOf(corners.slice(i, i + 3)))
          if (!border.delete(`${b},${a}`)) border.add(`${a},${b}`);
      }
      expect(border).toEqual(new Set(loops.flatMap(sidesOf).map(String)));
    }
  });
});
