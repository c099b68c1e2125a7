import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { bytesOf } from '../testing/files';
import { TextScanner } from './text-scanner';

const read = (text: string) => new TextScanner(bytesOf(text)).number();

describe('TextScanner.number', () => {
  it('rounds exactly as the engine does', () => {
    const digits = fc.stringMatching(/^\d{1,22}$/);
    const exponent = fc.option(fc.integer({ min: -330, max: 310 }));
    const small = fc.option(fc.integer({ min: -25, max: 25 }));
    fc.assert(
      fc.property(
        digits,
        fc.nat(22),
        fc.oneof(exponent, small),
        fc.boolean(),
        (all, cut, power, minus) => {
          const text = `${minus ? '-' : '+'}${all.slice(0, cut)}.${all.slice(cut)}${power === null ? '' : `E${power}`}`;
          expect(read(text)).toBe(Number(text));
        },
      ),
      { seed: 1, numRuns: 10_000 },
    );
    expect(read('9007199254740993')).toBe(9007199254740992);
    expect(read('0.9007199254740993')).toBe(Number('0.9007199254740993'));
  });

  it.each([
    ['1.5D+02', 150],
    ['-1.#IND00', NaN],
    ['1.#INF', Infinity],
    ['nan', NaN],
    ['2#remark', 2],
  ])('reads %s', (text, value) => expect(read(text)).toBe(value));

  it.each(['.', '-', '1e', '1e+', '1.2.3', '0x10', '1,5', '12mm', '1-2'])('refuses %s', (text) => {
    expect(() => read(`${text} 0`)).toThrow(`"${text}"`);
  });
});
