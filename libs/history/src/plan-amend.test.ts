import { factsOf } from '@cohedra/geometry';
import { describe, expect, it } from 'vitest';
import { planRewrite } from './decide-rewrite';
import { AMEND } from './event';
import { amendmentContext } from './plan-amend';
import {
  chimney,
  dormer,
  geometryOf,
  logWithBlock,
  logWithHouse,
  MemoryLog,
  near,
} from './testing/memory-log';

async function filletedBlock(rings: number, log?: MemoryLog) {
  log ??= await logWithBlock();
  await log.run('Ada', 'edge.fillet', { ...near(5, 0, 10), rings });
  await log.run('Ben', 'vertex.remove', near(5, 8, 0));
  await log.run('Ben', 'vertex.remove', { tolerance: 0.02 });
  return log;
}

describe('amending', () => {
  it('gives what the other parameters would have given, and can be undone', async () => {
    const log = await filletedBlock(1);
    const { report } = await log.amend('Cy', 2, { rings: 3 });
    expect(report.figures).toMatchObject({ runAgain: 2 });
    expect(report.notes).toEqual(["Ran Ben's vertex.remove (version 4) again."]);
    expect(geometryOf(log.model)).toEqual(geometryOf((await filletedBlock(3)).model));
    expect((await amendmentContext(log, log.head, 2)).params).toMatchObject({ rings: 3 });
    expect((await log.own('Cy', 'undo')).hash).toBe(log.events[3].hash);
    expect((await log.own('Cy', 'redo')).hash).toBe(log.events[4].hash);
  });

  it('keeps the id of a superstructure for the work that names it', async () => {
    const log = await logWithHouse();
    await log.run('Ada', 'superstructure.insert', dormer);
    await log.run('Ben', 'superstructure.insert', chimney);
    await log.run('Ben', 'superstructure.change', { at: [{ id: 's2.0' }], heights: [0, 2] });
    await log.amend('Ada', 2, { width: 3 });
    expect(log.bodies[0].volume).toBeCloseTo(400 + 6 + 3, 10);
  });

  it('keeps references to elements that only moved', async () => {
    const log = await filletedBlock(2);
    await log.amend('Ada', 1, { size: [20, 12, 10] });
    expect(log.bodies[0].bounds?.max).toEqual([20, 12, 10]);
    expect(log.bodies[0].volume).toBeLessThan(2400 - 30);
  });

  it('finds replaced elements again by where they were', async () => {
    const log = await logWithBlock();
    await log.run('Ben', 'vertex.remove', near(2, 2, 10));
    await log.run('Ben', 'edge.fillet', { ...near(5.5, 10, 0), rings: 1 });
    await log.amend('Ada', 1, { divisions: 30 });
    const direct = new MemoryLog();
    await direct.run('Ada', 'body.box', { size: [10, 10, 10], divisions: 30 });
    await direct.run('Ben', 'vertex.remove', near(2, 2, 10));
    await direct.run('Ben', 'edge.fillet', { ...near(5.5, 10, 0), rings: 1 });
    expect(geometryOf(log.model)).toEqual(geometryOf(direct.model));
  });

  it('guesses no element, and takes one that is picked again', async () => {
    const log = await logWithBlock();
    await log.run('Ben', 'vertex.remove', near(3, 3, 10));
    await log.run('Ben', 'edge.fillet', { ...near(5.5, 10, 0), rings: 1 });
    const failuresWith = async (divisions: number) => {
      const { failures } = await planRewrite(log, 3, {
        type: AMEND,
        params: { version: 1, params: { divisions } },
      });
      return failures.map(({ key, refusal, before }) => [
        key,
        refusal.code,
        factsOf([...before.bodies.values()][0]).vertices,
      ]);
    };
    expect(await failuresWith(5)).toEqual([[2, 'reference-lost', 152]]);
    expect(await failuresWith(20)).toEqual([[3, 'reference-ambiguous', 2401]]);
    await log.amend(
      'Ada',
      1,
      { divisions: 5 },
      { repicks: [{ version: 2, params: near(4, 4, 10) }] },
    );
    expect(log.bodies[0].vertices).toBe(151);
    expect((await log.own('Ada', 'undo')).hash).toBe(log.events[2].hash);
  });

  it('is refused as the operation would be, and for what is no operation in effect', async () => {
    const log = await filletedBlock(1);
    await expect(log.amend('Ada', 2, { rings: 0 })).rejects.toMatchObject({
      code: 'invalid-parameters',
    });
    await expect(log.amend('Ada', 2, { at: [null, 3] })).rejects.toMatchObject({
      code: 'invalid-parameters',
    });
    await log.undo('Ada', 3);
    await expect(log.amend('Ada', 3, {})).rejects.toMatchObject({ code: 'already-undone' });
    await expect(log.amend('Ada', 5, {})).rejects.toMatchObject({ code: 'not-amendable' });
  });
});

describe('restoring', () => {
  it('gives any version back, after which its operations can still be undone', async () => {
    const log = await filletedBlock(1);
    await log.amend('Ada', 2, { rings: 2 });
    expect((await log.restore('Ben', 3)).hash).toBe(log.events[2].hash);
    await log.undo('Ben', 2);
    expect(log.bodies[0]).toMatchObject({ volume: 1000, vertices: 601 });
    await log.restore('Ben', 0);
    expect(log.bodies).toEqual([]);
    expect((await log.own('Ben', 'undo')).hash).toBe(log.events[6].hash);
    expect((await log.on('side', 1).restore('Cy', 5)).hash).toBe(log.events[4].hash);
  });
});
