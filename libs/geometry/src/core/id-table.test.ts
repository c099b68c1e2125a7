import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { IdTable } from './id-table';
import { consecutive } from './sorted';
import { changedRowCount, diffTables } from './table-diff';
import { TableDraft } from './table-draft';

const run = fc.record({ first: fc.nat(4000), count: fc.nat(700), value: fc.option(fc.nat(3)) });

describe('IdTable', () => {
  it('agrees with a map, with its own diff, and with the digest of a table built afresh', () => {
    fc.assert(
      fc.property(fc.array(fc.array(run, { maxLength: 4 }), { maxLength: 6 }), (edits) => {
        let table = IdTable.empty(1);
        const map = new Map<number, number>();
        for (const runs of edits) {
          const draft = new TableDraft(1);
          for (const { first, count, value } of runs) {
            for (const id of consecutive(first, count)) {
              if (value === null) {
                draft.remove(id);
                map.delete(id);
              } else {
                draft.set(id, [value]);
                map.set(id, value);
              }
            }
          }
          const before = table;
          table = table.apply(draft.toChange());
          const ids = Float64Array.from(map.keys()).sort();
          const fresh = IdTable.of(
            1,
            ids,
            ids.map((id) => map.get(id)!),
          );
          const text = (subject: IdTable) => Object.values(subject.toRows()).join(';');
          expect(text(table)).toBe(text(fresh));
          expect(table.size).toBe(map.size);
          expect(table.digest()).toEqual(fresh.digest());
          expect(changedRowCount(diffTables(table, fresh))).toBe(0);
          expect(text(before.apply(diffTables(before, table)))).toBe(text(table));
          expect(text(table.apply(diffTables(table, before)))).toBe(text(before));
          for (let id = 0; id < 4700; id += 97) expect(table.get(id)?.[0]).toBe(map.get(id));
        }
      }),
      { seed: 1, numRuns: 40 },
    );
  });

  it('shares every chunk that an edit leaves alone', () => {
    const table = IdTable.of(0, consecutive(0, 100_000));
    const draft = new TableDraft(0);
    draft.remove(50_000);
    const shared = new Set(table.chunks);
    expect(table.apply(draft.toChange()).chunks.filter((chunk) => !shared.has(chunk))).toHaveLength(
      1,
    );
  });

  it('tells apart rows that swap their values, but not 0 from -0', () => {
    const digestOf = (...values: number[]) =>
      IdTable.of(1, consecutive(1, 2), Float64Array.from(values)).digest();
    expect(digestOf(1, 2)).not.toEqual(digestOf(2, 1));
    expect(digestOf(-0, 2)).toEqual(digestOf(0, 2));
  });

  it('refuses ids that do not ascend', () => {
    expect(() => IdTable.of(0, Float64Array.of(2, 1))).toThrow('ascend');
  });
});
