import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ExactSum } from './exact-sum';

function sumOf(terms: number[]) {
  const sum = new ExactSum();
  for (const term of terms) sum.add(term);
  return sum.value();
}

describe('ExactSum', () => {
  it('is the exact sum, rounded once', () => {
    const term = fc
      .tuple(fc.integer(), fc.nat(150))
      .map(([digits, shift]) => BigInt(digits) << BigInt(shift));
    fc.assert(
      fc.property(
        fc.array(term),
        (terms) => sumOf(terms.map(Number)) === Number(terms.reduce((a, b) => a + b, 0n)),
      ),
      { seed: 3, numRuns: 2000 },
    );
  });

  it('breaks a tie by the terms below it', () => {
    expect(sumOf([2 ** 53, 1, 2 ** -100])).toBe(2 ** 53 + 2);
    expect(sumOf([2 ** 53, 1, -(2 ** -100)])).toBe(2 ** 53);
  });
});
