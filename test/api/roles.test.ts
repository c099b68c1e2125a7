import { createHash, randomUUID } from 'node:crypto';
import type { ModelApi } from '@cohedra/sdk';
import { beforeAll, describe, expect, it } from 'vitest';
import {
  newModel,
  PATIENTLY,
  type Person,
  problemOf,
  run,
  send,
  TETRAHEDRON,
  useServer,
} from './testing/requests';
import { connect, edit, openLive, presenceUpdate } from './testing/sockets';

const server = await useServer();
const ROLES = ['stranger', 'viewer', 'editor', 'owner'] as const;
const people = {} as Record<(typeof ROLES)[number] | 'guest', Person>;
const FILE_HASH = createHash('sha256').update(TETRAHEDRON).digest('hex');

beforeAll(async () => {
  for (const name of [...ROLES, 'guest'] as const) people[name] = await server.register(name);
});

const sharedModel = () => newModel(people.owner, people);
const command = () => ({ commandId: randomUUID() });
const box = () => ({ ...command(), type: 'body.box' });
const restore = () => ({ ...command(), type: 'history.restore', params: { version: 0 } });
const label = () => ({ name: 'idea' });

interface Case {
  least: 'viewer' | 'editor' | 'owner';
  status?: number;
  query?: string;
  json?: () => unknown;
  body?: Uint8Array;
  /** Done first, by the editor or the owner. Gives path parameters. */
  prepare?: (model: ModelApi, token: string) => Promise<unknown>;
}

const addBox = (model: ModelApi) => run(model, 'body.box');
const addComment = async (model: ModelApi) => ({
  commentId: (await model.comment({ text: 'Why?' })).id,
});
const startJob = async ({ id }: ModelApi, token: string) => {
  const request = { token, json: box(), headers: { prefer: 'respond-async' } };
  return { jobId: (await send(server, `POST /models/${id}/operations`, request)).body.id };
};

const CASES: Record<string, Case> = {
  'GET ': { least: 'viewer' },
  'PATCH ': { least: 'editor', json: () => ({ name: 'Flange' }) },
  'DELETE ': { least: 'owner', status: 204 },
  'GET /members': { least: 'viewer' },
  'POST /members': {
    least: 'owner',
    status: 201,
    json: () => ({ email: people.guest.email, role: 'editor' }),
  },
  'DELETE /members/{accountId}': {
    least: 'owner',
    status: 204,
    prepare: async ({ id }) => {
      const { email } = people.guest;
      const guest = await people.owner.client.model(id).setMember({ email, role: 'viewer' });
      return { accountId: guest.id };
    },
  },
  'POST /invitations': { least: 'owner', status: 201, json: () => ({}) },
  'POST /operations': { least: 'editor', json: box },
  'POST /files': { least: 'editor', query: '?name=part.obj', body: TETRAHEDRON },
  'POST /events/{version}/undo': { least: 'editor', json: command, prepare: addBox },
  'POST /undo': { least: 'editor', json: command, prepare: addBox },
  'POST /redo': {
    least: 'editor',
    json: command,
    prepare: (model) => addBox(model).then(() => model.undoOwn('undo', { commandId: 'undo' })),
  },
  'POST /rewrites': { least: 'editor', json: restore, prepare: addBox },
  'POST /rewrites/preview': { least: 'editor', json: restore, prepare: addBox },
  'GET /events/{version}/amendment': { least: 'viewer', prepare: addBox },
  'GET /branches': { least: 'viewer' },
  'POST /branches': { least: 'editor', status: 201, json: label },
  'GET /names': { least: 'viewer' },
  'POST /names': { least: 'editor', status: 201, json: label },
  'DELETE /names/{name}': {
    least: 'editor',
    status: 204,
    prepare: (model) => model.nameVersion(label()),
  },
  'GET /comments': { least: 'viewer' },
  'POST /comments': { least: 'viewer', status: 201, json: () => ({ text: 'Too thin?' }) },
  'PATCH /comments/{commentId}': {
    least: 'viewer',
    json: () => ({ resolved: true }),
    prepare: addComment,
  },
  // The comment is the editor's own.
  'DELETE /comments/{commentId}': { least: 'editor', status: 204, prepare: addComment },
  'GET /archive': { least: 'viewer' },
  'GET /jobs/{jobId}': { least: 'viewer', prepare: startJob },
  'DELETE /jobs/{jobId}': { least: 'editor', prepare: startJob },
  'GET /events': { least: 'viewer' },
  'GET /versions/{version}': { least: 'viewer', prepare: addBox },
  'GET /versions/{version}/export': { least: 'viewer', prepare: addBox },
  'GET /versions/{version}/replay': { least: 'viewer', prepare: addBox },
  'GET /versions/{version}/diff': { least: 'viewer', prepare: addBox },
  'GET /versions/{version}/blame': { least: 'viewer', query: '?body=Box', prepare: addBox },
  'GET /versions/{version}/pins': { least: 'viewer', prepare: addBox },
  'GET /outline': { least: 'viewer' },
  'GET /blobs/{sha256}': {
    least: 'viewer',
    prepare: (model) =>
      model.upload(TETRAHEDRON, { name: 'part.obj' }).then(() => ({ sha256: FILE_HASH })),
  },
  'POST /verify': { least: 'viewer' },
};

describe("a model's routes", () => {
  it('are all in the table below', async () => {
    const { paths } = (await send(server, 'GET /openapi.json')).body;
    const routes = Object.entries<object>(paths).flatMap(([path, methods]) => {
      const rest = path.split('{modelId}').at(1);
      if (rest === undefined) return [];
      return Object.keys(methods).map((method) => `${method.toUpperCase()} ${rest}`);
    });
    expect(routes.sort()).toEqual(Object.keys(CASES).sort());
  });

  it.each(Object.entries(CASES))('%s answers each role as it should', async (route, one) => {
    const { least, status = 200, query = '', json, body, prepare } = one;
    const [method, template] = route.split(' ');
    // The owner gets a model of their own, since the editor's call may change the first.
    for (const roles of [ROLES.slice(0, -1), ROLES.slice(-1)]) {
      const { id } = await sharedModel();
      const { client, token } = people[roles.at(-1)!];
      const values = (await prepare?.(client.model(id), token)) as Record<string, string>;
      const path = template.replace(/\{(\w+)\}/g, (_, name: string) => values[name]);
      const call = (token?: string) =>
        send(server, `${method} /models/${id}${path}${query}`, { token, json: json?.(), body });
      expect((await call()).status).toBe(401);
      for (const role of roles) {
        const isAllowed = ROLES.indexOf(role) >= ROLES.indexOf(least);
        const expected = isAllowed ? status : role === 'stranger' ? 404 : 403;
        expect([role, (await call(people[role].token)).status]).toEqual([role, expected]);
      }
    }
  });

  it('tell a stranger no more than they tell of a model that does not exist', async () => {
    const { id } = await sharedModel();
    const ask = (modelId: string) => problemOf(people.stranger.client.model(modelId).get());
    expect(await ask(id)).toEqual(await ask(randomUUID()));
    expect(await ask(id)).toEqual(await ask("not a model's id\0"));
    expect(await people.stranger.client.models()).toEqual([]);
  });

  it("give no other model's blob or job to someone who knows its name", async () => {
    const model = await sharedModel();
    await model.upload(TETRAHEDRON, { name: 'part.obj' });
    const { jobId } = await startJob(model, people.owner.token);
    const { id } = await newModel(people.guest);
    for (const path of [`blobs/${FILE_HASH}`, `jobs/${jobId}`, 'blobs/%00'])
      expect((await send(server, `GET /models/${id}/${path}`, people.guest)).status).toBe(404);
  });

  it('let a member leave, and never the owner', async () => {
    const model = await sharedModel();
    const { owner, viewer } = people;
    await viewer.client.model(model.id).removeMember(viewer.account.id);
    expect((await model.members()).map(({ role }) => role)).toEqual(['owner', 'editor']);
    const demotion = model.setMember({ email: owner.email, role: 'viewer' });
    expect((await problemOf(demotion)).code).toBe('owner-fixed');
    expect((await problemOf(model.removeMember(owner.account.id))).code).toBe('owner-fixed');
    expect((await problemOf(model.removeMember('nobody'))).code).toBe('member-not-found');
  });
});

describe('a socket', () => {
  it('is refused without a session', async () => {
    for (const token of [undefined, 'made-up'])
      await expect(connect(server, { token })).rejects.toMatchObject({ code: 'unauthenticated' });
  });

  it.each([
    ['stranger', { join: 404, head: 404, notes: 404, isSeen: false }],
    ['viewer', { join: 'ok', head: 'ok', notes: 403, isSeen: true }],
    ['editor', { join: 'ok', head: 'ok', notes: 'ok', isSeen: true }],
    ['owner', { join: 'ok', head: 'ok', notes: 'ok', isSeen: true }],
  ] as const)('of the %s is answered as the role allows', async (role, expected) => {
    const model = await sharedModel();
    const modelId = model.id;
    const watcher = await connect(server, people.owner);
    await watcher.join(modelId);
    const { ask, socket, heard } = await connect(server, people[role]);
    const outcome = async (name: string, more: object = {}) =>
      (await ask(name, { modelId, ...more })).problem?.status ?? 'ok';

    const join = await outcome('join', { clientId: 7 });
    socket.emit('awareness', { modelId, update: presenceUpdate(7, { cursor: [1, 2, 3] }) });
    const notes = await outcome('notes', { update: edit((text) => text.insert(0, 'Hello')) });
    await addBox(model);
    const head = await outcome('head');
    await watcher.ask('head', { modelId });
    expect({ join, head, notes, isSeen: watcher.heard('awareness').length > 0 }).toEqual(expected);
    expect(watcher.heard('notes')).toHaveLength(notes === 'ok' ? 1 : 0);
    expect(heard('state')).toHaveLength(join === 'ok' ? 1 : 0);

    socket.emit('leave', { modelId });
    expect(await outcome('head')).toBe(join === 'ok' ? 409 : 404);
  });

  it('follows a change of role, and hears nothing after its member is removed', async () => {
    const model = await sharedModel();
    const modelId = model.id;
    const { ask, heard, join } = await connect(server, people.editor);
    await join(modelId);
    await model.setMember({ email: people.editor.email, role: 'viewer' });
    await expect.poll(() => heard('role'), PATIENTLY).toEqual([{ modelId, role: 'viewer' }]);
    const update = edit((text) => text.insert(0, 'Too late'));
    expect((await ask('notes', { modelId, update })).problem.code).toBe('forbidden');

    await model.removeMember(people.editor.account.id);
    await addBox(model);
    await expect
      .poll(() => heard('closed'), PATIENTLY)
      .toMatchObject([{ problem: { status: 404 } }]);
    await ask('head', { modelId });
    expect(heard('state')).toEqual([]);
  });

  it('is closed when its model is deleted', async () => {
    const model = await sharedModel();
    const live = await openLive(people.viewer, model.id);
    await model.delete();
    const { problem } = await live.when(({ connection }) => connection === 'closed');
    expect(problem?.code).toBe('model-not-found');
  });

  it('is closed when its session signs out', async () => {
    const leaver = await server.register('Leaver');
    const live = await openLive(leaver, (await newModel(leaver)).id);
    await leaver.client.logout();
    const { problem } = await live.when(({ connection }) => connection === 'closed');
    expect(problem?.code).toBe('unauthenticated');
  });
});
