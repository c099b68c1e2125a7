import { type EventOutline, REDO, UNDO } from './event';
import type { EventLinks, LogIndex } from './log-index';
import { inRanges, type VersionRanges, versionsIn } from './version-ranges';

/** What tells whether an event is in effect. */
export interface UndoOutline extends EventLinks, Pick<EventOutline, 'type' | 'target' | 'author'> {
  readonly rewrite: { readonly off: VersionRanges; readonly on: VersionRanges } | null;
}

export interface UndoChoices {
  /** The author's latest event on this line that is in effect, undo and redo apart. */
  readonly undo: number | null;
  /** The one that the author last undid, unless they have done something new since. */
  readonly redo: number | null;
}

/** The events that have been in effect on the line of `head` and are not now. */
export function undoneVersions(index: LogIndex<UndoOutline>, head: number): Set<number> {
  const undone = new Set<number>();
  for (const { type, target, rewrite } of index.line(0, head)) {
    for (const version of versionsIn(rewrite?.off ?? [])) undone.add(version);
    for (const version of versionsIn(rewrite?.on ?? [])) undone.delete(version);
    if (target === null || !index.at(target).rewrite) continue;
    if (type === UNDO) undone.add(target);
    else undone.delete(target);
  }
  return undone;
}

/** What Undo and Redo mean for one author. It reads back only as far as their last work. */
export function undoChoices(
  index: LogIndex<UndoOutline>,
  head: number,
  authorId: string,
): UndoChoices {
  // Newest first, so the first of these to mention an event has the last word on it.
  const rewrites: UndoOutline[] = [];
  const isUndone = ({ version, rewrite: own }: UndoOutline): boolean => {
    const last = rewrites.find(({ target, rewrite }) =>
      own
        ? target === version
        : rewrite && (inRanges(rewrite.off, version) || inRanges(rewrite.on, version)),
    );
    return own ? last?.type === UNDO : inRanges(last?.rewrite?.off ?? [], version);
  };
  let redo: number | null = null;
  let mayRedo = true;
  for (let version = head; version > 0; version = index.at(version).parentVersion) {
    const event = index.at(version);
    if (event.rewrite) rewrites.push(event);
    if (event.author.id !== authorId || event.type === REDO) continue;
    if (event.target === null) {
      if (!isUndone(event)) return { undo: version, redo };
      mayRedo = false;
    } else if (mayRedo) {
      const target = index.at(event.target);
      if (target.author.id === authorId && isUndone(target)) redo ??= target.version;
    }
  }
  return { undo: null, redo };
}
