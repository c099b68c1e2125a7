import { describe, expect, it } from 'vitest';
import { longOutline, Outline } from '../testing/logs';
import { filterVersions } from './event-filter';
import { LogCensus } from './log-census';
import { Standings } from './standings';

const listed = ({ events, log, head }: Outline, filter: object) => [
  ...filterVersions(events, filter, new Standings(log, head)),
];

describe('filtering the timeline', () => {
  it('counts what a merge brought in as part of the branch, but not what it left out', () => {
    const outline = new Outline().add().on('side').add().add().on('main').add();
    expect(listed(outline, { isBranchOnly: true })).toEqual([4, 1]);
    expect(listed(outline.merge('side', [3]), { isBranchOnly: true })).toEqual([5, 4, 3, 1]);
    expect(listed(outline.on('side'), { isBranchOnly: true })).toEqual([3, 2, 1]);
    expect(listed(outline, {})).toEqual([5, 4, 3, 2, 1]);
  });

  it('combines author, type and body over 100,000 events', () => {
    const outline = longOutline(100_000);
    // By construction these are the multiples of 7, 3 and 11, less the merges.
    const multiples = Array.from({ length: 432 }, (_, i) => 231 * (432 - i));
    expect(listed(outline, { author: 'u0', type: 't0', body: 'b0' })).toEqual(
      multiples.filter((version) => version % 500 !== 200),
    );
    expect(listed(outline, { isBranchOnly: true })).toHaveLength(100_000 - 200 * 50);
    const { authors, types, bodies } = new LogCensus().extend(outline.events);
    expect([authors.size, types.size, bodies.size]).toEqual([8, 4, 11]);
  });
});
