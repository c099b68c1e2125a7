import { expect, it } from 'vitest';
import { ReadAhead } from './read-ahead';

const LATEST = 5000;

/** @param most the rows that one read gives, from the end that it was asked for. */
async function costOf(versions: number[], most = Infinity) {
  const cost = { reads: 0, rows: 0 };
  const reader = new ReadAhead(async ({ after, upTo }, order) => {
    const rows = [];
    for (let version = Math.max(1, after + 1); version <= Math.min(upTo, LATEST); version++)
      rows.push({ version });
    const given = (order === 'newest' ? rows.reverse() : rows).slice(0, most);
    cost.reads++;
    cost.rows += given.length;
    return given;
  });
  for (const version of versions) expect(await reader.at(version)).toEqual({ version });
  expect(await reader.at(LATEST + 1)).toBeUndefined();
  return cost;
}

const all = Array.from({ length: LATEST }, (_, i) => i + 1);

it('reads a walk in few batches, in either direction and with gaps', async () => {
  for (const walk of [all, all.toReversed(), all.filter((version) => version % 10 === 0)])
    expect((await costOf(walk)).reads).toBeLessThan(16);
});

it('reads one row for each lone version', async () => {
  expect(await costOf([4000, 10, 2000, 10])).toEqual({ reads: 4, rows: 3 });
});

it('gets by with reads that stop short', async () => {
  for (const walk of [all, all.toReversed()]) expect((await costOf(walk, 3)).rows).toBe(LATEST);
});
