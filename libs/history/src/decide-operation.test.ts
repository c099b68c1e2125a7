import { hashBody } from '@cohedra/geometry';
import { describe, expect, it } from 'vitest';
import { decideOperation } from './decide-operation';
import { footprintOf, stillHolds } from './independence';
import { logWithBlock, logWithHouse, MemoryLog, near } from './testing/memory-log';

describe('a command sent from an older version', () => {
  it('runs on the head when what it refers to is still there', async () => {
    const log = await logWithBlock();
    await log.run('Ada', 'vertex.remove', near(2, 2, 10));
    await log.run('Ben', 'vertex.remove', near(7, 7, 10), 1);
    expect(log.bodies[0]).toMatchObject({ vertices: 600, closed: true });
  });

  it('means the element and the body that its author saw', async () => {
    const log = await logWithBlock();
    await log.run('Ada', 'body.transform', { translation: [100, 0, 0] });
    await log.run('Ada', 'body.rename', { name: 'moved' });
    await log.run('Ada', 'body.box', { name: 'block' });
    await log.run('Ben', 'vertex.remove', { body: 'block', ...near(7, 7, 10) }, 1);
    expect(log.bodies.map(({ vertices }) => vertices)).toEqual([601, 8]);
  });

  it('is refused, naming the event and author that took its element', async () => {
    const log = await logWithBlock();
    await log.run('Ada', 'vertex.remove', near(2, 2, 10));
    await log.run('Cy', 'vertex.remove', near(8, 8, 0));
    await expect(log.run('Ben', 'vertex.remove', near(2, 2, 10), 1)).rejects.toMatchObject({
      code: 'reference-lost',
      event: { version: 2, author: { name: 'Ada' } },
      message: expect.stringContaining("Ada's vertex.remove (version 2)"),
    });
  });

  it('runs when an undo has brought its element back', async () => {
    const log = await logWithBlock();
    await log.run('Ada', 'vertex.remove', near(2, 2, 10));
    await log.undo('Ada', 2);
    await log.run('Ben', 'vertex.remove', near(2, 2, 10), 1);
    expect(log.bodies[0].vertices).toBe(601);
  });

  it('is refused when its body was deleted', async () => {
    const log = await logWithBlock();
    await log.run('Ada', 'body.delete');
    await expect(log.run('Ben', 'body.rename', { name: 'x' }, 1)).rejects.toMatchObject({
      code: 'reference-lost',
      event: { version: 2 },
    });
  });

  it('follows a triangle to the face that it became, but does not guess among the triangles of a face', async () => {
    const log = await logWithHouse();
    const shift = { offsets: [{ ...near(5, 2, 5), distance: 0.1 }] };
    await log.run('Ada', 'body.convert', { to: 'mesh' });
    await expect(log.run('Ben', 'polyhedron.trihedralize', shift, 1)).rejects.toMatchObject({
      code: 'reference-ambiguous',
      event: { version: 2 },
    });
    await log.run('Ada', 'body.convert', { to: 'polyhedron' });
    const { resolved } = await log.run('Ben', 'polyhedron.trihedralize', shift, 2);
    expect(JSON.stringify(resolved)).toContain('"id":"f3.');
    expect(log.bodies[0].volume).toBeGreaterThan(405);
  });

  it('tells a reference that never existed from a conflict', async () => {
    const log = await logWithBlock();
    await log.run('Ada', 'vertex.remove', near(2, 2, 10));
    await expect(
      log.run('Ben', 'vertex.remove', { at: [{ id: 'v9.9' }] }, 1),
    ).rejects.toMatchObject({ code: 'element-not-found' });
    await expect(log.run('Ben', 'body.delete', {}, 9)).rejects.toMatchObject({
      code: 'version-not-found',
    });
  });
});

describe('stillHolds', () => {
  const stamps = (log: MemoryLog, version: number) =>
    [...log.models[version].bodies.values()].map((body, i) => ({
      id: `b${i + 1}.0`,
      name: body.name,
      hash: hashBody(body),
    }));

  it('lets a decision pass an edit to another body, and only that', async () => {
    const log = await logWithBlock();
    await log.run('Ada', 'body.box', { name: 'other' });
    const decide = async (type: string, params: object) =>
      footprintOf(
        await decideOperation(log, 2, {
          type,
          params: { body: 'block', ...params },
          baseVersion: 2,
        }),
      );
    const [removal, renaming] = [
      await decide('vertex.remove', near(2, 2, 10)),
      await decide('body.rename', { name: 'x' }),
    ];
    await log.run('Ben', 'body.rename', { body: 'other', name: 'x' });
    await log.run('Ben', 'vertex.remove', { body: 'block', ...near(8, 8, 10) });
    expect(stillHolds(removal, stamps(log, 2), stamps(log, 3))).toBe(true);
    expect(stillHolds(renaming, stamps(log, 2), stamps(log, 3))).toBe(false);
    expect(stillHolds(removal, stamps(log, 2), stamps(log, 4))).toBe(false);
  });
});
