import { type Comment, COMMENTS, DESCRIPTION } from '@cohedra/protocol';
import { beforeAll, expect, it, onTestFinished } from 'vitest';
import * as Y from 'yjs';
import { query, TestServer } from '../support/server';
import {
  newModel,
  type Person,
  problemOf,
  run,
  send,
  through,
  useServer,
} from './testing/requests';
import { connect, documentOf, edit, openLive } from './testing/sockets';

type Point = [number, number, number];

const server = await useServer();
let ada: Person, bob: Person, cy: Person;
beforeAll(async () => {
  [ada, bob, cy] = await Promise.all(['Ada', 'Bob', 'Cy'].map((name) => server.register(name)));
});

/** Ada owns it, Bob edits and Cy views. */
async function sharedModel() {
  const owner = await newModel(ada, { editor: bob, viewer: cy });
  return { owner, editor: bob.client.model(owner.id), viewer: cy.client.model(owner.id) };
}

const codeOf = async (request: Promise<unknown>) => (await problemOf(request)).code;
const authorOf = ({ account: { id, name } }: Person) => ({ id, name });
const about = (...point: number[]) => point.map((value) => expect.closeTo(value, 9));

it('bear the author of the session, and reach open sockets', async () => {
  const { owner, viewer } = await sharedModel();
  await run(owner, 'body.box');
  const watcher = await connect(server, bob);
  const { notes } = await watcher.join(owner.id);
  const camera = { position: [3, 2, 1], target: [0, 0, 0.1] };
  const { status, body } = await send(server, `POST /models/${owner.id}/comments`, {
    token: cy.token,
    json: { text: ' <b>Thin</b>\0 ', camera, author: authorOf(ada), resolvedBy: authorOf(ada) },
  });
  expect(status).toBe(201);
  expect(body).toEqual({
    ...{ id: expect.any(String), createdAt: expect.any(String), editedAt: null, thread: null },
    ...{ author: authorOf(cy), text: '<b>Thin</b>\0', version: 1, pin: null, resolvedBy: null },
    camera,
  });
  expect(await viewer.comments()).toEqual([body]);
  // This socket never asks for the head, so nothing but the post itself can have told it.
  const heard = () => watcher.heard<{ update: Uint8Array }>('notes').map(({ update }) => update);
  await expect
    .poll(
      () =>
        documentOf(notes, ...heard())
          .getMap(COMMENTS)
          .toJSON(),
      { timeout: 5000 },
    )
    .toEqual({ [body.id]: body });
});

it('make threads that any member resolves, their authors edit, and authors or the owner delete', async () => {
  const { owner, editor, viewer } = await sharedModel();
  const first = await viewer.comment({ text: 'Why?' });
  const reply = await editor.comment({ text: 'Loads.', thread: first.id });
  const last = await viewer.comment({ text: 'I see.', thread: reply.id });
  const other = await editor.comment({ text: 'Another' });
  expect([reply.thread, last.thread]).toEqual([first.id, first.id]);
  expect(await codeOf(owner.comment({ text: 'x', thread: 'no-such-id' }))).toBe(
    'comment-not-found',
  );
  expect(await codeOf(owner.comment({ text: ' ' }))).toBe('invalid-request');

  const resolve = (id: string, resolved: boolean) => viewer.changeComment(id, { resolved });
  expect((await resolve(other.id, true)).resolvedBy).toEqual(authorOf(cy));
  expect((await owner.changeComment(other.id, { resolved: true })).resolvedBy).toEqual(
    authorOf(cy),
  );
  expect(await resolve(other.id, false)).toEqual(other);
  expect(await codeOf(resolve(reply.id, true))).toBe('not-a-thread');

  expect(await codeOf(owner.changeComment(first.id, { text: 'x', resolved: true }))).toBe(
    'forbidden',
  );
  const edited = await viewer.changeComment(first.id, { text: 'Why so?' });
  expect(edited).toEqual({ ...first, text: 'Why so?', editedAt: expect.any(String) });

  expect(await codeOf(editor.removeComment(first.id))).toBe('forbidden');
  await viewer.removeComment(last.id);
  expect(await owner.comments()).toEqual([edited, reply, other]);
  await owner.removeComment(first.id);
  expect(await owner.comments()).toEqual([other]);
  expect(await codeOf(owner.removeComment(first.id))).toBe('comment-not-found');
});

it('are posted once under one id', async () => {
  const { owner, editor } = await sharedModel();
  await run(owner, 'body.box', { name: 'Box' });
  const request = {
    id: 'chosen-id',
    text: 'Once',
    pin: { body: 'Box', point: [0, 0, 2] as Point },
  };
  const answers = await Promise.all([1, 2, 3].map(() => owner.comment(request)));
  await run(owner, 'body.delete');
  answers.push(await owner.comment({ ...request, text: 'Twice' }));
  expect(answers).toEqual(Array(4).fill(answers[0]));
  expect(await codeOf(editor.comment({ id: 'chosen-id', text: 'Mine' }))).toBe('comment-id-taken');
  expect(await owner.comments()).toEqual([answers[0]]);
});

it('cannot be written through a socket, which may still send back the deletions it was given', async () => {
  const { owner } = await sharedModel();
  const { id } = await owner.comment({ text: 'Draft' });
  const comment = await owner.changeComment(id, { text: 'Final' });
  await owner.removeComment((await owner.comment({ text: 'Gone' })).id);
  const { ask, join } = await connect(server, bob);
  const { notes } = await join(owner.id);
  const write = async (change: (comments: Y.Map<Comment>, text: Y.Text) => unknown) => {
    const document = documentOf(notes);
    change(document.getMap(COMMENTS), document.getText(DESCRIPTION));
    const update = Y.encodeStateAsUpdate(document, Y.encodeStateVectorFromUpdate(notes));
    return (await ask('notes', { modelId: owner.id, update })).problem?.code;
  };
  expect(await write((all) => all.set('forged-id', comment))).toBe('invalid-notes');
  expect(await write((all) => all.set(id, { ...comment, text: 'x' }))).toBe('invalid-notes');
  expect(await write((all) => all.delete(id))).toBe('invalid-notes');
  expect(await write((_all, text) => text.insert(0, 'Offline work'))).toBeUndefined();
  const live = await openLive(cy, owner.id);
  expect([live.description.toJSON(), live.state.comments]).toEqual(['Offline work', [comment]]);
});

it('all survive concurrent posts to two processes, compaction and a kill', async () => {
  const second = await new TestServer(server.databaseUrl).start();
  onTestFinished(async () => void (await second.stop()));
  const { owner } = await sharedModel();
  const live = await openLive(cy, owner.id);
  const { ask, join } = await connect(second, bob);
  await join(owner.id);
  const writer = new Y.Doc();
  const sides = [owner, through(second, bob, owner)];
  const posted = await Promise.all(
    Array.from({ length: 80 }, async (_, i) => {
      const update = edit((text) => text.insert(i, 'x'), writer);
      expect((await ask('notes', { modelId: owner.id, update })).problem).toBeUndefined();
      return sides[i % 2].comment({ text: `Comment ${i}` });
    }),
  );
  await live.when(({ comments }) => comments.length === posted.length);
  live.close();

  await server.kill();
  await server.start();
  const comments = await owner.comments();
  expect(new Set(comments)).toEqual(new Set(posted));
  const again = await openLive(cy, owner.id);
  expect([again.description.length, again.state.comments]).toEqual([80, comments]);
  const rows = 'SELECT FROM note_update WHERE model_id = $1';
  expect((await query(server.databaseUrl, rows, [owner.id])).length).toBeLessThan(100);
});

it('have pins that are checked against their version, and found in any other', async () => {
  const { owner, viewer } = await sharedModel();
  await run(owner, 'body.box', { name: 'Block', size: [10, 10, 10], divisions: 10 });
  await owner.createBranch({ name: 'study' });
  await run(owner, 'body.transform', { rotation: [0, 0, 90] });
  await run(owner, 'vertex.remove', { at: [{ near: [-3, 3, 10] }] });
  await owner.run({
    commandId: 'scale',
    branch: 'study',
    type: 'body.transform',
    params: { scale: 2 },
  });

  const pin = { body: 'Block', point: [3.1, 3.2, 11] as Point };
  const post = (version: number, more = {}) =>
    viewer.comment({ text: 'Here', version, pin: { ...pin, ...more } });
  expect(await codeOf(post(9))).toBe('version-not-found');
  expect(await codeOf(post(0))).toBe('body-not-found');
  expect(await codeOf(post(1, { element: 'f3.0' }))).toBe('element-not-found');
  const comment = await post(1);
  await viewer.comment({ text: 'No pin' });
  const { element } = comment.pin!;
  expect(comment.pin).toEqual({ body: 'b1.0', element, point: about(3.1, 3.2, 10) });

  const found = { comment: comment.id, body: 'b1.0', exact: true, point: about(-3.2, 3.1, 10) };
  expect(await viewer.pins()).toEqual([{ ...found, element: expect.stringMatching(/^f3\./) }]);
  expect(await viewer.pins('study')).toEqual([{ ...found, element, point: about(6.2, 6.4, 20) }]);
  expect(await viewer.pins(0)).toEqual([]);
  await owner.undoEvent(3, { commandId: 'undo' });
  expect(await viewer.pins()).toEqual([{ ...found, element }]);
});
