import type { Vec3 } from '@cohedra/geometry';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  cameraOf,
  fitted,
  INITIAL_VIEW,
  Lens,
  orbited,
  panned,
  STANDARD_VIEWS,
  type View,
  viewFrom,
  zoomed,
} from './view';

const SIZE = { width: 900, height: 500 };
const RUNS = { seed: 3, numRuns: 100 };
const BOUNDS = { min: [85_000, 446_000, 2], max: [85_030, 446_008, 14] } as const;
const INSIDE: Vec3 = [85_020, 446_001, 5];

const angle = (limit: number) => fc.double({ min: -limit, max: limit, noNaN: true });
const views = fc
  .record({ azimuth: angle(7), elevation: angle(Math.PI / 2), isOrthographic: fc.boolean() })
  .map((view) => fitted({ ...view, target: [0, 0, 0], distance: 1 }, BOUNDS, SIZE));

describe('the view', () => {
  it('fits a box so that it fills the screen one way, less the margin', () => {
    fc.assert(
      fc.property(views, (view) => {
        const shares = [0, 1, 2, 3, 4, 5, 6, 7].map((bits) => {
          const [x, y, z] = [0, 1, 2].map(
            (axis) => (bits & (1 << axis) ? BOUNDS.max : BOUNDS.min)[axis],
          );
          const pixel = new Lens(view, SIZE).project([x, y, z])!;
          return Math.max(
            Math.abs((2 * pixel.x) / SIZE.width - 1),
            Math.abs((2 * pixel.y) / SIZE.height - 1),
          );
        });
        expect(Math.max(...shares)).toBeCloseTo(0.8, 6);
      }),
      RUNS,
    );
  });

  it('keeps the point under the pointer there while orbiting, zooming and panning', () => {
    fc.assert(
      fc.property(views, angle(2), angle(2), (view, azimuth, elevation) => {
        const lens = new Lens(view, SIZE);
        const { x, y } = lens.project(INSIDE)!;
        const moves = [
          [orbited(view, INSIDE, { azimuth, elevation }), x, y],
          [zoomed(view, INSIDE, 0.3), x, y],
          [panned(lens, INSIDE, { x: 40, y: -25 }), x + 40, y - 25],
        ] as const;
        for (const [moved, wantedX, wantedY] of moves) {
          const pixel = new Lens(moved, SIZE).project(INSIDE)!;
          expect(Math.hypot(pixel.x - wantedX, pixel.y - wantedY)).toBeLessThan(1e-5);
        }
      }),
      RUNS,
    );
  });
});

it('shares a view as a camera, also from straight above and far from the origin', () => {
  for (const direction of Object.values(STANDARD_VIEWS)) {
    const view: View = { ...INITIAL_VIEW, ...direction, azimuth: 2, target: [5e6, 4e6, 100] };
    const taken = viewFrom(cameraOf(view), INITIAL_VIEW);
    for (const part of ['azimuth', 'elevation', 'distance'] as const)
      expect(taken[part]).toBeCloseTo(view[part], 3);
    expect(taken.target).toEqual(view.target);
  }
  expect(viewFrom({ position: [1, 1, 1], target: [1, 1, 1] }, INITIAL_VIEW)).toBe(INITIAL_VIEW);
});
