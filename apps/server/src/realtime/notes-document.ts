import { counted } from '@cohedra/geometry';
import { type Comment, COMMENTS, DESCRIPTION, LIMITS } from '@cohedra/protocol';
import * as Y from 'yjs';
import { ProblemError } from '../problem';

/** What to store and to publish for a change that passed. */
export interface NotesWrite {
  /** What the change did, and nothing else that its sender included. */
  readonly update: Uint8Array;
  readonly bytes: Uint8Array;
  /** The bytes are the whole document, and replace all that is stored. */
  readonly isWhole: boolean;
}

export interface PlainNotes {
  readonly description: string;
  /** Oldest first. */
  readonly comments: readonly Comment[];
}

export type NotesEdit = (document: Y.Doc) => void;

const COMPACT_AFTER = 100;

/** The notes of one model as the updates that are stored, and the rules for one more. */
export class NotesDocument {
  private stored: Uint8Array[] = [];
  /** Holds what is stored, and the change on trial. It is rebuilt after one that was not stored. */
  private scratch: Y.Doc | undefined;
  private trial: NotesWrite | undefined;

  encode(): Uint8Array {
    return Y.mergeUpdates(this.stored);
  }

  read(): PlainNotes {
    const document = this.current();
    const order = ({ createdAt, id }: Comment): string => createdAt + id;
    return {
      description: document.getText(DESCRIPTION).toJSON(),
      comments: [...commentsIn(document).values()].sort((a, b) => (order(a) < order(b) ? -1 : 1)),
    };
  }

  replace(updates: readonly Uint8Array[]): void {
    this.stored = [...updates];
    this.scratch = this.trial = undefined;
  }

  /**
   * Throws a problem, or says what to store: nothing, if the edit changes nothing. The notes stay
   * as they are until `accept`.
   */
  check(edit: NotesEdit): NotesWrite | undefined {
    const document = this.current();
    this.scratch = undefined;
    const update = updateMadeBy(edit, document);
    this.trial = update && this.writeOf(update, document);
    this.scratch = document;
    return this.trial;
  }

  /** The change that was checked last has been stored. */
  accept(): void {
    if (!this.trial) return;
    this.stored = [...(this.trial.isWhole ? [] : this.stored), this.trial.bytes];
    this.trial = undefined;
  }

  private writeOf(update: Uint8Array, document: Y.Doc): NotesWrite {
    const size = this.stored.reduce((sum, { length }) => sum + length, update.length);
    const isWhole = this.stored.length >= COMPACT_AFTER || size > LIMITS.notesBytes;
    const bytes = isWhole ? Y.encodeStateAsUpdate(document) : update;
    if (bytes.length <= LIMITS.notesBytes) return { update, bytes, isWhole };
    const detail = `The notes may have ${counted(LIMITS.notesBytes, 'byte')} at most.`;
    throw new ProblemError(413, 'too-large', detail, {
      hint: 'Delete some comments, or shorten the description.',
    });
  }

  private current(): Y.Doc {
    if (this.scratch && !this.trial) return this.scratch;
    this.trial = undefined;
    const document = new Y.Doc();
    document.transact(() => {
      for (const update of this.stored) Y.applyUpdate(document, update);
    });
    return (this.scratch = document);
  }
}

export function commentsIn(document: Y.Doc): Y.Map<Comment> {
  return document.getMap<Comment>(COMMENTS);
}

/**
 * An update from a socket, which may change the description alone. It is judged by its effect,
 * since Yjs sends every deletion that it knows of, those of comments too, with each catch-up.
 */
export function clientEdit(update: Uint8Array): NotesEdit {
  return (document) => {
    if (!appliesToDescription(document, update)) {
      const detail = `Expected a Yjs update to the plain text "${DESCRIPTION}".`;
      throw new ProblemError(400, 'invalid-notes', detail, {
        hint: 'Comments are posted, changed and deleted over HTTP.',
      });
    }
    // What Yjs holds back for later would take effect without having been seen.
    if (document.store.pendingStructs ?? document.store.pendingDs) {
      const detail = 'The update builds on one that the server does not have.';
      throw new ProblemError(409, 'notes-out-of-order', detail, { hint: 'Join the model again.' });
    }
  };
}

/** Only this is kept: a merge of updates could prefer a forged copy of an item that Yjs ignored. */
function updateMadeBy(edit: NotesEdit, document: Y.Doc): Uint8Array | undefined {
  let made: Uint8Array | undefined;
  const record = (update: Uint8Array): void => void (made = update);
  document.on('update', record);
  try {
    document.transact(() => edit(document));
  } finally {
    document.off('update', record);
  }
  return made;
}

function appliesToDescription(document: Y.Doc, update: Uint8Array): boolean {
  const description: unknown = document.getText(DESCRIPTION);
  const isKnown = ({ id, length }: Y.AbstractStruct): boolean =>
    id.clock + length <= Y.getState(document.store, id.client);
  try {
    const { structs } = Y.decodeUpdate(update);
    if (!structs.every((struct) => isKnown(struct) || isDescriptionText(struct))) return false;
    return document.transact(({ changed }) => {
      Y.applyUpdate(document, update);
      return [...changed.keys()].every((type) => type === description);
    });
  } catch {
    return false;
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
