import { counted } from '@cohedra/geometry';
import { DESCRIPTION, LIMITS } from '@cohedra/protocol';
import * as Y from 'yjs';
import { ProblemError } from '../problem';

/** What to store for an update that passed. */
export interface NotesWrite {
  readonly bytes: Uint8Array;
  /** The bytes are the whole document, and replace all that is stored. */
  readonly isWhole: boolean;
}

const COMPACT_AFTER = 100;

/** The notes of one model as the updates that are stored, and the rules for one more. */
export class NotesDocument {
  private stored: Uint8Array[] = [];
  /** Holds what is stored, and the update on trial. It is rebuilt after one that was not stored. */
  private scratch: Y.Doc | undefined;
  private trial: NotesWrite | undefined;

  encode(): Uint8Array {
    return Y.mergeUpdates(this.stored);
  }

  replace(updates: readonly Uint8Array[]): void {
    this.stored = [...updates];
    this.scratch = this.trial = undefined;
  }

  /** Throws a problem, or says what to store. Nothing changes until `accept`. */
  check(update: Uint8Array): NotesWrite {
    const document = (this.trial ? undefined : this.scratch) ?? this.rebuild();
    this.scratch = this.trial = undefined;
    applyChecked(document, update);
    const size = this.stored.reduce((sum, { length }) => sum + length, update.length);
    const isWhole = this.stored.length >= COMPACT_AFTER || size > LIMITS.notesBytes;
    const bytes = isWhole ? Y.encodeStateAsUpdate(document) : update;
    if (bytes.length > LIMITS.notesBytes) {
      const detail = `The notes may have ${counted(LIMITS.notesBytes, 'byte')} at most.`;
      throw new ProblemError(413, 'too-large', detail);
    }
    this.scratch = document;
    return (this.trial = { bytes, isWhole });
  }

  /** The update that was checked last has been stored. */
  accept(): void {
    if (!this.trial) return;
    this.stored = [...(this.trial.isWhole ? [] : this.stored), this.trial.bytes];
    this.trial = undefined;
  }

  private rebuild(): Y.Doc {
    const document = new Y.Doc();
    Y.applyUpdate(document, this.encode());
    return document;
  }
}

function applyChecked(document: Y.Doc, update: Uint8Array): void {
  try {
    if (!Y.decodeUpdate(update).structs.every(isDescriptionText)) throw new TypeError();
    Y.applyUpdate(document, update);
  } catch {
    const detail = `Expected a Yjs update to the plain text "${DESCRIPTION}".`;
    throw new ProblemError(400, 'invalid-notes', detail);
  }
  // What Yjs holds back for later would be stored without having been seen.
  if (document.store.pendingStructs ?? document.store.pendingDs) {
    const detail = 'The update builds on one that the server does not have.';
    throw new ProblemError(409, 'notes-out-of-order', detail, { hint: 'Join the model again.' });
  }
}

function isDescriptionText(struct: Y.Item | Y.GC | Y.Skip): boolean {
  if (!(struct instanceof Y.Item)) return true;
  // Before an item is applied, its parent is a root's name, or null where a neighbour implies it.
  const parent: unknown = struct.parent;
  const { content, parentSub } = struct;
  return (
    (parent === null || parent === DESCRIPTION) &&
    parentSub === null &&
    (content instanceof Y.ContentString || content instanceof Y.ContentDeleted)
  );
}
