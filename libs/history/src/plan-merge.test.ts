import { describe, expect, it } from 'vitest';
import { planRewrite } from './decide-rewrite';
import {
  chimney,
  dormer,
  geometryOf,
  logWithBlock,
  logWithHouse,
  type MemoryLog,
  near,
} from './testing/memory-log';

const planOf = (log: MemoryLog, options = {}) =>
  planRewrite(log, log.head, log.mergeCommand('side', options));
const choosing = (conflict: number, side: string) => ({ choices: [{ conflict, side }] });

async function rivalFillets() {
  const log = await logWithBlock();
  await log.on('side').run('Ben', 'edge.fillet', { ...near(5, 0, 10), rings: 3 });
  await log.run('Ben', 'vertex.remove', near(5, 8, 0));
  await log.on('main').run('Ada', 'edge.fillet', { ...near(5, 0, 10), rings: 1 });
  await log.run('Ada', 'vertex.remove', near(5, 10, 5));
  return log;
}

describe('merging', () => {
  it('joins independent edits of one body without running them, in either direction', async () => {
    const log = await logWithBlock();
    await log.on('side').run('Ben', 'edge.fillet', { ...near(5, 0, 10), rings: 2 });
    await log.run('Ben', 'body.rename', { name: 'part' });
    await log.on('main').run('Ada', 'vertex.remove', near(5, 8, 0));
    await log.on('before');
    const merged = await log.on('main').merge('Ada', 'side');
    expect(merged).toMatchObject({
      mergedVersion: 3,
      report: { figures: { added: 2, runAgain: 0 } },
    });
    expect(log.bodies[0]).toMatchObject({ name: 'part', vertices: 601 });
    expect((await log.on('side').merge('Ben', 'before')).hash).toBe(merged.hash);
  });

  it('names a conflict, and is refused until a side is chosen', async () => {
    const log = await rivalFillets();
    const { conflicts } = await planOf(log);
    expect(conflicts).toMatchObject([
      { id: 2, ours: [4], theirs: [2], body: 'b1.0', choice: null },
    ]);
    expect(conflicts[0].bounds?.max[1]).toBeLessThan(5);
    await expect(log.merge('Ada', 'side')).rejects.toMatchObject({
      code: 'merge-conflict',
      event: { version: 4 },
    });
  });

  it.each([
    ['ours', 4],
    ['theirs', 2],
  ])('takes the side "%s" and the independent work of both', async (side, like) => {
    const log = await rivalFillets();
    await log.merge('Ada', 'side', choosing(2, side));
    const [merged] = log.bodies;
    expect(merged.vertices).toBe(600);
    expect(merged.volume).toBeCloseTo(log.on('chosen', like).bodies[0].volume!, 9);
    expect((await log.on('main').own('Ada', 'undo')).hash).toBe(log.events[4].hash);
  });

  it('runs their work on ours when both are wanted', async () => {
    const log = await logWithBlock();
    await log.on('side').run('Ben', 'vertex.remove', near(5, 8, 0));
    await log.on('main').run('Ada', 'body.transform', { translation: [5, 0, 0] });
    await log.merge('Ada', 'side', choosing(2, 'both'));
    expect(log.bodies[0]).toMatchObject({ vertices: 601, bounds: { min: [5, 0, 0] } });
  });

  it('sees a conflict between superstructures only where they collide', async () => {
    const log = await logWithHouse();
    await log.on('side').run('Ben', 'superstructure.insert', chimney);
    await log.run('Ben', 'superstructure.insert', { ...chimney, center: [7, 2] });
    await log.on('main').run('Ada', 'superstructure.insert', dormer);
    await log.run('Ada', 'superstructure.insert', { ...dormer, center: [7, 6] });
    expect((await planOf(log)).conflicts).toMatchObject([{ ours: [4], theirs: [3] }]);
    await log.merge('Ada', 'side', choosing(3, 'theirs'));
    expect(log.bodies[0].volume).toBeCloseTo(400 + 3 + 2.5 + 7 / 3, 10);
  });

  it('brings in an undo and an amendment, and sets rival amendments against each other', async () => {
    const log = await logWithHouse();
    await log.run('Ada', 'superstructure.insert', dormer);
    await log.run('Ada', 'superstructure.insert', chimney);
    await log.on('side').amend('Ben', 2, { width: 4 });
    await log.undo('Ben', 3);
    await log.on('main').amend('Ada', 2, { width: 3 });
    expect((await planOf(log)).conflicts).toMatchObject([{ ours: [2], theirs: [2] }]);
    await log.merge('Ada', 'side', choosing(2, 'theirs'));
    expect(log.hash).toBe(log.events[4].hash);
  });

  it('sets a deletion against an edit', async () => {
    const log = await logWithBlock();
    await log.on('side').run('Ben', 'body.delete');
    await log.on('main').run('Ada', 'vertex.remove', near(5, 8, 0));
    expect((await planOf(log)).conflicts).toMatchObject([{ ours: [3], theirs: [2] }]);
    expect((await planOf(log, choosing(2, 'theirs'))).model.bodies.size).toBe(0);
  });

  it('brings in only what is new the second time, and lets a merged operation be undone', async () => {
    const log = await rivalFillets();
    await log.merge('Ada', 'side', choosing(2, 'ours'));
    await expect(log.merge('Ada', 'side')).rejects.toMatchObject({ code: 'nothing-to-merge' });
    await log.on('side').run('Ben', 'vertex.remove', near(2, 7, 0));
    expect((await log.on('main').merge('Ada', 'side')).report.figures.added).toBe(1);
    await log.undo('Ada', 3);
    expect(log.bodies[0].vertices).toBe(600);
    const main = geometryOf(log.model);
    await log.on('side').merge('Ben', 'main');
    expect(geometryOf(log.model)).toEqual(main);
  });
});
