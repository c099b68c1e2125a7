/** How a list of numbers is packed. Each is lossless for the lists that it is chosen for. */
const Packing = {
  Float64: 0,
  Float32: 1,
  /** Whole numbers below 2^52, each as a variable-length difference from the one before. */
  Differences: 2,
} as const;

const WHOLE_LIMIT = 0x10_0000_0000_0000;

/** Writes little-endian numbers and text into a growing buffer. */
export class ByteWriter {
  private bytes = new Uint8Array(1024);
  private view = new DataView(this.bytes.buffer);
  private size = 0;

  whole(value: number): void {
    this.reserve(8);
    while (value >= 0x80) {
      const rest = Math.floor(value / 0x80);
      this.bytes[this.size++] = (value - rest * 0x80) | 0x80;
      value = rest;
    }
    this.bytes[this.size++] = value;
  }

  /** UTF-16 code units, so that any string comes back as it went in. */
  text(text: string): void {
    this.whole(text.length);
    for (let i = 0; i < text.length; i++) this.whole(text.charCodeAt(i));
  }

  block(bytes: Uint8Array): void {
    this.whole(bytes.length);
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.size);
    this.size += bytes.length;
  }

  numbers(values: Float64Array): void {
    const packing = packingFor(values);
    this.whole(values.length);
    this.whole(packing);
    if (packing === Packing.Differences) {
      for (let i = 0; i < values.length; i++) {
        const difference = values[i] - (i === 0 ? 0 : values[i - 1]);
        this.whole(difference < 0 ? -2 * difference - 1 : 2 * difference);
      }
      return;
    }
    const step = packing === Packing.Float32 ? 4 : 8;
    this.reserve(step * values.length);
    for (let i = 0; i < values.length; i++, this.size += step) {
      if (step === 4) this.view.setFloat32(this.size, values[i], true);
      else this.view.setFloat64(this.size, values[i], true);
    }
  }

  finish(): Uint8Array<ArrayBuffer> {
    return this.bytes.slice(0, this.size);
  }

  private reserve(count: number): void {
    if (this.size + count <= this.bytes.length) return;
    const grown = new Uint8Array(Math.max(2 * this.bytes.length, this.size + count));
    grown.set(this.bytes);
    this.bytes = grown;
    this.view = new DataView(grown.buffer);
  }
}

/** Reads what `ByteWriter` wrote, and throws a `RangeError` where the bytes run out. */
export class ByteReader {
  private readonly view: DataView;
  private offset = 0;

  constructor(bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }

  whole(): number {
    let value = 0;
    for (let weight = 1; ; weight *= 0x80) {
      const byte = this.view.getUint8(this.offset++);
      value += (byte & 0x7f) * weight;
      if (byte < 0x80) return value;
    }
  }

  text(): string {
    let text = '';
    for (let left = this.count(); left > 0; left--) text += String.fromCharCode(this.whole());
    return text;
  }

  /** A view of the bytes being read, not a copy. */
  block(): Uint8Array {
    const size = this.count();
    this.offset += size;
    return new Uint8Array(this.view.buffer, this.view.byteOffset + this.offset - size, size);
  }

  numbers(): Float64Array {
    const values = new Float64Array(this.count());
    const packing = this.whole();
    let previous = 0;
    for (let i = 0; i < values.length; i++) {
      if (packing === Packing.Differences) {
        const folded = this.whole();
        const half = Math.floor(folded / 2);
        values[i] = previous += folded === 2 * half ? half : -half - 1;
      } else if (packing === Packing.Float32) {
        values[i] = this.view.getFloat32(this.offset, true);
        this.offset += 4;
      } else {
        values[i] = this.view.getFloat64(this.offset, true);
        this.offset += 8;
      }
    }
    return values;
  }

  /** Every item takes at least a byte, so damage cannot ask for a huge allocation. */
  private count(): number {
    const count = this.whole();
    if (!(count <= this.view.byteLength - this.offset))
      throw new RangeError('The bytes end too soon');
    return count;
  }
}

function packingFor(values: Float64Array): number {
  let wholes = true;
  let singles = true;
  for (let i = 0; i < values.length && (wholes || singles); i++) {
    const value = values[i];
    wholes &&= Number.isInteger(value) && value >= 0 && value < WHOLE_LIMIT;
    singles &&= Math.fround(value) === value;
  }
  return wholes ? Packing.Differences : singles ? Packing.Float32 : Packing.Float64;
}
