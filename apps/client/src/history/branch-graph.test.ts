import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { longOutline, Outline } from '../testing/logs';
import { BranchGraph } from './branch-graph';

function rowsOf({ events }: Outline, graph = new BranchGraph().extend(events)) {
  return events.map(({ version }) => graph.rowAt(events, version));
}

/** Whether a line that leaves one node downwards arrives at another. */
function leadsTo(rows: ReturnType<typeof rowsOf>, from: number, to: number) {
  const lanesBelow = (version: number) =>
    rows[version - 1].strokes
      .filter(({ part, from: lane }) => part !== 'above' && lane === rows[version - 1].lane)
      .map((stroke) => stroke.to);
  return lanesBelow(from).some((lane) => {
    const passes = ({ strokes }: (typeof rows)[number]) =>
      strokes.some((stroke) => stroke.part === 'through' && stroke.from === lane);
    const end = rows[to - 1];
    return (
      rows.slice(to, from - 1).every(passes) &&
      end.strokes.some((one) => one.part !== 'below' && one.from === lane && one.to === end.lane)
    );
  });
}

describe('the branch graph', () => {
  it('draws a fork and its merge', () => {
    const outline = new Outline().add().on('side').add().on('main').add().merge('side');
    const drawn = rowsOf(outline).map(({ lane, strokes }) =>
      [lane, ...strokes.map(({ part, from, to }) => `${part} ${from}-${to}`)].join(', '),
    );
    expect(drawn.reverse()).toEqual([
      '0, below 0-0, below 0-1',
      '0, through 0-0, through 1-1',
      '1, through 0-0, through 1-1',
      '0, above 0-0, above 1-0',
    ]);
  });

  it('joins every event to its parent and to what it merged, and no lane holds two branches', () => {
    const step = fc.tuple(fc.nat(5), fc.nat(), fc.option(fc.nat(5), { freq: 2 }));
    fc.assert(
      fc.property(fc.array(step, { maxLength: 40, size: 'max' }), (steps) => {
        const nameOf = (branch: number) => (branch ? `b${branch}` : 'main');
        const outline = new Outline();
        const growing = new BranchGraph();
        for (const [branch, base, source] of steps) {
          outline.on(nameOf(branch), base % (outline.log.latest + 1));
          const merged = source === null ? 0 : (outline.heads.get(nameOf(source)) ?? 0);
          if (merged && source !== branch) outline.merge(nameOf(source!));
          else outline.add();
          growing.extend(outline.events);
        }
        const rows = rowsOf(outline);
        expect(rowsOf(outline, growing)).toEqual(rows);
        for (const { version, parentVersion, mergedVersion } of outline.events) {
          for (const earlier of [parentVersion, mergedVersion])
            if (earlier) expect(leadsTo(rows, version, earlier)).toBe(true);
          const { strokes, lane, order } = rows[version - 1];
          const owners = new Map([[lane, order]]);
          for (const stroke of strokes) {
            const own = stroke.part === 'below' ? stroke.to : stroke.from;
            expect(owners.get(own) ?? stroke.order).toBe(stroke.order);
            owners.set(own, stroke.order);
          }
        }
      }),
      { seed: 3, numRuns: 200 },
    );
  });

  it('reuses a lane for 200 branches in 100,000 events, and reads only what is new', () => {
    const outline = longOutline(100_000);
    const graph = new BranchGraph().extend(outline.events);
    expect(graph.lanes).toBe(2);
    expect(graph.rowAt(outline.events, 99_650)).toMatchObject({ lane: 1, order: 200 });

    let reads = 0;
    const watched = new Proxy(outline.add().events, {
      get: (events, key) => {
        if (key !== 'length') reads++;
        return Reflect.get(events, key);
      },
    });
    expect(graph.extend(watched).rowAt(watched, 100_001).strokes).toHaveLength(1);
    expect(reads).toBe(2);
  });
});
