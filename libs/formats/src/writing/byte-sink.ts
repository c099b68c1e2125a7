const FLUSH_LENGTH = 1 << 16;

/** Collects a file piece by piece, so that no string ever holds all of it. */
export class ByteSink {
  private readonly chunks: Uint8Array[] = [];
  private readonly encoder = new TextEncoder();
  private pending = '';

  text(text: string): void {
    this.pending += text;
    if (this.pending.length >= FLUSH_LENGTH) this.flush();
  }

  bytes(bytes: Uint8Array): void {
    this.flush();
    this.chunks.push(bytes);
  }

  finish(): Uint8Array<ArrayBuffer> {
    this.flush();
    const whole = new Uint8Array(this.chunks.reduce((sum, { length }) => sum + length, 0));
    let offset = 0;
    for (const chunk of this.chunks) {
      whole.set(chunk, offset);
      offset += chunk.length;
    }
    return whole;
  }

  private flush(): void {
    if (this.pending !== '') this.chunks.push(this.encoder.encode(this.pending));
    this.pending = '';
  }
}

/** Row `row` of a list of triples, in the fewest digits that read back as the same numbers. */
export function tripleText(values: ArrayLike<number>, row: number): string {
  return `${values[3 * row]} ${values[3 * row + 1]} ${values[3 * row + 2]}`;
}
