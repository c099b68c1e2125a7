import { type Bounds } from './bounds';
import type { Vec3 } from './vector';

const LEAF_ITEMS = 8;

/** Writes an item's box into `box` as min x, y, z then max x, y, z. */
export type BoxReader = (item: number, box: Float64Array) => void;

/**
 * A static bounding-volume hierarchy over the items 0 … count - 1. It is a complete binary tree
 * split at medians, so node `n` has the children `2n` and `2n + 1` and needs no links. Only nodes
 * keep boxes: a search yields candidates, which the caller tests exactly.
 */
export class BoxTree {
  private readonly items: Uint32Array;
  private readonly boxes: Float64Array;
  private readonly firstLeaf: number;

  constructor(count: number, readBox: BoxReader) {
    let leaves = 1;
    while (leaves * LEAF_ITEMS < count) leaves *= 2;
    this.firstLeaf = leaves;
    this.items = new Uint32Array(count);
    this.boxes = new Float64Array(12 * leaves);

    const itemBoxes = new Float64Array(6 * count);
    const centres = new Float64Array(3 * count);
    const box = new Float64Array(6);
    for (let item = 0; item < count; item++) {
      readBox(item, box);
      this.items[item] = item;
      for (let axis = 0; axis < 3; axis++) {
        itemBoxes[6 * item + axis] = box[axis];
        itemBoxes[6 * item + 3 + axis] = box[axis + 3];
        centres[3 * item + axis] = box[axis] + box[axis + 3];
      }
    }
    this.build(1, 0, count, itemBoxes, centres);
  }

  /** Visits every item whose box meets `bounds`, and some of their neighbours. */
  search({ min, max }: Bounds, visit: (item: number) => void): void {
    const { boxes, items, firstLeaf } = this;
    const descend = (node: number, start: number, end: number): void => {
      const at = 6 * node;
      for (let axis = 0; axis < 3; axis++) {
        if (boxes[at + axis] > max[axis] || boxes[at + 3 + axis] < min[axis]) return;
      }
      if (node >= firstLeaf) {
        for (let i = start; i < end; i++) visit(items[i]);
        return;
      }
      const middle = (start + end) >>> 1;
      descend(2 * node, start, middle);
      descend(2 * node + 1, middle, end);
    };
    descend(1, 0, items.length);
  }

  /**
   * Visits items from near to far, skipping those that cannot lie within `reach`. `visit` returns
   * the least distance seen so far, which becomes the new reach.
   */
  searchNearest(point: Vec3, reach: number, visit: (item: number) => number): void {
    const descend = (node: number, start: number, end: number, gap: number): void => {
      // The slack keeps rounding from hiding a tie, which the caller breaks by id.
      if (gap > reach * (1 + 1e-9)) return;
      if (node >= this.firstLeaf) {
        for (let i = start; i < end; i++) reach = visit(this.items[i]);
        return;
      }
      const middle = (start + end) >>> 1;
      const lowGap = this.gap(2 * node, point);
      const highGap = this.gap(2 * node + 1, point);
      if (lowGap <= highGap) descend(2 * node, start, middle, lowGap);
      descend(2 * node + 1, middle, end, highGap);
      if (lowGap > highGap) descend(2 * node, start, middle, lowGap);
    };
    descend(1, 0, this.items.length, 0);
  }

  private gap(node: number, point: Vec3): number {
    let squared = 0;
    for (let axis = 0; axis < 3; axis++) {
      const below = this.boxes[6 * node + axis] - point[axis];
      const outside = Math.max(below, point[axis] - this.boxes[6 * node + 3 + axis], 0);
      squared += outside * outside;
    }
    return Math.sqrt(squared);
  }

  private build(
    node: number,
    start: number,
    end: number,
    itemBoxes: Float64Array,
    centres: Float64Array,
  ): void {
    const { boxes, items } = this;
    boxes.fill(Infinity, 6 * node, 6 * node + 3).fill(-Infinity, 6 * node + 3, 6 * node + 6);
    if (node >= this.firstLeaf) {
      for (let i = start; i < end; i++) enclose(boxes, node, itemBoxes, items[i]);
      return;
    }
    const middle = (start + end) >>> 1;
    partition(items, start, end - 1, middle, centres, widestAxis(items, start, end, centres));
    this.build(2 * node, start, middle, itemBoxes, centres);
    this.build(2 * node + 1, middle, end, itemBoxes, centres);
    enclose(boxes, node, boxes, 2 * node);
    enclose(boxes, node, boxes, 2 * node + 1);
  }
}

function enclose(boxes: Float64Array, node: number, source: Float64Array, index: number): void {
  for (let low = 0, high = 3; low < 3; low++, high++) {
    boxes[6 * node + low] = Math.min(boxes[6 * node + low], source[6 * index + low]);
    boxes[6 * node + high] = Math.max(boxes[6 * node + high], source[6 * index + high]);
  }
}

/** Judged from a sample: a poor choice costs search time, never an answer. */
function widestAxis(items: Uint32Array, start: number, end: number, centres: Float64Array): number {
  const step = 1 + ((end - start) >>> 6);
  let widest = 0;
  let widestExtent = -1;
  for (let axis = 0; axis < 3; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let i = start; i < end; i += step) {
      const centre = centres[3 * items[i] + axis];
      if (centre < low) low = centre;
      if (centre > high) high = centre;
    }
    if (high - low > widestExtent) {
      widest = axis;
      widestExtent = high - low;
    }
  }
  return widest;
}

/** Hoare's selection: no centre before `rank` lies above one from `rank` on. */
function partition(
  items: Uint32Array,
  left: number,
  right: number,
  rank: number,
  centres: Float64Array,
  axis: number,
): void {
  while (left < right) {
    const pivot = centres[3 * items[rank] + axis];
    let i = left;
    let j = right;
    while (i <= j) {
      while (centres[3 * items[i] + axis] < pivot) i++;
      while (centres[3 * items[j] + axis] > pivot) j--;
      if (i > j) break;
      const swapped = items[i];
      items[i++] = items[j];
      items[j--] = swapped;
    }
    if (j < rank) left = i;
    if (rank < i) right = j;
  }
}
