import { type EventOutline, REDO, UNDO } from './event';

export interface UndoChoices {
  /** The author's latest operation that is in effect. */
  readonly undo: number | null;
  /** The operation that the author last undid, unless they have done a new one since. */
  readonly redo: number | null;
}

/** The versions of the operations that are undone now. @param events oldest first. */
export function undoneVersions(events: readonly EventOutline[]): Set<number> {
  const undone = new Set<number>();
  for (const { type, target } of events) {
    if (target === null) continue;
    if (type === UNDO) undone.add(target);
    else undone.delete(target);
  }
  return undone;
}

/** What Undo and Redo mean for one author. They never reach a colleague's work. */
export function undoChoices(events: readonly EventOutline[], authorId: string): UndoChoices {
  const own = events.filter(({ author }) => author.id === authorId);
  const operations = new Set(
    own.filter(({ target }) => target === null).map(({ version }) => version),
  );
  const undone = undoneVersions(events);
  const sinceLastOperation = own.slice(own.findLastIndex(({ target }) => target === null) + 1);
  const lastUndo = sinceLastOperation.findLast(
    ({ type, target }) =>
      type !== REDO && target !== null && operations.has(target) && undone.has(target),
  );
  return {
    undo: [...operations].findLast((version) => !undone.has(version)) ?? null,
    redo: lastUndo?.target ?? null,
  };
}
