import { IdTable } from '../core/id-table';
import { sortedUnique } from '../core/sorted';
import { type IndexedKind, IndexLayer } from './index-layer';

/**
 * The layers that together cover every element of one kind, largest first. They survive an edit
 * (R7): it adds a small layer, and layers of like size merge, so there are O(log n) of them
 * (Bentley and Saxe 1980). Old layers still list elements that have since gone or changed, so
 * whoever searches them checks each hit against the current table.
 */
export type ElementIndex = readonly IndexLayer[];

/**
 * @param changed lists, ascending, the elements that are new or whose corners moved.
 * @returns nothing when building afresh on first use is cheaper.
 */
export function extendIndex(
  index: ElementIndex,
  kind: IndexedKind,
  now: { readonly elements: IdTable; readonly vertices: IdTable },
  changed: () => Float64Array,
): ElementIndex | undefined {
  const baseSize = index[0].elements.size;
  if (!index[0].isBuilt || now.elements.size < baseSize / 2) return undefined;
  let ids = changed();
  if (ids.length === 0) return index;

  const layers = [...index];
  while (layers[layers.length - 1].elements.size <= 2 * ids.length) {
    const [absorbed] = layers.splice(-1);
    if (layers.length === 0) return undefined;
    ids = sortedUnique([...absorbed.ids, ...ids]);
  }
  const rows = now.elements.pick(ids);
  const elements = IdTable.of(now.elements.width, rows.ids, rows.values);
  return [...layers, new IndexLayer(kind, elements, now.vertices)];
}
