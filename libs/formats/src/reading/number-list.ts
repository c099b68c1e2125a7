type Storage = Float64Array | Uint32Array;

/** A typed array that grows at its end. */
export class NumberList<Values extends Storage> {
  length = 0;
  /** Valid up to `length`, and replaced when the list grows. */
  values: Values;

  constructor(private readonly Values: new (length: number) => Values) {
    this.values = new Values(0);
  }

  push(value: number): void {
    if (this.length === this.values.length) this.reserve(Math.max(16, this.length));
    this.values[this.length++] = value;
  }

  /** Makes room for `count` more. */
  reserve(count: number): void {
    if (this.length + count <= this.values.length) return;
    const grown = new this.Values(Math.max(this.length + count, Math.ceil(1.5 * this.length)));
    grown.set(this.view());
    this.values = grown;
  }

  padTo(length: number, value: number): void {
    while (this.length < length) this.push(value);
  }

  view(): Values {
    return this.values.subarray(0, this.length) as Values;
  }
}
