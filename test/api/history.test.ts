import { EXPORT_FORMATS } from '@cohedra/formats';
import { hashModel } from '@cohedra/geometry';
import { LogIndex, RESTORE, UNDO, VersionStore } from '@cohedra/history';
import type { ModelApi } from '@cohedra/sdk';
import { beforeAll, describe, expect, it } from 'vitest';
import { query } from '../support/server';
import {
  expectVerified,
  FINE_BOX,
  newModel,
  on,
  PATIENTLY,
  type Person,
  problemOf,
  run,
  send,
  TETRAHEDRON,
  useServer,
} from './testing/requests';
import { openLive } from './testing/sockets';

const server = await useServer();
let ada: Person;

beforeAll(async () => {
  ada = await server.register('Ada');
});

const sql = (model: ModelApi, text: string) => query(server.databaseUrl, text, [model.id]);

async function replayedHash(model: ModelApi, version: number) {
  return hashModel(await new VersionStore((to, held) => model.replay(to, held)).modelAt(version));
}

describe('versions', () => {
  it('are named by number, branch or head', async () => {
    const model = await newModel(ada);
    const first = await model.upload(TETRAHEDRON, { name: 'part.obj' });
    await run(model, 'body.transform', { scale: 2 });
    const volumes = async (name: string | number) =>
      (await model.version(name)).bodies.map(({ volume }) => volume);
    expect(await Promise.all([0, 1, 2, 'main', 'head'].map(volumes))).toEqual([
      [],
      [1],
      [8],
      [8],
      [8],
    ]);
    expect((await model.version(1)).hash).toBe(first.hash);
    for (const name of [3, -1, '1.5', 'trunk', '9'.repeat(30), '\0'])
      expect((await problemOf(model.version(name))).code).toBe('version-not-found');
  });

  it('are exported, whole or one body, in every format', async () => {
    const model = await newModel(ada);
    await model.upload(TETRAHEDRON, { name: 'part.obj' });
    await run(model, 'body.box', { size: [2, 2, 2], corner: [5, 5, 5] });
    const volumeOf = async (version: number, format: string, body?: string) => {
      const { extension } = EXPORT_FORMATS.find(({ id }) => id === format)!;
      const { bytes } = await model.export(version, { format, body });
      const copy = await newModel(ada);
      await copy.upload(bytes, { name: `copy.${extension}` });
      return (await copy.version()).bodies.reduce((sum, { volume }) => sum + volume!, 0);
    };
    for (const { id } of EXPORT_FORMATS) expect(await volumeOf(2, id)).toBeCloseTo(9, 9);
    expect([await volumeOf(1, 'obj'), await volumeOf(2, 'obj', 'Box')]).toEqual([1, 8]);
    expect((await problemOf(model.export(2, { format: 'dwg' }))).code).toBe('unknown-format');
    const missing = model.export(1, { format: 'obj', body: 'Box' });
    expect((await problemOf(missing)).code).toBe('body-not-found');
  });

  it('are exported under a safe name, with what the format lost', async () => {
    const model = await newModel(ada);
    await model.rename('../"Träger"; 100% \ud800');
    const text = `${new TextDecoder().decode(TETRAHEDRON)}l 1 2\n`;
    await model.upload(new TextEncoder().encode(text), { name: 'part.obj' });
    const { headers } = await send(server, `GET /models/${model.id}/versions/head/export`, ada);
    const name = /^attachment; filename="?Tr.ger-100-v1\.obj"?(;|$)/;
    expect(headers.get('content-disposition')).toMatch(name);
    expect((await model.export('head', { format: 'stl' })).notes).not.toEqual([]);
  });
});

describe('events', () => {
  it('come in pages', async () => {
    const model = await newModel(ada);
    for (let i = 0; i < 5; i++) await run(model, 'body.box');
    const page = async (after: number, limit: number) => {
      const { events, next } = await model.events({ after, limit });
      return [events.map(({ version }) => version), next];
    };
    expect(await page(0, 2)).toEqual([[1, 2], 2]);
    expect(await page(3, 2)).toEqual([[4, 5], null]);
    expect(await page(4, 1e9)).toEqual([[5], null]);
    expect(await page(0x7fff_ffff, 2)).toEqual([[], null]);

    await sql(
      model,
      `UPDATE event SET params = params || repeat(' ', 5000000) WHERE model_id = $1`,
    );
    expect(await page(0, 5)).toEqual([[1, 2], 2]);
  });

  it('of a local edit are small, whatever else the model holds', async () => {
    const model = await newModel(ada);
    for (let i = 0; i < 10; i++) await run(model, 'body.box');
    await run(model, 'body.box', FINE_BOX);
    await run(model, 'vertex.remove', { body: 'Fine', at: [{ near: [0.5, 0.5, 0] }] });
    const [event] = (await model.events({ after: 11 })).events;
    const [patch] = (await model.replay(12, [11])).patches;
    expect(JSON.stringify(event).length + patch.bytes.length).toBeLessThan(2000);
    const [{ trace }] = await sql(
      model,
      'SELECT trace FROM event WHERE model_id = $1 AND version = 12',
    );
    expect(trace.length).toBeLessThan(2000);
  });

  it('that were altered are found by verify', async () => {
    const model = await newModel(ada);
    await run(model, 'body.box');
    await run(model, 'body.transform', { scale: 2 });
    const alter = `resolved = replace(resolved, '"scale":2', '"scale":3')`;
    await sql(model, `UPDATE event SET ${alter} WHERE model_id = $1`);
    expect((await model.verify()).mismatches).toMatchObject([{ version: 2 }]);
  });

  it('go with their model, and so does all else of it', async () => {
    const model = await newModel(ada);
    await model.upload(TETRAHEDRON, { name: 'part.obj' });
    await run(model, 'body.box', FINE_BOX);
    await model.createBranch({ name: 'idea' });
    await model.nameVersion({ name: 'first' });
    await model.delete();
    for (const table of [
      'event',
      'event_body',
      'blob',
      'branch',
      'branch_body',
      'version_name',
      'member',
    ])
      expect(await sql(model, `SELECT FROM ${table} WHERE model_id = $1`)).toEqual([]);
  });
});

describe('snapshots', () => {
  async function longModel() {
    const model = await newModel(ada);
    await run(model, 'body.box');
    for (let i = 0; i < 109; i++) await run(model, 'body.transform', { translation: [1, 0, 0] });
    const snapshots = () => sql(model, 'SELECT version FROM snapshot WHERE model_id = $1');
    await expect.poll(snapshots, PATIENTLY).toHaveLength(1);
    return { model, snapshots, head: await model.version() };
  }

  it('shorten a replay where they are the cheaper way', async () => {
    const { model, head } = await longModel();
    const { snapshot, patches } = await model.replay(110, [0]);
    expect(snapshot!.version + patches.length).toBe(110);
    expect(await replayedHash(model, 110)).toBe(head.hash);
    expect((await model.replay(50, [0])).snapshot).toBeUndefined();
    expect(await model.replay(110, [110])).toEqual({ start: 110, patches: [] });
    expect((await model.replay(3, [1, 2, 4, 999])).start).toBe(2);

    await sql(model, 'UPDATE snapshot SET size = 1e9 WHERE model_id = $1');
    expect((await model.replay(110, [0])).patches).toHaveLength(110);
    expect((await model.replay(110, [50, 90])).start).toBe(90);
  });

  it('follow the lines of branches, and deleting them all changes no hash on any', async () => {
    const { model } = await longModel();
    await model.createBranch({ name: 'early', version: 60 });
    await model.createBranch({ name: 'late' });
    const [early, late] = [on(model, 'early'), on(model, 'late')];
    for (let i = 0; i < 45; i++) {
      await early.run('body.transform', { translation: [0, 1, 0] });
      if (i % 15 === 0) await late.run('body.box');
    }
    await model.createBranch({ name: 'twig', version: 120 });
    await on(model, 'twig').rewrite(UNDO, { version: 30 });
    await on(model, 'late').rewrite(RESTORE, { version: 'early' });
    const snapshots = () =>
      sql(model, 'SELECT branch FROM snapshot WHERE model_id = $1 ORDER BY version');
    await expect.poll(snapshots, PATIENTLY).toEqual([{ branch: 'main' }, { branch: 'early' }]);

    const { events } = await model.events({ limit: 1000 });
    const index = new LogIndex().append(events);
    const heads = (await model.branches()).map(({ version }) => version);
    const expectReplays = async () => {
      for (const version of [...heads, 60, 111, 112, 140]) {
        const { start, patches } = await model.replay(version);
        expect(index.latestOnLine(start, version)).toBe(start);
        expect(patches).toMatchObject(
          index.line(start, version).map(({ version }) => ({ version })),
        );
        expect(await replayedHash(model, version)).toBe(events[version - 1].hash);
      }
    };
    await expectReplays();
    // Versions 110 and 112 are later, but on other lines.
    expect((await model.replay(159, [55, 110, 112])).start).toBe(55);
    expect((await model.replay(159, [55, 111, 130])).start).toBe(111);
    await sql(model, 'DELETE FROM snapshot WHERE model_id = $1');
    await expectReplays();
    await expectVerified(model, 160);

    await early.run('body.box');
    // Another branch may get one too, if the check after its last commit came after the deletion.
    await expect.poll(snapshots, PATIENTLY).toContainEqual({ branch: 'early' });
  });

  it('can be deleted or damaged without loss, like the summaries of the head', async () => {
    const [deleted, damaged] = await Promise.all([longModel(), longModel()]);
    await sql(deleted.model, 'DELETE FROM snapshot WHERE model_id = $1');
    await sql(
      damaged.model,
      `UPDATE blob_part SET bytes = set_byte(bytes, length(bytes) - 1, 99)
       WHERE blob_id IN (SELECT id FROM blob WHERE model_id = $1)`,
    );
    await query(server.databaseUrl, 'DELETE FROM branch_body');
    await server.stop();
    await server.start();

    for (const { model, head, snapshots } of [deleted, damaged]) {
      expect(await model.version()).toEqual(head);
      expect(await snapshots()).toEqual([]);
      expect(await sql(model, 'SELECT FROM branch_body WHERE model_id = $1')).toHaveLength(1);
      expect(hashModel((await openLive(ada, model.id)).state.model)).toBe(head.hash);
      await expectVerified(model, 110);
    }
  });
});
