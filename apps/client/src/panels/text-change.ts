/** One stretch of a text replaced by another. */
export interface TextChange {
  readonly start: number;
  readonly removed: number;
  readonly inserted: string;
}

/**
 * The least change from one text to another. It never parts a surrogate pair, which Yjs would spoil.
 * @param caret where the change ends in the new text, which settles it among repeated letters.
 */
export function changeBetween(before: string, after: string, caret: number): TextChange {
  const shorter = Math.min(before.length, after.length);
  let tail = 0;
  const longestTail = Math.min(shorter, after.length - caret);
  while (tail < longestTail && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  if (tail > 0 && isTrailing(after, after.length - tail)) tail--;
  let start = 0;
  while (start < shorter - tail && before[start] === after[start]) start++;
  if (start > 0 && (isTrailing(before, start) || isTrailing(after, start))) start--;
  return {
    start,
    removed: before.length - tail - start,
    inserted: after.slice(start, after.length - tail),
  };
}

/** Where a place in a text is after a Yjs delta. */
export function placeAfter(
  place: number,
  delta: readonly { retain?: number; insert?: unknown; delete?: number }[],
): number {
  let read = 0;
  let moved = place;
  for (const { retain = 0, insert, delete: removed = 0 } of delta) {
    if (read >= place) break;
    if (typeof insert === 'string') moved += insert.length;
    moved -= Math.min(removed, place - read);
    read += retain + removed;
  }
  return moved;
}

function isTrailing(text: string, index: number): boolean {
  return (text.charCodeAt(index) & 0xfc00) === 0xdc00;
}
