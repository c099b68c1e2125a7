import { type Comment, DESCRIPTION, LIMITS } from '@cohedra/protocol';
import { describe, expect, it } from 'vitest';
import * as Y from 'yjs';
import { clientEdit, commentsIn, NotesDocument, type NotesEdit } from './notes-document';

function lengthOf(notes: NotesDocument) {
  const document = new Y.Doc();
  Y.applyUpdate(document, notes.encode());
  return document.getText(DESCRIPTION).length;
}

/** An update to the notes as they are, by a new author. */
function edit(notes: NotesDocument, change: (text: Y.Text) => void) {
  const document = new Y.Doc();
  Y.applyUpdate(document, notes.encode());
  const before = Y.encodeStateVector(document);
  change(document.getText(DESCRIPTION));
  return clientEdit(Y.encodeStateAsUpdate(document, before));
}

it('refuses to grow past the limit, and takes more once text is deleted', () => {
  const notes = new NotesDocument();
  const piece = 'x'.repeat(Math.floor(LIMITS.notesBytes * 0.4));
  const write = (change: (text: Y.Text) => void) => {
    notes.check(edit(notes, change));
    notes.accept();
  };
  const grow = () => write((text) => text.insert(0, piece));
  grow();
  grow();
  expect(grow).toThrow('at most');
  write((text) => text.delete(0, piece.length));
  grow();
  expect(lengthOf(notes)).toBe(2 * piece.length);
  expect(notes.encode().length).toBeLessThan(LIMITS.notesBytes);
});

it('forgets an update that passed but was never stored', () => {
  const notes = new NotesDocument();
  notes.check(edit(notes, (text) => text.insert(0, 'lost')));
  for (let i = 0; i < 110; i++) {
    notes.check(edit(notes, (text) => text.insert(0, 'x')));
    notes.accept();
  }
  expect(lengthOf(notes)).toBe(110);
});

describe('comments', () => {
  const comment = (id: string) => ({ id, text: id, createdAt: '2026' }) as Comment;

  /** Notes with the comments a and c, after b was deleted and c replaced, and a client that has them. */
  function commented() {
    const notes = new NotesDocument();
    const write = (change: NotesEdit) => {
      const written = notes.check(change);
      notes.accept();
      return written;
    };
    for (const id of 'abcc') write((document) => commentsIn(document).set(id, comment(id)));
    write((document) => commentsIn(document).delete('b'));
    const client = new Y.Doc();
    Y.applyUpdate(client, notes.encode());
    const known = Y.encodeStateVector(client);
    const send = () => write(clientEdit(Y.encodeStateAsUpdate(client, known)));
    return { notes, write, client, send };
  }

  it.each<[string, (comments: Y.Map<unknown>) => unknown]>([
    ['adds one', (comments) => comments.set('d', comment('d'))],
    ['replaces one', (comments) => comments.set('a', comment('x'))],
    ['deletes one', (comments) => comments.delete('a')],
    ['brings one back', (comments) => comments.set('b', comment('b'))],
    // This leaves only a deleted item, which names no parent.
    ['replaces and deletes one', (comments) => [comments.set('a', 1), comments.delete('a')]],
    ['adds and deletes one', (comments) => [comments.set('b', 1), comments.delete('b')]],
  ])('refuses a client that %s', (_name, change) => {
    const { notes, client, send } = commented();
    client.getText(DESCRIPTION).insert(0, 'cover');
    change(commentsIn(client) as Y.Map<unknown>);
    expect(send).toThrow('plain text');
    expect(notes.read()).toEqual({ description: '', comments: [comment('a'), comment('c')] });
  });

  it('accepts a client that sends back the deletions or the whole document that it was given', () => {
    const { notes, write, client, send } = commented();
    expect(send()).toBeUndefined();
    client.getText(DESCRIPTION).insert(0, 'one');
    send();
    client.getText(DESCRIPTION).insert(3, ' two');
    write(clientEdit(Y.encodeStateAsUpdate(client)));
    expect(notes.read()).toEqual({
      description: 'one two',
      comments: [comment('a'), comment('c')],
    });
  });

  it('neither stores nor passes on another item under the id of a comment', () => {
    const { notes, write, client } = commented();
    const twin = new Y.Doc();
    twin.clientID = [...client.store.clients.keys()][0];
    commentsIn(twin).set('a', comment('forged'));
    expect(write(clientEdit(Y.encodeStateAsUpdate(twin)))).toBeUndefined();
    expect(Buffer.from(notes.encode()).includes('forged')).toBe(false);
  });

  it('keeps them through compaction', () => {
    const { notes, write } = commented();
    const writes = Array.from({ length: 110 }, () =>
      write(edit(notes, (text) => text.insert(0, 'x'))),
    );
    expect(writes.filter((written) => written?.isWhole)).toHaveLength(1);
    const reopened = new NotesDocument();
    reopened.replace([notes.encode()]);
    expect(reopened.read().comments).toEqual([comment('a'), comment('c')]);
  });
});
