import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as Y from 'yjs';
import { changeBetween, placeAfter } from './text-change';

describe('editing the shared description', () => {
  it('turns any text into any other, with emoji kept whole', () => {
    const texts = fc.string({ unit: fc.constantFrom('a', 'b', '😀', '😁', '🨀'), maxLength: 6 });
    fc.assert(
      fc.property(texts, texts, fc.nat(12), (before, after, caret) => {
        const text = new Y.Doc().getText();
        text.insert(0, before);
        const { start, removed, inserted } = changeBetween(
          before,
          after,
          Math.min(caret, after.length),
        );
        text.delete(start, removed);
        text.insert(start, inserted);
        expect(text.toJSON()).toBe(after);
      }),
      { seed: 5, numRuns: 500 },
    );
  });

  it('puts a repeated letter where it was typed', () => {
    expect(changeBetween('aaa', 'aaaa', 2)).toEqual({ start: 1, removed: 0, inserted: 'a' });
  });

  it("keeps the caret in its place through a colleague's edit", () => {
    const delta = [{ retain: 2 }, { insert: 'xyz' }, { retain: 1 }, { delete: 4 }];
    expect([1, 2, 3, 5, 9].map((place) => placeAfter(place, delta))).toEqual([1, 2, 6, 6, 8]);
  });
});
