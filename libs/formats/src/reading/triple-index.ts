import { NumberList } from './number-list';

const floats = new Float64Array(3);
const words = new Int32Array(floats.buffer);

/** Numbers the distinct triples that it is given, from zero: a hash table on typed arrays. */
export class TripleIndex {
  private readonly triples = new NumberList(Float64Array);
  /** A triple's number plus one, or zero where free. At most half are in use. */
  private slots = new Uint32Array(16);

  get size(): number {
    return this.triples.length / 3;
  }

  /** The triple's number, or -1. */
  find(x: number, y: number, z: number): number {
    return this.slots[this.slotOf(x, y, z)] - 1;
  }

  /** The triple's number, which is the former `size` if it is new. */
  add(x: number, y: number, z: number): number {
    const slot = this.slotOf(x, y, z);
    if (this.slots[slot] > 0) return this.slots[slot] - 1;
    const { triples, size } = this;
    triples.push(x);
    triples.push(y);
    triples.push(z);
    this.slots[slot] = size + 1;
    if (2 * size >= this.slots.length) this.grow();
    return size;
  }

  private slotOf(x: number, y: number, z: number): number {
    const { slots } = this;
    const { values } = this.triples;
    const mask = slots.length - 1;
    let slot = hashOf(x, y, z) & mask;
    for (; slots[slot] > 0; slot = (slot + 1) & mask) {
      const at = 3 * (slots[slot] - 1);
      if (values[at] === x && values[at + 1] === y && values[at + 2] === z) break;
    }
    return slot;
  }

  private grow(): void {
    const { values, length } = this.triples;
    const slots = new Uint32Array(2 * this.slots.length);
    const mask = slots.length - 1;
    for (let at = 0; at < length; at += 3) {
      let slot = hashOf(values[at], values[at + 1], values[at + 2]) & mask;
      while (slots[slot] > 0) slot = (slot + 1) & mask;
      slots[slot] = at / 3 + 1;
    }
    this.slots = slots;
  }
}

function hashOf(x: number, y: number, z: number): number {
  // Adding zero turns -0 into 0, which it equals.
  floats[0] = x + 0;
  floats[1] = y + 0;
  floats[2] = z + 0;
  let hash = 0;
  for (let i = 0; i < 6; i++) {
    hash = Math.imul(hash ^ words[i], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}
