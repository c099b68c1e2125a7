import { type IdTable, joinRows, NO_NUMBERS, type Rows, type TableChange } from './id-table';

/** The least change that turns `before` into `after`. Chunks that they share are not read. */
export function diffTables(before: IdTable, after: IdTable): TableChange {
  const { width } = after;
  const [oldChunks, newChunks] = unsharedChunks(before.chunks, after.chunks);
  const old = joinRows(oldChunks, width);
  const fresh = joinRows(newChunks, width);
  if (old.ids.length === 0) return { width, ...fresh, removed: NO_NUMBERS };

  // Both lists are private copies, so they are compacted in place.
  let removed = 0;
  let written = 0;
  let oldRow = 0;
  for (let row = 0; row < fresh.ids.length; row++) {
    const id = fresh.ids[row];
    while (oldRow < old.ids.length && old.ids[oldRow] < id) old.ids[removed++] = old.ids[oldRow++];
    let same = oldRow < old.ids.length && old.ids[oldRow] === id;
    if (same) {
      for (let column = 0; same && column < width; column++) {
        same = old.values[oldRow * width + column] === fresh.values[row * width + column];
      }
      oldRow++;
    }
    if (same) continue;
    fresh.ids[written] = id;
    fresh.values.copyWithin(written++ * width, row * width, (row + 1) * width);
  }
  while (oldRow < old.ids.length) old.ids[removed++] = old.ids[oldRow++];
  return {
    width,
    ids: fresh.ids.slice(0, written),
    values: fresh.values.slice(0, written * width),
    removed: old.ids.slice(0, removed),
  };
}

export function changedRowCount(change: TableChange): number {
  return change.ids.length + change.removed.length;
}

function unsharedChunks(a: readonly Rows[], b: readonly Rows[]): [Rows[], Rows[]] {
  const onlyA: Rows[] = [];
  const onlyB: Rows[] = [];
  let i = 0;
  let j = 0;
  while (i < a.length && j < b.length) {
    if (a[i] === b[j]) {
      i++;
      j++;
    } else if (a[i].ids[0] < b[j].ids[0]) onlyA.push(a[i++]);
    else onlyB.push(b[j++]);
  }
  return [onlyA.concat(a.slice(i)), onlyB.concat(b.slice(j))];
}
