import { describe, expect, it } from 'vitest';
import { chimney, dormer, logWithBlock, logWithHouse, near } from './testing/memory-log';
import { undoChoices } from './undo-state';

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

  it('are refused while later work rests on the event, and name that work', async () => {
    const log = await logWithBlock();
    await log.run('Ada', 'vertex.remove', near(2, 2, 10));
    await log.run('Cy', 'vertex.remove', near(8, 8, 0));
    await log.run('Ben', 'vertex.remove', near(3, 2, 10));
    await log.run('Cy', 'vertex.remove', near(2, 2, 0));
    await expect(log.own('Ada', 'undo')).rejects.toMatchObject({
      code: 'undo-blocked',
      event: { version: 4 },
    });
    await expect(log.undo('Ada', 1)).rejects.toMatchObject({
      code: 'undo-blocked',
      event: { version: 2 },
    });
    await log.own('Ben', 'undo');
    await log.own('Ada', 'undo');
    expect(log.bodies[0].vertices).toBe(600);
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
      code: 'undo-blocked',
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
    expect(undoChoices(log.events, 'Ada')).toEqual({ undo: 1, redo: 2 });
    expect(undoChoices(log.events, 'Ben')).toEqual({ undo: 3, redo: null });
    await log.run('Ada', 'body.box');
    expect(undoChoices(log.events, 'Ada')).toEqual({ undo: 5, redo: null });
  });
});
