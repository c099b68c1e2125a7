import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { gzipSync } from 'node:zlib';
import { applyPatch, decodePatch, EMPTY_MODEL, encodePatch, hashModel } from '@cohedra/geometry';
import { AMEND, MERGE } from '@cohedra/history';
import type { RewriteSpec } from '@cohedra/protocol';
import type { ModelApi } from '@cohedra/sdk';
import { beforeAll, describe, expect, it } from 'vitest';
import { query } from '../support/server';
import {
  checksumsOf,
  lengthen,
  type Records,
  recordsOf,
  repack,
  sha256,
  tar,
  untar,
} from './testing/archives';
import { hold } from './testing/locks';
import {
  expectVerified,
  FINE_BOX,
  newModel,
  PATIENTLY,
  type Person,
  problemOf,
  run,
  send,
  TETRAHEDRON,
  useServer,
} from './testing/requests';
import { connect, descriptionOf, edit } from './testing/sockets';

const [home, away] = [await useServer(), await useServer()];
let ada: Person, bob: Person, eve: Person;
let original: ModelApi;
let archive: Uint8Array<ArrayBuffer>;

const rewrite = (model: ModelApi, spec: RewriteSpec, branch?: string) =>
  model.rewrite({ ...spec, commandId: randomUUID(), branch });
const near = (...point: number[]) => ({ body: 'Block', at: [{ near: point }] });
const eventsOf = async (model: ModelApi) => (await model.events()).events;
const importAway = async (bytes: Uint8Array) =>
  eve.client.model((await eve.client.importArchive(bytes)).id);

beforeAll(async () => {
  [ada, bob, eve] = [
    await home.register('Ada'),
    await home.register('Bob'),
    await away.register('Eve'),
  ];
  original = await newModel(ada, { editor: bob });
  const bobs = bob.client.model(original.id);
  const onStudy = (type: string, params: object) =>
    bobs.run({ commandId: `${type}\0"`, branch: 'étude "1"', type, params: { ...params } });
  await original.rename('Bracket / 2');
  await original.upload(TETRAHEDRON, { name: 'part.obj' });
  await run(original, 'body.box', { name: 'Block', size: [10, 10, 10], divisions: 10 });
  await original.createBranch({ name: 'étude "1"' });
  await run(original, 'edge.fillet', { ...near(5, 0, 10), rings: 1 });
  await onStudy('vertex.remove', near(5, 5, 0));
  await rewrite(original, { type: MERGE, params: { version: 4 } });
  await rewrite(bobs, { type: AMEND, params: { version: 3, params: { rings: 2 } } });
  await onStudy('body.box', FINE_BOX);
  await original.createBranch({ name: 'unused', version: 3 });
  await bobs.nameVersion({ name: 'For review', version: 5 });
  const { id } = await bobs.comment({
    ...{ text: 'Too sharp?', version: 2, pin: { body: 'Block', point: [5.3, 0.1, 10] } },
    camera: { position: [1, 2, 30], target: [5, 5, 5] },
  });
  await original.comment({ text: 'Rounded.', thread: id });
  await original.changeComment(id, { resolved: true });
  archive = await original.archive();
});

/** All that a member can read, with authors by name alone. */
async function contentsOf(model: ModelApi) {
  const events = await eventsOf(model);
  const contents = {
    ...{ events, name: (await model.get()).name, branches: await model.branches() },
    ...{ names: await model.names(), comments: await model.comments(), pins: await model.pins() },
    versions: await Promise.all(events.map(({ version }) => model.version(version))),
  };
  return JSON.parse(
    JSON.stringify(contents, (key, value) =>
      key === 'author' || key === 'resolvedBy' ? value?.name : value,
    ),
  );
}

describe('an archive', () => {
  it('is a tar of checked files, without emails', async () => {
    const files = untar(archive);
    const { manifest, blobs, events } = recordsOf(files);
    expect([...files.keys()]).toEqual([
      'manifest.json',
      'notes.json',
      ...blobs.keys(),
      'events/000001.jsonl',
      'SHA256SUMS',
    ]);
    expect(String(files.get('SHA256SUMS'))).toBe(checksumsOf(files));
    for (const [name, bytes] of blobs) expect(name).toBe(`blobs/${sha256(bytes)}`);
    expect(blobs.get(`blobs/${events[0].file}`)).toEqual(Buffer.from(TETRAHEDRON));
    expect(blobs.has(`blobs/${events[6].patch.blob}`)).toBe(true);
    expect(manifest).toMatchObject({ format: 'cohedra-archive', formatVersion: 1, events: 7 });
    expect(Buffer.concat([...files.values()]).includes('example.test')).toBe(false);
    const { headers } = await send(home, `GET /models/${original.id}/archive`, {
      token: bob.token,
    });
    expect(headers.get('content-disposition')).toMatch(
      /^attachment; filename="?Bracket-2\.cohedra"?$/,
    );
  });

  it('gives another server the same history, names and comments, and goes back again', async () => {
    const { ask, join } = await connect(home, ada);
    await join(original.id);
    await ask('notes', { modelId: original.id, update: edit((text) => text.insert(0, 'Steel 𝛑')) });
    const { status, body } = await send(away, 'POST /archives', {
      token: eve.token,
      body: await original.archive(),
    });
    const { version, hash } = await original.get();
    expect([status, body]).toMatchObject([
      201,
      { version, hash, role: 'owner', owner: { name: 'Eve' } },
    ]);
    const copy = eve.client.model(body.id);
    const contents = await contentsOf(original);
    expect(await contentsOf(copy)).toEqual(contents);
    expect(descriptionOf((await (await connect(away, eve)).join(copy.id)).notes)).toBe('Steel 𝛑');
    expect((await copy.events({ body: 'b1.0' })).events).toMatchObject([{ version: 1 }]);
    const back = await ada.client.importArchive(await copy.archive());
    expect(await contentsOf(ada.client.model(back.id))).toEqual(contents);
  });

  it('can be undone, amended, merged and verified like its original', async () => {
    const sibling = ada.client.model((await ada.client.importArchive(archive)).id);
    const work = async (model: ModelApi) => {
      await expectVerified(model, 7);
      const results = [
        await model.undoEvent(6, { commandId: 'undo' }),
        await rewrite(model, {
          type: AMEND,
          params: { version: 2, params: { size: [20, 10, 10] } },
        }),
        await rewrite(model, { type: MERGE, params: { version: 'étude "1"' } }),
      ];
      await expectVerified(model, 10);
      return results.map(({ hash }) => hash);
    };
    const hashes = await work(await importAway(archive));
    expect(hashes[0]).toBe((await original.version(5)).hash);
    expect(await work(sibling)).toEqual(hashes);
    const { volume } = (await sibling.version()).bodies[1];
    expect(volume).toBeGreaterThan(1950);
  });

  it('speaks for no account, even on its own server', async () => {
    const copy = bob.client.model((await bob.client.importArchive(archive)).id);
    const [comments, events] = [await copy.comments(), await eventsOf(copy)];
    const signed = [...events, ...comments, ...(await copy.names())].map(({ author }) => author.id);
    const ids = new Set([...signed, comments[0].resolvedBy!.id]);
    expect(ids.size).toBe(2);
    const accounts = 'SELECT email, password_hash FROM account WHERE id = ANY ($1)';
    expect(await query(home.databaseUrl, accounts, [[...ids]])).toEqual(
      Array(2).fill({ email: null, password_hash: null }),
    );
    expect((await problemOf(copy.changeComment(comments[0].id, { text: 'x' }))).code).toBe(
      'forbidden',
    );
    expect(await copy.members()).toMatchObject([{ id: bob.account.id, role: 'owner' }]);
  });

  it('may be of an empty model', async () => {
    const empty = await newModel(ada);
    expect(await contentsOf(await importAway(await empty.archive()))).toEqual(
      await contentsOf(empty),
    );
  });

  it('comes in parts when it is long, and gets snapshots', async () => {
    const model = await newModel(ada);
    await run(model, 'body.box', { name: 'A' });
    for (const name of 'BA') await run(model, 'body.rename', { name });
    const copy = await importAway(
      repack(await model.archive(), (records) => lengthen(records, 2100)),
    );
    expect((await copy.version()).bodies).toMatchObject([{ name: 'B' }]);
    for (const version of [700, 1500, 2100])
      expect((await copy.replay(version)).patches.length).toBeLessThan(250);
    const files = untar(await copy.archive());
    expect([...files.keys()].filter((name) => name.startsWith('events/'))).toHaveLength(3);
    expect(recordsOf(files).events.map(({ version }) => version)).toEqual(
      Array.from({ length: 2100 }, (_, i) => i + 1),
    );
  });

  it('is not seen until all of it is in', async () => {
    const before = await eve.client.models();
    const lock = await hold(away, 'LOCK TABLE event_body');
    const imported = eve.client.importArchive(archive);
    await lock.whenBlocking();
    expect(await eve.client.models()).toEqual(before);
    await lock.release();
    expect([await imported]).toEqual(
      (await eve.client.models()).filter(({ id }) => !before.some((old) => old.id === id)),
    );
  });

  it('of format 1 opens with its recorded hashes', async () => {
    const bytes = readFileSync(new URL('fixtures/format-1.cohedra', import.meta.url));
    const copy = await importAway(bytes);
    const { events } = recordsOf(untar(bytes));
    expect(events).toHaveLength(6);
    for (const { version, hash } of events) expect((await copy.version(version)).hash).toBe(hash);
    expect((await copy.get()).hash).toBe(
      '924cb769f89af261b32cd1798c6e32e454ab497678ea8c61cda2089054b3963a',
    );
    expect(await copy.pins()).toMatchObject([{ element: 's3.0', exact: true }]);
    expect((await copy.undoEvent(6, { commandId: 'undo' })).hash).toBe(events[4].hash);
  });
});

describe('a bad archive is refused, and leaves nothing', () => {
  const TABLES = ['account', 'model', 'event', 'blob', 'blob_part', 'note_update', 'branch'];
  const count = `SELECT ${TABLES.map((table) => `(SELECT count(*) FROM ${table}) AS ${table}`).join()}`;

  async function expectRefused(bytes: Uint8Array, code: string, cause: string) {
    const before = await query(away.databaseUrl, count);
    const problem = await problemOf(eve.client.importArchive(bytes));
    expect(problem).toMatchObject({
      code,
      status: code === 'too-large' ? 413 : 422,
      detail: expect.stringContaining(cause),
    });
    expect(await query(away.databaseUrl, count)).toEqual(before);
  }

  it('when it is some other file', async () => {
    const other = (name: string) => gzipSync(tar(new Map([[name, Buffer.from('{"name": "x"}')]])));
    for (const bytes of [
      new Uint8Array(),
      TETRAHEDRON,
      gzipSync(TETRAHEDRON),
      other('a.txt'),
      other('manifest.json'),
    ])
      await expectRefused(bytes, 'not-an-archive', 'not a Cohedra archive');
  });

  it('when it is cut short', async () => {
    const files = untar(archive);
    const plain = tar(files);
    files.delete('SHA256SUMS');
    for (const bytes of [
      archive.slice(0, 300),
      archive.slice(0, -1),
      archive.slice(0, archive.length / 2),
      plain.subarray(0, plain.length / 2),
      tar(files),
    ])
      await expectRefused(bytes, 'archive-truncated', 'cut short');
  });

  it('when its sender hangs up', async () => {
    const counts = () => query(away.databaseUrl, count);
    const before = await counts();
    const headers = { authorization: `Bearer ${eve.token}`, 'content-length': archive.length };
    const upload = request(`${away.url}/api/v1/archives`, { method: 'POST', headers });
    upload.on('error', () => undefined).write(archive.subarray(0, -100));
    await expect.poll(counts, PATIENTLY).not.toEqual(before);
    upload.destroy();
    await expect.poll(counts, PATIENTLY).toEqual(before);
  });

  it('when a byte has changed', async () => {
    await expectRefused(archive.with(-5, archive.at(-5)! ^ 1), 'archive-damaged', 'gzip');
    const plain = tar(untar(archive));
    const changed = (text: string) => plain.with(plain.indexOf(text), 0x58);
    await expectRefused(changed('Too sharp'), 'archive-damaged', 'SHA256SUMS');
    await expectRefused(changed('o Tetrahedron'), 'archive-damaged', 'SHA-256 that names it');
  });

  it('when it is newer or too large', async () => {
    const withManifest = (fields: object) =>
      repack(archive, ({ manifest }) => Object.assign(manifest, fields));
    await expectRefused(
      withManifest({ formatVersion: 2, events: {} }),
      'archive-too-new',
      'format 2',
    );
    await expectRefused(
      repack(archive, ({ events }) => (events[2].type = 'edge.melt')),
      'archive-too-new',
      'edge.melt',
    );
    await expectRefused(withManifest({ events: 1_000_001 }), 'too-large', '1,000,000 events');
    await expectRefused(
      gzipSync(withManifest({ more: ' '.repeat(2 ** 25) })),
      'too-large',
      'manifest.json',
    );
  });

  /** A face with a corner that does not exist, under the hash that this gives. */
  function breakMesh({ events: [event] }: Records) {
    const patch = decodePatch(Buffer.from(event.patch.base64, 'base64'));
    const { shape } = patch.changed[0];
    if (shape?.kind === 'mesh') new Map(shape.tables).get('face')!.values[0] += 99;
    event.patch.base64 = Buffer.from(encodePatch(patch)).toString('base64');
    event.hash = hashModel(applyPatch(EMPTY_MODEL, patch, 1));
  }

  it.each<[string, (records: Records) => unknown]>([
    ['"report.summary" is wrong', ({ events }) => (events[1].report.summary = 1)],
    ['in the future', ({ events }) => (events[6].createdAt = '2999-01-01T00:00:00.000Z')],
    [
      'older than the one before',
      ({ events }) => (events[6].createdAt = '2001-01-01T00:00:00.000Z'),
    ],
    ['stands where 3 belongs', ({ events }) => events.splice(2, 1)],
    ['not before it', ({ events }) => (events[4].mergedVersion = 5)],
    ['does not follow the head', ({ events }) => (events[4].parentVersion = 2)],
    ['does not have the fields', ({ events }) => (events[5].rewrite = null)],
    ['rewrites versions', ({ events }) => (events[5].rewrite.off = [[1, 9_000_000]])],
    ['an author who is not', ({ events }) => (events[0].author = eve.account.id)],
    ['one command id', ({ events }) => (events[1].commandId = events[0].commandId)],
    [
      'the head of "unused"',
      ({ manifest }) =>
        (manifest.branches.find(({ name }: { name: string }) => name === 'unused').hash =
          '0'.repeat(64)),
    ],
    ['"main" twice', ({ manifest }) => (manifest.names[0].name = 'main')],
    ['a version or a thread', ({ notes }) => notes.comments.shift()],
    ['names someone', ({ notes }) => (notes.comments[0].author = eve.account.id)],
    ['lacks the blob', ({ blobs }) => blobs.clear()],
    [
      'version 4 does not give its recorded hash',
      ({ events }) => (events[3].hash = events[0].hash),
    ],
    ['patch of version 4 cannot be used', ({ events }) => (events[3].patch = { base64: 'AAAA' })],
    ['trace of version 6 cannot be used', ({ events }) => (events[5].trace = { base64: '' })],
    ['trace of version 4', ({ events }) => (events[3].trace = events[2].trace)],
    ['a corner that does not exist', breakMesh],
  ])('when its records are wrong: %s', async (cause, change) => {
    await expectRefused(repack(archive, change), 'archive-damaged', cause);
  });
});
