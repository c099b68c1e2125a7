import type { TableChange } from './id-table';
import type { ElementId } from './ids';
import { sortedUnique } from './sorted';

/** Collects edits to one table in any order. The last word on an id holds. */
export class TableDraft {
  private readonly rows = new Map<ElementId, readonly number[] | undefined>();

  constructor(readonly width: number) {}

  set(id: ElementId, row: readonly number[] = []): void {
    if (row.length !== this.width) throw new RangeError(`A row must hold ${this.width} numbers`);
    this.rows.set(id, row);
  }

  remove(id: ElementId): void {
    this.rows.set(id, undefined);
  }

  toChange(): TableChange {
    const touched = sortedUnique(this.rows.keys());
    const ids = touched.filter((id) => this.rows.get(id) !== undefined);
    const values = new Float64Array(ids.length * this.width);
    ids.forEach((id, row) => {
      values.set(this.rows.get(id) ?? [], row * this.width);
    });
    const removed = touched.filter((id) => this.rows.get(id) === undefined);
    return { width: this.width, ids, values, removed };
  }
}
