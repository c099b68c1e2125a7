import { createHash } from 'node:crypto';
import { request } from 'node:http';
import { commandResultSchema, eventPageSchema, versionSummarySchema } from '@cohedra/protocol';
import { beforeAll, describe, expect, it } from 'vitest';
import { query } from '../support/server';
import { stallLargePatches } from './testing/locks';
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
import { connect, openLive } from './testing/sockets';

const server = await useServer();
let ada: Person;
let bob: Person;

beforeAll(async () => {
  [ada, bob] = await Promise.all([server.register('Ada'), server.register('Bob')]);
});

async function pair() {
  const model = await newModel(ada, { editor: bob });
  return { model, bobs: bob.client.model(model.id) };
}

const move = (body: string, x = 1) => ({ body, translation: [x, 0, 0] });

async function start({ token }: Person, modelId: string, commandId: string, params: object) {
  const json = { commandId, type: 'body.transform', params };
  const headers = { prefer: 'wait=0, respond-async' };
  return send(server, `POST /models/${modelId}/operations`, { token, json, headers });
}

describe('a command', () => {
  it('is stored with its intent and its outcome', async () => {
    const { model } = await pair();
    const params = { size: [2, 3, 4] };
    const result = await model.run({ commandId: 'one', baseVersion: 0, type: 'body.box', params });
    expect(commandResultSchema.parse(result)).toMatchObject({ version: 1, created: ['b1.0'] });
    const { hash, report } = result;
    expect(eventPageSchema.parse(await model.events())).toMatchObject({
      next: null,
      events: [{ version: 1, parentVersion: 0, commandId: 'one', type: 'body.box', hash, report }],
    });
    const [event] = (await model.events()).events;
    expect([event.params, event.author]).toEqual([params, { id: ada.account.id, name: 'Ada' }]);
    expect(event.resolved).toMatchObject({ size: [2, 3, 4], divisions: 1 });
    expect(Math.abs(Date.parse(event.createdAt) - Date.now())).toBeLessThan(600_000);
    const bodies = [{ name: 'Box', volume: 24, area: 52, closed: true }];
    expect(versionSummarySchema.parse(await model.version())).toMatchObject({ hash, bodies });
    expect(await model.get()).toMatchObject({ version: 1, hash });
  });

  it('takes effect once, however often and however closely it is sent', async () => {
    const { model } = await pair();
    const box = { commandId: 'box', type: 'body.box', params: {} };
    const answers = await Promise.all(Array.from({ length: 12 }, () => model.run(box)));
    await run(model, 'body.delete');
    for (const answer of [...answers, await model.run(box)]) expect(answer).toEqual(answers[0]);

    const upload = () => model.upload(TETRAHEDRON, { name: 'part.obj', commandId: 'file' });
    const imports = [...(await Promise.all([upload(), upload()])), await upload()];
    const undos = [
      await model.undoOwn('undo', { commandId: 'undo' }),
      await model.undoOwn('undo', { commandId: 'undo' }),
    ];
    expect([...imports, ...undos].map(({ version }) => version)).toEqual([3, 3, 3, 4, 4]);
    await expectVerified(model, 4);
  });

  it('that changes nothing still commits', async () => {
    const { model } = await pair();
    const { hash } = await run(model, 'body.box');
    expect(await run(model, 'body.transform')).toMatchObject({ version: 2, hash });
  });

  it('that is refused leaves no event and no file', async () => {
    const { model } = await pair();
    const refusals = await Promise.all(
      [
        run(model, 'body.melt'),
        run(model, 'body.box', { size: [1, -1, 1] }),
        run(model, 'body.delete'),
        run(model, 'body.box', {}, 5),
        run(model, 'file.import', { name: 'part.obj' }),
        model.undoOwn('undo', { commandId: 'undo' }),
      ].map(problemOf),
    );
    expect(refusals.map(({ status, code }) => `${status} ${code}`)).toEqual([
      '422 unknown-operation',
      '422 invalid-parameters',
      '422 body-not-found',
      '422 version-not-found',
      '422 file-required',
      '422 nothing-to-undo',
    ]);
    for (const bytes of [TETRAHEDRON.subarray(0, -3), new Uint8Array()])
      expect((await problemOf(model.upload(bytes, { name: 'cut.obj' }))).status).toBe(422);
    expect((await model.get()).version).toBe(0);
    const blobs = () =>
      query(server.databaseUrl, 'SELECT FROM blob WHERE model_id = $1', [model.id]);
    await expect.poll(blobs, PATIENTLY).toEqual([]);
  });

  it('from an old version merges if it can, and otherwise names the event in its way', async () => {
    const { model, bobs } = await pair();
    await run(model, 'body.box', { name: 'Plate', divisions: 4 });
    const vertex = (y: number) => ({ at: [{ near: [0.5, y, 1] }] });
    await run(bobs, 'vertex.remove', vertex(0.25), 1);
    expect((await run(model, 'vertex.remove', vertex(0.75), 1)).version).toBe(3);
    const event = {
      version: 2,
      type: 'vertex.remove',
      author: { id: bob.account.id, name: 'Bob' },
    };
    expect(await problemOf(run(model, 'vertex.remove', vertex(0.25), 1))).toMatchObject({
      status: 409,
      code: 'reference-lost',
      event,
      elements: [expect.stringMatching(/^v1\./)],
    });
  });

  it('is one of many at once, and each gets its own version', async () => {
    const { model, bobs } = await pair();
    await run(model, 'body.box', { name: 'Shared' });
    const results = await Promise.all(
      Array.from({ length: 40 }, (_, i) =>
        i % 2 ? run(model, 'body.box', {}, 1) : run(bobs, 'body.transform', move('Shared'), 1),
      ),
    );
    expect(new Set(results.map(({ version }) => version)).size).toBe(40);
    const { bodies } = await model.version();
    expect(new Set(bodies.map(({ name }) => name)).size).toBe(21);
    expect(bodies[0].bounds?.min).toEqual([20, 0, 0]);
    await expectVerified(model, 41);
  });
});

describe('undo', () => {
  it("and redo are new events, and reach only one's own work", async () => {
    const { model, bobs } = await pair();
    await run(model, 'body.box', { name: 'Mine' });
    const both = await run(bobs, 'body.box', { name: 'Theirs' });
    const undone = await model.undoOwn('undo', { commandId: 'undo' });
    expect((await model.version()).bodies.map(({ name }) => name)).toEqual(['Theirs']);
    expect((await problemOf(bobs.undoOwn('redo', { commandId: 'none' }))).code).toBe(
      'nothing-to-redo',
    );
    expect(await model.undoOwn('redo', { commandId: 'redo' })).toMatchObject({
      version: 4,
      hash: both.hash,
    });
    expect(await bobs.undoEvent(1, { commandId: 'any' })).toMatchObject({
      version: 5,
      hash: undone.hash,
    });
    expect((await problemOf(bobs.undoEvent(9, { commandId: 'late' }))).status).toBe(404);
    await expectVerified(model, 5);
  });

  it('is refused if later work would fail, unless that is to go too', async () => {
    const { model, bobs } = await pair();
    await run(model, 'body.box');
    await run(bobs, 'body.transform', move('Box'));
    const blocked = { status: 409, code: 'later-work-fails', event: { version: 2 } };
    expect(await problemOf(model.undoOwn('undo', { commandId: 'undo' }))).toMatchObject(blocked);
    await model.undoOwn('undo', { commandId: 'undo', dependents: 'undo' });
    expect((await model.version()).bodies).toEqual([]);
  });
});

describe('a slow command', () => {
  async function twoBodies() {
    const { model, bobs } = await pair();
    await run(model, 'body.box', FINE_BOX);
    await run(model, 'body.box', { name: 'Small' });
    return { model, bobs, stall: await stallLargePatches(server) };
  }

  it('holds up its own body in order, and no other', async () => {
    const { model, bobs, stall } = await twoBodies();
    const slow = run(model, 'body.transform', move('Fine'));
    await stall.whenBlocking();
    const next = await start(bob, model.id, 'next', { body: 'b1.0', scale: 2 });
    expect((await run(bobs, 'body.transform', move('Small'))).version).toBe(3);
    expect((await run(bobs, 'body.box')).version).toBe(4);
    expect((await bobs.undoOwn('undo', { commandId: 'undo' })).version).toBe(5);
    expect(await bobs.job(next.body.id)).toMatchObject({ status: 'running', stage: 'Waiting' });

    await stall.release();
    expect((await slow).version).toBe(6);
    await expect
      .poll(async () => (await bobs.job(next.body.id)).result?.version, PATIENTLY)
      .toBe(7);
    expect((await model.version()).bodies[0].bounds?.min).toEqual([2, 0, 0]);
    await expectVerified(model, 7);
  });

  it('is decided again if the name that it chose is taken meanwhile', async () => {
    const { model, bobs, stall } = await twoBodies();
    const slow = run(model, 'body.box', { ...FINE_BOX, name: 'Twin' });
    await stall.whenBlocking();
    await run(bobs, 'body.box', { name: 'Twin' });
    await stall.release();
    await slow;
    const names = (await model.version()).bodies.map(({ name }) => name);
    expect(names).toEqual(['Fine', 'Small', 'Twin', 'Twin 2']);
    await expectVerified(model, 4);
  });

  it('can be followed at its Location and over the socket', async () => {
    const { model, stall } = await twoBodies();
    const live = await openLive(bob, model.id);
    const { status, headers, body } = await start(ada, model.id, 'slow', move('Fine'));
    const location = `/api/v1/models/${model.id}/jobs/${body.id}`;
    expect([status, headers.get('location')]).toEqual([202, location]);
    expect((await start(ada, model.id, 'slow', move('Fine'))).body.id).toBe(body.id);

    const running = [{ id: body.id, commandId: 'slow', author: { name: 'Ada' } }];
    expect((await live.when(({ jobs }) => jobs.length > 0)).jobs).toMatchObject(running);
    expect((await (await connect(server, bob)).join(model.id)).jobs).toMatchObject(running);
    await stall.release();
    const { hash } = await live.when(({ jobs, version }) => jobs.length === 0 && version === 3);
    expect(await model.job(body.id)).toMatchObject({ status: 'done', result: { hash } });
  });

  it('goes on when its sender disconnects', async () => {
    const { model, stall } = await twoBodies();
    const sender = new AbortController();
    const command = { commandId: 'slow', type: 'body.transform', params: move('Fine') };
    const sent = model.run(command, sender.signal);
    await stall.whenBlocking();
    sender.abort();
    await expect(sent).rejects.toThrow();
    await stall.release();
    await expect.poll(async () => (await model.get()).version, PATIENTLY).toBe(3);
  });

  it('is cancelled by its author or the owner, running or waiting', async () => {
    const { model, bobs, stall } = await twoBodies();
    const command = { commandId: 'slow', type: 'body.transform', params: move('Fine') };
    const waited = problemOf(model.run(command));
    await stall.whenBlocking();
    const running = (await start(ada, model.id, 'slow', move('Fine'))).body;
    const waiting = (await start(bob, model.id, 'next', move('Fine'))).body;
    expect((await problemOf(bobs.cancel(running.id))).status).toBe(403);
    expect((await model.cancel(waiting.id)).status).toBe('cancelled');
    // This worker cannot notice, so its thread has to be ended.
    expect((await model.cancel(running.id)).status).toBe('cancelled');
    expect(await waited).toMatchObject({ status: 409, code: 'cancelled' });

    await stall.release();
    expect((await model.run(command)).version).toBe(3);
    await expectVerified(model, 3);
  });

  it('reports progress from within its operation, and stops there', async () => {
    const { model } = await pair();
    await run(model, 'body.box', { divisions: 120 });
    const json = { commandId: 'slow', type: 'vertex.remove', params: { tolerance: 0.001 } };
    const request = { token: ada.token, json, headers: { prefer: 'respond-async' } };
    const { id } = (await send(server, `POST /models/${model.id}/operations`, request)).body;
    await expect.poll(async () => (await model.job(id)).progress, PATIENTLY).toBeGreaterThan(0);
    const job = await model.cancel(id);
    expect([job.status, (await model.get()).version]).toEqual(['cancelled', 1]);
    expect(job.progress).toBeLessThan(1);
  });

  it('stops when its author loses the right to edit', async () => {
    const { model, bobs, stall } = await twoBodies();
    const slow = problemOf(run(bobs, 'body.transform', move('Fine')));
    await stall.whenBlocking();
    await model.setMember({ email: bob.email, role: 'viewer' });
    await stall.release();
    expect([(await slow).status, (await model.get()).version]).toEqual([403, 2]);
  });
});

describe('an upload', () => {
  it('is read whatever its Content-Type, and kept byte for byte in parts', async () => {
    const { id } = (await pair()).model;
    const padding = Array.from({ length: 150_000 }, (_, i) => `# a comment numbered ${i}\n`).join(
      '',
    );
    const body = padding + new TextDecoder().decode(TETRAHEDRON);
    for (const type of ['application/x-www-form-urlencoded', 'application/json']) {
      const upload = { token: ada.token, body, headers: { 'content-type': type } };
      expect((await send(server, `POST /models/${id}/files?name=a.obj`, upload)).status).toBe(200);
    }
    const sha256 = createHash('sha256').update(body).digest('hex');
    const blob = await send(server, `GET /models/${id}/blobs/${sha256}`, ada);
    expect(blob.body === body).toBe(true);
    expect(blob.headers.get('cache-control')).toMatch(/^private, .*immutable/);
    const parts = 'SELECT FROM blob_part JOIN blob ON id = blob_id WHERE model_id = $1';
    expect(await query(server.databaseUrl, parts, [id])).toHaveLength(2);
  });

  it('that is cut off leaves nothing behind', async () => {
    const { model } = await pair();
    const blobs = () =>
      query(server.databaseUrl, 'SELECT FROM blob WHERE model_id = $1', [model.id]);
    const headers = { authorization: `Bearer ${ada.token}`, 'content-length': 1000 };
    const url = `${server.url}/api/v1/models/${model.id}/files?name=part.obj`;
    const upload = request(url, { method: 'POST', headers }).on('error', () => undefined);
    upload.write(TETRAHEDRON);
    await expect.poll(blobs, PATIENTLY).toHaveLength(1);
    upload.destroy();
    await expect.poll(blobs, PATIENTLY).toEqual([]);
    expect((await model.get()).version).toBe(0);
  });
});
