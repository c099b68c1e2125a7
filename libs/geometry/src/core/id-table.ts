import type { ElementId } from './ids';
import { addDigest, type Digest, digestRows, emptyDigest } from './row-digest';
import { lowerBound, positionOf } from './sorted';

/** Rows in ascending id order; row `i` has the numbers `values[i * width …]`. Never mutated. */
export interface Rows {
  readonly ids: Float64Array;
  readonly values: Float64Array;
}

/** Rows to add or overwrite, and ids to remove. Both lists ascend, and they share no id. */
export interface TableChange extends Rows {
  readonly width: number;
  readonly removed: Float64Array;
}

interface Chunk extends Rows {
  digest?: Digest;
}

export const NO_NUMBERS: Float64Array = new Float64Array(0);

/** Balances the cost of copying one chunk against that of copying the list of chunks. */
const CHUNK_ROWS = 512;

/**
 * An immutable table of fixed-width numeric rows, in id order. An edit copies only the chunks it
 * touches and shares the rest with the table it came from (R7). As storage order is id order,
 * nothing read from a table depends on the edits that led to it (R6).
 */
export class IdTable {
  private constructor(
    readonly width: number,
    readonly size: number,
    private readonly parts: readonly Chunk[],
    private readonly lastIds: readonly number[],
  ) {}

  static empty(width: number): IdTable {
    return new IdTable(width, 0, [], []);
  }

  static of(width: number, ids: Float64Array, values: Float64Array = NO_NUMBERS): IdTable {
    return IdTable.empty(width).apply({ width, ids, values, removed: NO_NUMBERS });
  }

  /** The rows in runs, none of them empty. A run that an edit left alone keeps its identity. */
  get chunks(): readonly Rows[] {
    return this.parts;
  }

  has(id: ElementId): boolean {
    const chunk = this.chunkFor(id);
    return chunk !== undefined && positionOf(chunk.ids, id) >= 0;
  }

  get(id: ElementId): number[] | undefined {
    const row: number[] = [];
    return this.read(id, row, 0) ? row : undefined;
  }

  /** Copies a row into `target` without allocating. Returns whether the row exists. */
  read(id: ElementId, target: Record<number, number>, offset: number): boolean {
    const chunk = this.chunkFor(id);
    const row = chunk ? positionOf(chunk.ids, id) : -1;
    if (!chunk || row < 0) return false;
    for (let column = 0; column < this.width; column++) {
      target[offset + column] = chunk.values[row * this.width + column];
    }
    return true;
  }

  /** All rows in two fresh arrays. */
  toRows(): Rows {
    return joinRows(this.parts, this.width);
  }

  /** The rows that exist among some ascending ids. */
  pick(ids: Float64Array): Rows {
    const found = new Float64Array(ids.length);
    const values = new Float64Array(ids.length * this.width);
    let count = 0;
    for (const id of ids) {
      if (this.read(id, values, count * this.width)) found[count++] = id;
    }
    return { ids: found.subarray(0, count), values: values.subarray(0, count * this.width) };
  }

  digest(): Digest {
    const sum = emptyDigest();
    for (const chunk of this.parts) {
      addDigest(sum, (chunk.digest ??= digestRows(chunk.ids, chunk.values, this.width)));
    }
    return sum;
  }

  apply(change: TableChange): IdTable {
    const { width } = this;
    checkChange(change, width);
    const edits: { index: number; chunks: Chunk[] }[] = [];
    let size = this.size;
    let written = 0;
    let removed = 0;
    while (written < change.ids.length || removed < change.removed.length) {
      const next = Math.min(change.ids[written] ?? Infinity, change.removed[removed] ?? Infinity);
      const last = Math.max(this.parts.length - 1, 0);
      const index = Math.min(lowerBound(this.lastIds, next), last);
      const limit = index === last ? Infinity : this.lastIds[index] + 1;
      const writtenEnd = lowerBound(change.ids, limit);
      const removedEnd = lowerBound(change.removed, limit);
      const old = this.parts[index] ?? { ids: NO_NUMBERS, values: NO_NUMBERS };
      const merged = mergeRows(old, {
        width,
        ids: change.ids.subarray(written, writtenEnd),
        values: change.values.subarray(written * width, writtenEnd * width),
        removed: change.removed.subarray(removed, removedEnd),
      });
      size += merged.ids.length - old.ids.length;
      edits.push({ index, chunks: splitRows(merged, width) });
      written = writtenEnd;
      removed = removedEnd;
    }
    if (edits.length === 0) return this;

    const parts = this.parts.slice();
    const lastIds = this.lastIds.slice();
    for (const { index, chunks } of edits.reverse()) {
      parts.splice(index, 1, ...chunks);
      lastIds.splice(index, 1, ...chunks.map(({ ids }) => ids[ids.length - 1]));
    }
    return new IdTable(width, size, parts, lastIds);
  }

  private chunkFor(id: ElementId): Chunk | undefined {
    return this.parts[lowerBound(this.lastIds, id)];
  }
}

export function joinRows(chunks: readonly Rows[], width: number): Rows {
  const count = chunks.reduce((sum, chunk) => sum + chunk.ids.length, 0);
  const ids = new Float64Array(count);
  const values = new Float64Array(count * width);
  let row = 0;
  for (const chunk of chunks) {
    ids.set(chunk.ids, row);
    values.set(chunk.values, row * width);
    row += chunk.ids.length;
  }
  return { ids, values };
}

function checkChange(change: TableChange, width: number): void {
  if (change.width !== width || change.values.length !== change.ids.length * width) {
    throw new RangeError(`A table change must have rows of width ${width}`);
  }
  for (const ids of [change.ids, change.removed]) {
    for (let i = 0; i < ids.length; i++) {
      if (!(ids[i] > (i === 0 ? -1 : ids[i - 1]))) throw new RangeError('Ids must ascend');
    }
  }
}

function mergeRows(old: Rows, change: TableChange): Rows {
  const { width } = change;
  const ids = new Float64Array(old.ids.length + change.ids.length);
  const values = new Float64Array(ids.length * width);
  let count = 0;
  let kept = 0;
  let written = 0;
  let removed = 0;
  const append = (source: Rows, row: number): void => {
    ids[count] = source.ids[row];
    for (let column = 0; column < width; column++) {
      // Adding zero turns -0 into 0, so that equal coordinates have equal bits.
      values[count * width + column] = source.values[row * width + column] + 0;
    }
    count++;
  };
  while (kept < old.ids.length || written < change.ids.length) {
    const keptId = kept < old.ids.length ? old.ids[kept] : Infinity;
    if (written < change.ids.length && change.ids[written] <= keptId) {
      if (change.ids[written] === keptId) kept++;
      append(change, written++);
      continue;
    }
    while (removed < change.removed.length && change.removed[removed] < keptId) removed++;
    if (removed === change.removed.length || change.removed[removed] !== keptId) append(old, kept);
    kept++;
  }
  return { ids: ids.subarray(0, count), values: values.subarray(0, count * width) };
}

function splitRows({ ids, values }: Rows, width: number): Chunk[] {
  const chunks: Chunk[] = [];
  for (let start = 0; start < ids.length; start += CHUNK_ROWS) {
    const end = start + CHUNK_ROWS;
    chunks.push({
      ids: ids.slice(start, end),
      values: width === 0 ? NO_NUMBERS : values.slice(start * width, end * width),
      digest: undefined,
    });
  }
  return chunks;
}
