import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { quotientToNumber, rationalOf } from './rational';

describe('rationals', () => {
  it('read a number as its decimal', () => {
    expect(rationalOf(0.1)).toEqual({ numerator: 1n, denominator: 10n });
    expect(rationalOf(-2.5e-7)).toEqual({ numerator: -1n, denominator: 4_000_000n });
    expect(rationalOf(1e21)).toEqual({ numerator: 10n ** 21n, denominator: 1n });
  });

  it('give every float back', () => {
    fc.assert(
      fc.property(fc.double({ min: -1e30, max: 1e30, noNaN: true }), (value) => {
        const { numerator, denominator } = rationalOf(value);
        return quotientToNumber(numerator, denominator) === value || Math.abs(value) < 1e-307;
      }),
      { seed: 4, numRuns: 2000 },
    );
  });

  it('divide as floats do, however large the terms', () => {
    fc.assert(
      fc.property(fc.integer(), fc.integer({ min: 1 }), (a, b) => {
        const huge = 7n ** 600n;
        return quotientToNumber(BigInt(a) * huge, BigInt(b) * huge) === a / b;
      }),
      { seed: 5 },
    );
  });
});
