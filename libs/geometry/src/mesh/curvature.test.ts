import { describe, expect, it } from 'vitest';
import type { Vec3 } from '../numerics/vector';
import { curvatureAt } from './curvature';

/** The ring is written as `xyz xyz …`, each digit a coordinate and `-` for -1. */
function measure(ring: string) {
  const points = ring.split(' ').map((text): Vec3 => {
    const [x, y, z] = [...text].map((digit) => (digit === '-' ? -1 : Number(digit)));
    return [x, y, z];
  });
  const { mean, gaussian, absolute } = curvatureAt([0, 0, 0], points);
  return [mean, gaussian, absolute];
}

const near = (...values: number[]) => values.map((value) => expect.closeTo(value, 12));

describe('curvatureAt', () => {
  it.each(['100 001 010', '100 101 001 011 010 110', '700 001 032 020'])(
    'gives a cube corner the same values on any triangulation: %s',
    (ring) => expect(measure(ring)).toEqual(near(1.5, 1, 7)),
  );

  it('measures a straight right-angled crease', () => {
    expect(measure('100 001 -00 010')).toEqual(near(0.75, 0, 2.25));
  });

  it('changes the sign of the mean alone where the corner is concave', () => {
    expect(measure('010 001 100')).toEqual(near(-1.5, 1, 7));
  });

  it('is zero on a plane, and negative Gaussian at a saddle', () => {
    expect(measure('100 010 -00 0-0')).toEqual(near(0, 0, 0));
    expect(measure('101 01- -01 0--')).toEqual(near(0, -0.75, 1.5));
  });

  it('stays finite where faces have no area', () => {
    expect(measure('000 000 000')).toEqual([0, 0, 0]);
    expect(measure('100 200 010 -00 0-0').every(Number.isFinite)).toBe(true);
  });
});
