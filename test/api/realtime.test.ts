import { hashModel } from '@cohedra/geometry';
import { UNDO } from '@cohedra/history';
import {
  RECENT_EVENTS,
  type StateMessage,
  timelineEventOf,
  type UpdateMessage,
} from '@cohedra/protocol';
import { beforeAll, describe, expect, it } from 'vitest';
import * as Y from 'yjs';
import { query } from '../support/server';
import { hold } from './testing/locks';
import { FINE_BOX, newModel, on, PATIENTLY, type Person, run, useServer } from './testing/requests';
import { connect, descriptionOf, edit, openLive, presenceUpdate, stateOf } from './testing/sockets';

const server = await useServer();
let ada: Person;
let bob: Person;

beforeAll(async () => {
  [ada, bob] = await Promise.all([server.register('Ada'), server.register('Bob')]);
});

const sharedModel = () => newModel(ada, { editor: bob });

describe('the state document', () => {
  it('brings a colleague to the same model, by small patches and large', async () => {
    const model = await sharedModel();
    const live = await openLive(bob, model.id);
    await run(model, 'body.box');
    await run(model, 'body.box', FINE_BOX);
    const { hash } = await run(model, 'body.delete', { body: 'Box' });
    await model.rename('Flange');
    const state = await live.when(({ version, name }) => version === 3 && name === 'Flange');
    expect(hashModel(state.model)).toBe(hash);
    expect(state.bodies).toEqual((await model.version()).bodies);
    expect((await model.events()).events.map(timelineEventOf)).toEqual(state.log.events);
  });

  it('brings a colleague the branches and names, and keeps them on their own branch', async () => {
    const model = await sharedModel();
    await run(model, 'body.box');
    const branch = await model.createBranch({ name: 'idea' });
    const live = await openLive(bob, model.id);
    expect(live.state.branches[1]).toEqual(branch);
    const named = await model.nameVersion({ name: 'first' });
    await on(model, 'idea').run('body.box');
    const state = await live.when(({ latest }) => latest === 2);
    expect([state.version, state.bodies.length, state.names]).toEqual([1, 1, [named]]);
    await model.removeName('first');
    await live.when(({ names }) => names.length === 0);
  });

  it('is the same whether followed or rebuilt from the database, and bounded', async () => {
    const model = await sharedModel();
    const follower = await connect(server, bob);
    await follower.join(model.id);
    await model.createBranch({ name: 'idea' });
    await model.nameVersion({ name: 'empty' });
    for (let i = 0; i < RECENT_EVENTS + 3; i++)
      await on(model, i % 3 ? 'main' : 'idea').run('body.box');
    await on(model, 'idea').rewrite(UNDO, { version: 1 });
    await follower.ask('head', { modelId: model.id });
    follower.socket.emit('leave', { modelId: model.id });
    const messages = follower.heard<StateMessage>('state');
    const sinceReset = messages.slice(messages.findLastIndex(({ reset }) => reset));
    expect(sinceReset.length).toBeGreaterThan(RECENT_EVENTS);
    const followed = stateOf(...sinceReset.map(({ update }) => update));
    const rebuilt = stateOf((await follower.join(model.id)).state);

    expect(followed.events.size).toBe(RECENT_EVENTS);
    expect([followed.heads.size, followed.names.size, followed.bodies.size]).toEqual([2, 1, 23]);
    for (const root of ['model', 'heads', 'names', 'events', 'bodies'] as const)
      expect(rebuilt[root].toJSON()).toEqual(followed[root].toJSON());
  });

  it('of a join includes a commit made while the join was being prepared', async () => {
    const model = await sharedModel();
    const writer = await connect(server, ada);
    await writer.join(model.id);
    await writer.ask('notes', { modelId: model.id, update: edit((text) => text.insert(0, 'Hi')) });
    writer.socket.emit('leave', { modelId: model.id });
    await writer.ask('head', { modelId: model.id });

    const lock = await hold(server, 'LOCK TABLE note_update');
    const joined = (await connect(server, bob)).join(model.id);
    await lock.whenBlocking();
    const { hash } = await run(model, 'body.box');
    await lock.release();
    expect(stateOf((await joined).state).heads.get('main')).toMatchObject({ version: 1, hash });
  });

  it('is not given to someone removed while their join was being prepared', async () => {
    const model = await sharedModel();
    const { ask } = await connect(server, bob);
    const lock = await hold(server, 'LOCK TABLE branch_body');
    const reply = ask('join', { modelId: model.id, clientId: 1 });
    await lock.whenBlocking();
    await model.removeMember(bob.account.id);
    await lock.release();
    expect((await reply).problem.code).toBe('model-not-found');
  });
});

it('a socket that leaves before its join is answered stays out', async () => {
  const { id: modelId } = await sharedModel();
  const { ask, socket } = await connect(server, bob);
  const lock = await hold(server, 'LOCK TABLE branch_body');
  const reply = ask('join', { modelId, clientId: 1 });
  socket.emit('leave', { modelId });
  await ask('head', { modelId });
  await lock.release();
  expect((await reply).problem.code).toBe('not-joined');
});

describe('notes', () => {
  it('merge, are compacted, and survive a kill once acknowledged', async () => {
    const { id: modelId } = await sharedModel();
    const live = await openLive(bob, modelId);
    const { ask, join } = await connect(server, ada);
    await join(modelId);
    live.description.insert(0, '!');
    const document = new Y.Doc();
    const updates = Array.from({ length: 120 }, (_, i) =>
      edit((text) => text.insert(i, String(i % 10)), document),
    );
    const replies = await Promise.all(updates.map((update) => ask('notes', { modelId, update })));
    expect(replies.filter(({ ok }) => !ok)).toEqual([]);
    await expect.poll(() => live.description.length, PATIENTLY).toBe(121);
    const text = live.description.toJSON();
    live.close();

    await server.kill();
    await server.start();
    expect(descriptionOf((await (await connect(server, ada)).join(modelId)).notes)).toBe(text);
    const rows = 'SELECT FROM note_update WHERE model_id = $1';
    expect((await query(server.databaseUrl, rows, [modelId])).length).toBeLessThan(30);
  });

  it('refuse all but plain text in the description, and stay as they were', async () => {
    const { id: modelId } = await sharedModel();
    const { ask, join } = await connect(server, ada);
    await join(modelId);
    const write = async (update: unknown) =>
      (await ask('notes', { modelId, update })).problem?.code ?? 'ok';
    const author = new Y.Doc();
    const [first, second, third] = ['a', 'b', 'c'].map((letter, i) =>
      edit((text) => text.insert(i, letter), author),
    );
    expect(await write(first)).toBe('ok');
    for (const update of [
      edit((_, document) => document.getText('other').insert(0, 'x')),
      edit((text) => text.setAttribute('key', 'value')),
      edit((text) => text.insertEmbed(0, { image: 'x' })),
      edit((text) => text.insert(0, 'x', { bold: true })),
      second.subarray(0, 6),
      new Uint8Array(40).fill(255),
    ])
      expect(await write(update)).toBe('invalid-notes');
    expect(await write('text')).toBe('invalid-request');
    expect(await write(third)).toBe('notes-out-of-order');
    expect(await write(second)).toBe('ok');
    expect(descriptionOf((await join(modelId)).notes)).toBe('ab');
  });
});

describe('awareness', () => {
  it('bears the identity that the server sets, and ends with the socket', async () => {
    const { id: modelId } = await sharedModel();
    const early = await openLive(ada, modelId);
    const { socket, join } = await connect(server, bob);
    await join(modelId, 7);
    const claimed = { user: ada.account, cursor: [1, 2, 3], extra: 'x' };
    socket.emit('awareness', { modelId, update: presenceUpdate(7, claimed) });
    const peer = { clientId: 7, cursor: [1, 2, 3], user: { id: bob.account.id, name: 'Bob' } };
    expect((await early.when(({ peers }) => peers.length > 0)).peers).toEqual([peer]);
    expect((await openLive(ada, modelId)).state.peers).toContainEqual(peer);
    socket.disconnect();
    await early.when(({ peers }) => peers.every(({ clientId }) => clientId !== 7));
  });

  it("is dropped if it is malformed or another client's", async () => {
    const { id: modelId } = await sharedModel();
    const [watcher, sender] = [await connect(server, ada), await connect(server, bob)];
    await watcher.join(modelId, 1);
    await sender.join(modelId, 2);
    const good = presenceUpdate(2, { operation: 'edge.fillet' });
    const bad = [presenceUpdate(1, {}), presenceUpdate(2, { cursor: 'here' }), good.subarray(0, 9)];
    for (const update of [...bad, 'text', good])
      sender.socket.emit('awareness', { modelId, update });
    await sender.ask('head', { modelId });
    await watcher.ask('head', { modelId });
    const heard = watcher.heard<UpdateMessage>('awareness').map(({ update }) => String(update));
    expect(heard).toEqual([expect.stringContaining('edge.fillet')]);
  });

  it('passes a client id on to the same account only', async () => {
    const { id: modelId } = await sharedModel();
    const [first, thief, again] = await Promise.all([bob, ada, bob].map((p) => connect(server, p)));
    await first.join(modelId, 7);
    expect((await thief.ask('join', { modelId, clientId: 7 })).problem.code).toBe(
      'client-id-taken',
    );
    await again.join(modelId, 7);
    expect((await first.ask('head', { modelId })).problem.code).toBe('not-joined');
  });
});

it('a socket is answered after malformed messages, and dropped after an oversized one', async () => {
  const { id: modelId } = await sharedModel();
  const { socket, ask, join } = await connect(server, ada);
  for (const name of ['join', 'head', 'notes', 'awareness', 'leave', 'unknown'])
    for (const message of [null, 5, [], { modelId: {} }]) socket.emit(name, message);
  for (const name of ['join', 'head', 'notes'])
    expect((await ask(name, null)).problem.code).toBe('invalid-request');
  await join(modelId);
  socket.emit('notes', { modelId, update: new Uint8Array(2 ** 20 + 100) });
  await expect.poll(() => socket.connected, PATIENTLY).toBe(false);
});
