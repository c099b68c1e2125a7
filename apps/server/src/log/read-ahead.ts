/** Reads the rows of the versions above `after` and up to `upTo`: all, or some from the given end. */
export type RangeReader<Row> = (
  range: { after: number; upTo: number },
  order: 'oldest' | 'newest',
) => Promise<readonly Row[]>;

const MOST_ROWS = 512;
const GROWTH = 8;
/** A version this near the last batch, or as near as that was long, continues a walk. */
const NEAR = 16;
const KEPT_BATCHES = 4;

/**
 * Serves rows one version at a time. A lone version costs one row; a walk along the log, in either
 * direction, is read in growing batches.
 */
export class ReadAhead<Row extends { readonly version: number }> {
  /** The last used first. */
  private batches: Map<number, Row>[] = [];
  private last: { version: number; span: number } | undefined;

  constructor(private readonly read: RangeReader<Row>) {}

  async at(version: number): Promise<Row | undefined> {
    const batch = this.batches.find((rows) => rows.has(version)) ?? (await this.fetch(version));
    if (batch !== this.batches.at(0))
      this.batches = [batch, ...this.batches.filter((other) => other !== batch)].slice(
        0,
        KEPT_BATCHES,
      );
    return batch.get(version);
  }

  clear(): void {
    this.batches = [];
    this.last = undefined;
  }

  private async fetch(version: number): Promise<Map<number, Row>> {
    const { version: from, span: before } = this.last ?? { version: -Infinity, span: 0 };
    const isWalk = Math.abs(version - from) <= 2 * before + NEAR;
    const span = isWalk ? Math.min(MOST_ROWS, GROWTH * before) : 1;
    this.last = { version, span };
    const rows = await (version < from
      ? this.read({ after: version - span, upTo: version }, 'newest')
      : this.read({ after: version - 1, upTo: version - 1 + span }, 'oldest'));
    return new Map(rows.map((row) => [row.version, row]));
  }
}
