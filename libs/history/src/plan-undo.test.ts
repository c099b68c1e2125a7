import type { Mesh } from '@cohedra/geometry';
import { describe, expect, it } from 'vitest';
import { planRewrite } from './decide-rewrite';
import { UNDO } from './event';
import {
  chimney,
  dormer,
  geometryOf,
  logWithBlock,
  logWithHouse,
  near,
} from './testing/memory-log';
import { undoChoices, undoneVersions } from './undo-state';

describe('undo and redo', () => {
  it('walk back and forth through the same hashes, only ever appending', async () => {
    const log = await logWithBlock();
    await log.run('Ada', 'edge.fillet', { ...near(5, 0, 10), rings: 2 });
    await log.run('Ada', 'vertex.remove', { tolerance: 0.05 });
    await log.run('Ada', 'body.transform', { translation: [1, 2, 3] });
    await log.run('Ada', 'body.rename', { name: 'part' });
    await log.run('Ada', 'body.delete');
    const hashes = log.events.map(({ hash }) => hash);
    for (const hash of hashes.slice(0, -1).reverse())
      expect((await log.own('Ada', 'undo')).hash).toBe(hash);
    await log.own('Ada', 'undo');
    await expect(log.own('Ada', 'undo')).rejects.toMatchObject({ code: 'nothing-to-undo' });
    for (const hash of hashes) expect((await log.own('Ada', 'redo')).hash).toBe(hash);
    await expect(log.own('Ada', 'redo')).rejects.toMatchObject({ code: 'nothing-to-redo' });
    expect(log.head).toBe(18);
  });

  it("keep a colleague's later work on the same body", async () => {
    const log = await logWithBlock();
    await log.run('Ada', 'edge.fillet', { ...near(5, 0, 10), rings: 2 });
    await log.run('Ben', 'vertex.remove', near(5, 8, 0));
    await log.run('Ben', 'body.rename', { name: 'part' });
    expect(await log.own('Ada', 'undo')).toMatchObject({ type: 'history.undo', target: 2 });
    expect(log.bodies[0]).toMatchObject({
      name: 'part',
      vertices: 601,
      closed: true,
      volume: 1000,
    });
  });

  it('read nothing of the events in between when the event is independent of them', async () => {
    const log = await logWithBlock();
    await log.run('Ada', 'vertex.remove', near(2, 2, 10));
    for (let x = 1; x < 9; x++) await log.run('Ben', 'vertex.remove', near(x, 5, 0));
    log.reads = 0;
    await log.undo('Cy', 2);
    await log.redo('Cy', 2);
    expect([log.reads, log.hash]).toEqual([2, log.events[9].hash]);
  });

  it('run again the later work that rests on the event, and only that', async () => {
    const steps = [near(2, 2, 10), near(8, 8, 0), near(3, 2, 10), near(2, 2, 0)];
    const [log, without] = [await logWithBlock(), await logWithBlock()];
    for (const params of steps) await log.run('Ben', 'vertex.remove', params);
    for (const params of steps.slice(1)) await without.run('Ben', 'vertex.remove', params);
    const plan = await planRewrite(log, 5, { type: UNDO, params: { version: 2 } });
    expect([plan.reruns.map(({ rerun }) => rerun.key), plan.failures, log.head]).toEqual([
      [4],
      [],
      5,
    ]);
    expect((await log.undo('Ada', 2)).rewrite).toMatchObject({ off: [[2, 2]], changed: [[4, 4]] });
    expect(geometryOf(log.model)).toEqual(geometryOf(without.model));
    expect((await log.redo('Ada', 2)).hash).toBe(log.events[4].hash);
  });

  it('never give an id to another element, on any branch', async () => {
    const log = await logWithBlock();
    for (const x of [2, 4, 3]) await log.run('Ben', 'vertex.remove', near(x, 2, 10));
    await log.on('side').undo('Ada', 2);
    await log.on('main').undo('Ada', 3);
    const meanings = new Map<number, string>();
    for (const { bodies } of log.models.slice(1)) {
      const { faces } = [...bodies.values()][0].shape as Mesh;
      for (const id of faces.toRows().ids) {
        expect(meanings.get(id) ?? String(faces.get(id))).toBe(String(faces.get(id)));
        meanings.set(id, String(faces.get(id)));
      }
    }
    expect(log.events.flatMap(({ rewrite }) => rewrite?.claims ?? [])).toHaveLength(2);
  });

  it('are refused when later work would fail, unless that is to go too', async () => {
    const log = await logWithBlock();
    await log.run('Ben', 'vertex.remove', near(2, 2, 10));
    await log.run('Cy', 'body.box');
    await expect(log.undo('Ada', 1)).rejects.toMatchObject({
      code: 'later-work-fails',
      event: { version: 2, author: { name: 'Ben' } },
    });
    await log.undo('Ada', 1, { dependents: 'undo' });
    expect(log.bodies.map(({ name }) => name)).toEqual(['Box']);
    expect(undoneVersions(await log.index(), 4)).toEqual(new Set([1, 2]));
    expect((await log.own('Ada', 'redo')).hash).toBe(log.events[2].hash);
  });

  it('convert a house for the chimney when the dormer that converted it goes', async () => {
    const log = await logWithHouse();
    await log.run('Ada', 'body.convert', { to: 'mesh' });
    await log.run('Ada', 'superstructure.insert', dormer);
    await log.run('Ben', 'superstructure.insert', chimney);
    await log.run('Ben', 'superstructure.change', { at: [{ id: 's4.0' }], heights: [8.5] });
    await log.own('Ada', 'undo');
    expect(log.bodies[0].volume).toBeCloseTo(404, 10);
  });

  it('reach only the events of their own branch', async () => {
    const log = await logWithBlock();
    await log.on('side').run('Ada', 'body.box');
    await expect(log.on('main').undo('Ada', 2)).rejects.toMatchObject({ code: 'not-on-branch' });
  });

  it('take one superstructure off a roof and leave the other', async () => {
    const log = await logWithHouse();
    await log.run('Ada', 'superstructure.insert', dormer);
    await log.run('Ben', 'superstructure.insert', chimney);
    await log.own('Ada', 'undo');
    expect(log.bodies[0].volume).toBeCloseTo(403, 10);
    await log.own('Ada', 'redo');
    expect(log.hash).toBe(log.events[2].hash);
  });

  it('do not bring a superstructure back into the place of a newer one', async () => {
    const log = await logWithHouse();
    await log.run('Ada', 'superstructure.insert', dormer);
    await log.own('Ada', 'undo');
    await log.run('Ben', 'superstructure.insert', { ...chimney, center: [7, 2] });
    await expect(log.own('Ada', 'redo')).rejects.toMatchObject({
      code: 'later-work-fails',
      event: { version: 4 },
    });
  });

  it('redo by undoing the undo, and refuse to do either twice', async () => {
    const log = await logWithBlock();
    await log.undo('Ben', 1);
    await expect(log.undo('Ben', 1)).rejects.toMatchObject({ code: 'already-undone' });
    expect(await log.undo('Ada', 2)).toMatchObject({
      type: 'history.redo',
      target: 1,
      hash: log.events[0].hash,
    });
    await expect(log.undo('Ada', 2)).rejects.toMatchObject({ code: 'already-redone' });
    await expect(log.undo('Ada', 4)).rejects.toMatchObject({ code: 'version-not-found' });
  });

  it("offer only one's own operations, and no redo after a new one", async () => {
    const log = await logWithBlock();
    await log.run('Ada', 'body.box');
    await log.run('Ben', 'body.box');
    await log.own('Ada', 'undo');
    expect(undoChoices(await log.index(), log.head, 'Ada')).toEqual({ undo: 1, redo: 2 });
    expect(undoChoices(await log.index(), log.head, 'Ben')).toEqual({ undo: 3, redo: null });
    await log.run('Ada', 'body.box');
    expect(undoChoices(await log.index(), log.head, 'Ada')).toEqual({ undo: 5, redo: null });
  });
});
