import {
  applyPatch,
  decodePatch,
  diffModels,
  EMPTY_MODEL,
  encodePatch,
  hashModel,
  type Model,
} from '@cohedra/geometry';

/** An encoded patch or snapshot, and the hash of the model that it must give. */
export interface ReplayStep {
  readonly version: number;
  readonly hash: string;
  readonly bytes: Uint8Array;
}

export interface Replay {
  /** The version to start from: one of those held, 0, or that of the snapshot. */
  readonly start: number;
  readonly snapshot?: ReplayStep;
  /** One for each version on the line from the start to the one asked for. */
  readonly patches: readonly ReplayStep[];
}

/** Fetches the cheapest way to `version` for someone who holds some earlier versions, of any branch. */
export type ReplaySource = (version: number, held: readonly number[]) => Promise<Replay>;

/** Replaying gave another model than the log says it must. */
export class HashMismatch extends Error {
  override readonly name = 'HashMismatch';

  constructor(readonly version: number) {
    super(`Version ${version} does not have its recorded hash`);
  }
}

export function encodeSnapshot(model: Model): Uint8Array<ArrayBuffer> {
  return encodePatch(diffModels(EMPTY_MODEL, model));
}

/** Neighbouring versions share their chunks, so keeping several costs little more than one. */
const KEPT_VERSIONS = 32;
/** But versions that share nothing, as after a transform, must not pile up. In bytes of patch. */
const KEPT_BYTES = 64_000_000;

/** Opens any version of one model by replay (R2), checks its hash, and keeps the latest used. */
export class VersionStore {
  private readonly kept = new Map<number, { model: Model; bytes: number }>();

  constructor(private readonly source: ReplaySource) {}

  /** The version, if it needs no fetching. */
  peek(version: number): Model | undefined {
    if (version === 0) return EMPTY_MODEL;
    const entry = this.kept.get(version);
    if (entry) this.keep(version, entry.model, entry.bytes);
    return entry?.model;
  }

  async modelAt(version: number): Promise<Model> {
    const known = this.peek(version);
    if (known) return known;
    const held = new Map([...this.kept].filter(([kept]) => kept < version));
    const { start, snapshot, patches } = await this.source(version, [...held.keys()]);
    let model = snapshot
      ? this.advance(EMPTY_MODEL, snapshot)
      : (held.get(start)?.model ?? EMPTY_MODEL);
    for (const step of patches) model = this.advance(model, step);
    return model;
  }

  /** Applies one step to the model before it, and keeps the result. */
  advance(model: Model, { version, hash, bytes }: ReplayStep): Model {
    const next = this.peek(version) ?? applyPatch(model, decodePatch(bytes), version);
    if (hashModel(next) !== hash) throw new HashMismatch(version);
    this.keep(version, next, bytes.length);
    return next;
  }

  /** Keeps a committed version that the caller has already computed. */
  keep(version: number, model: Model, bytes: number): void {
    this.kept.delete(version);
    this.kept.set(version, { model, bytes });
    let total = [...this.kept.values()].reduce((sum, entry) => sum + entry.bytes, 0);
    const newest = Math.max(...this.kept.keys());
    for (const [oldest, entry] of this.kept) {
      if (this.kept.size <= KEPT_VERSIONS && total <= KEPT_BYTES) break;
      if (oldest === version || oldest === newest) continue;
      this.kept.delete(oldest);
      total -= entry.bytes;
    }
  }
}
