import { clearBox, growBox, NONE, writeFaceBox } from './flat-geometry';

const LEAF_FACES = 6;
/** From this depth on a node is split by count, so the depth is bounded for any coordinates. */
const DEEPEST_SPATIAL_SPLIT = 40;
const STACK_SIZE = DEEPEST_SPATIAL_SPLIT + 34;
/** The tree is built again when this share of its faces is left. */
const REBUILD_SHARE = 0.6;

/**
 * A bounding-volume hierarchy over faces that change. A new face takes the slot of one that it
 * replaces, and the boxes above it grow. The static `BoxTree` cannot follow such edits.
 */
export class FaceTree {
  /** What the last search found. */
  readonly found: Int32Array;
  /** For each face; empty once it is removed. */
  readonly faceBoxes: Float64Array;
  private readonly order: Int32Array;
  private readonly leafOf: Int32Array;
  private readonly boxes: Float64Array;
  private readonly parents: Int32Array;
  /** An inner node has the children `first` and `first + 1`; a leaf has `count` places in `order`. */
  private readonly firsts: Int32Array;
  private readonly counts: Int32Array;
  private readonly stack = new Int32Array(STACK_SIZE);
  private nodeCount = 0;
  private builtCount: number;
  private liveCount: number;

  constructor(
    private readonly positions: Float64Array,
    private readonly corners: Uint32Array,
  ) {
    const count = corners.length / 3;
    this.builtCount = this.liveCount = count;
    this.found = new Int32Array(count);
    this.faceBoxes = new Float64Array(6 * count);
    this.order = new Int32Array(count);
    this.leafOf = new Int32Array(count);
    // No leaf but a lone root starts with fewer than two faces.
    this.boxes = new Float64Array(6 * (count + 1));
    this.parents = new Int32Array(count + 1);
    this.firsts = new Int32Array(count + 1);
    this.counts = new Int32Array(count + 1);
    for (let face = 0; face < count; face++) {
      this.order[face] = face;
      writeFaceBox(this.faceBoxes, positions, corners, face);
    }
    this.rebuild();
  }

  /** Lists in `found` the faces whose boxes meet `box`, and returns their number. */
  search(box: Float64Array): number {
    const { boxes, faceBoxes, firsts, counts, order, stack, found } = this;
    const minX = box[0];
    const minY = box[1];
    const minZ = box[2];
    const maxX = box[3];
    const maxY = box[4];
    const maxZ = box[5];
    let count = 0;
    let top = 0;
    stack[top++] = 0;
    while (top > 0) {
      const node = stack[--top];
      const isLeaf = counts[node] !== NONE;
      const within = isLeaf ? faceBoxes : boxes;
      for (let i = firsts[node], end = i + (isLeaf ? counts[node] : 2); i < end; i++) {
        const item = isLeaf ? order[i] : i;
        const at = 6 * item;
        // One branch for all six comparisons, since their outcomes cannot be predicted.
        const meets =
          +(within[at] <= maxX) &
          +(within[at + 1] <= maxY) &
          +(within[at + 2] <= maxZ) &
          +(within[at + 3] >= minX) &
          +(within[at + 4] >= minY) &
          +(within[at + 5] >= minZ);
        if (meets === 0) continue;
        if (isLeaf) found[count++] = item;
        else stack[top++] = item;
      }
    }
    return count;
  }

  /** Follows a change to the corners of a face. */
  update(face: number): void {
    writeFaceBox(this.faceBoxes, this.positions, this.corners, face);
    let node = this.leafOf[face];
    while (node !== NONE && growBox(this.boxes, node, this.faceBoxes, face)) {
      node = this.parents[node];
    }
  }

  remove(face: number): void {
    clearBox(this.faceBoxes, face);
    if (--this.liveCount < REBUILD_SHARE * this.builtCount) this.rebuild();
  }

  private rebuild(): void {
    const { order, faceBoxes } = this;
    let count = 0;
    for (let i = 0; i < this.builtCount; i++) {
      if (faceBoxes[6 * order[i]] !== Infinity) order[count++] = order[i];
    }
    this.builtCount = count;
    this.nodeCount = 1;
    this.parents[0] = NONE;
    this.build(0, 0, count, 0);
  }

  private build(node: number, start: number, end: number, depth: number): void {
    const { boxes, order } = this;
    clearBox(boxes, node);
    if (end - start <= LEAF_FACES) {
      this.firsts[node] = start;
      this.counts[node] = end - start;
      for (let i = start; i < end; i++) {
        this.leafOf[order[i]] = node;
        growBox(boxes, node, this.faceBoxes, order[i]);
      }
      return;
    }
    let middle = depth < DEEPEST_SPATIAL_SPLIT ? this.partition(start, end) : start;
    if (middle === start || middle === end) middle = (start + end) >>> 1;
    middle = Math.min(Math.max(middle, start + 2), end - 2);
    const first = this.nodeCount;
    this.nodeCount += 2;
    this.firsts[node] = first;
    this.counts[node] = NONE;
    this.parents[first] = this.parents[first + 1] = node;
    this.build(first, start, middle, depth + 1);
    this.build(first + 1, middle, end, depth + 1);
    growBox(boxes, node, boxes, first);
    growBox(boxes, node, boxes, first + 1);
  }

  /** Splits across the axis of widest spread, at the mean of a sample of the centres. */
  private partition(start: number, end: number): number {
    const { order, faceBoxes } = this;
    const step = 1 + ((end - start) >>> 5);
    let axis = 0;
    let pivot = 0;
    let widest = -1;
    for (let tried = 0; tried < 3; tried++) {
      let low = Infinity;
      let high = -Infinity;
      let sum = 0;
      let samples = 0;
      for (let i = start; i < end; i += step, samples++) {
        const centre = faceBoxes[6 * order[i] + tried] + faceBoxes[6 * order[i] + 3 + tried];
        if (centre < low) low = centre;
        if (centre > high) high = centre;
        sum += centre;
      }
      if (high - low <= widest) continue;
      widest = high - low;
      axis = tried;
      pivot = sum / samples;
    }
    let middle = start;
    for (let i = start; i < end; i++) {
      const face = order[i];
      if (faceBoxes[6 * face + axis] + faceBoxes[6 * face + 3 + axis] >= pivot) continue;
      order[i] = order[middle];
      order[middle++] = face;
    }
    return middle;
  }
}
