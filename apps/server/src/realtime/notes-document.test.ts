import { DESCRIPTION, LIMITS } from '@cohedra/protocol';
import { expect, it } from 'vitest';
import * as Y from 'yjs';
import { NotesDocument } from './notes-document';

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
  return Y.encodeStateAsUpdate(document, before);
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
