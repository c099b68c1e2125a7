import { decodePatch, hashModel, type Model, type Patch } from '@cohedra/geometry';
import {
  encodeSnapshot,
  type EventOutline,
  type LogReader,
  type ModelEvent,
  type Replay,
  type ReplayStep,
  VersionStore,
} from '@cohedra/history';
import { INLINE_PATCH_BYTES } from '@cohedra/protocol';
import type pg from 'pg';
import { isOutage } from '../database/database-errors';
import { rowsOf } from '../database/sql';
import { modelNotFound } from '../problem';
import { readBlob, writeBlob } from './blobs';
import type { StoredPatch } from './command';
import { readEvents, readOutlines } from './event-rows';
import { planReplay, readSteps, type StoredStep } from './replay-plan';

/** One model's log in Postgres, with its latest used versions in memory. It serves one task at a time. */
export class ModelLog implements LogReader {
  readonly versions = new VersionStore((version, held) => this.replay(version, held));
  /** The version of the snapshot that the replay in progress starts from. */
  private snapshotInUse: number | undefined;

  constructor(
    private readonly pool: pg.Pool,
    private readonly modelId: string,
  ) {}

  async modelAt(version: number): Promise<Model> {
    try {
      return await this.versions.modelAt(version);
    } catch (error) {
      const snapshot = this.snapshotInUse;
      if (snapshot === undefined || this.versions.peek(snapshot) || isOutage(error)) throw error;
      // The snapshot is damaged or has just gone. The events can do without it (R1).
      const text = 'DELETE FROM snapshot WHERE model_id = $1 AND version = $2';
      await rowsOf(this.pool, text, [this.modelId, snapshot]);
      this.snapshotInUse = undefined;
      return await this.modelAt(version);
    } finally {
      this.snapshotInUse = undefined;
    }
  }

  async eventAt(version: number): Promise<ModelEvent> {
    const range = { modelId: this.modelId, after: version - 1, upTo: version };
    const event = (await readEvents(this.pool, range)).at(0);
    if (!event) throw modelNotFound();
    return event;
  }

  async patchAt(version: number): Promise<Patch> {
    const [step] = await readSteps(this.pool, this.modelId, version - 1, version);
    return decodePatch((await this.fetch(step)).bytes);
  }

  outlines(after: number, upTo: number): Promise<EventOutline[]> {
    return readOutlines(this.pool, { modelId: this.modelId, after, upTo });
  }

  readBlob(sha256: string): Promise<Uint8Array> {
    return readBlob(this.pool, this.modelId, sha256);
  }

  async storePatch(bytes: Uint8Array): Promise<StoredPatch> {
    if (bytes.length <= INLINE_PATCH_BYTES)
      return { size: bytes.length, inline: bytes, sha256: null };
    return { ...(await writeBlob(this.pool, this.modelId, [bytes])), inline: null };
  }

  async storeSnapshot(version: number): Promise<void> {
    const model = await this.modelAt(version);
    const { sha256, size } = await writeBlob(this.pool, this.modelId, [encodeSnapshot(model)]);
    await rowsOf(
      this.pool,
      `INSERT INTO snapshot (model_id, version, hash, size, sha256) VALUES ($1, $2, $3, $4, $5)
       ON CONFLICT DO NOTHING`,
      [this.modelId, version, hashModel(model), size, sha256],
    );
  }

  private async replay(version: number, held: number): Promise<Replay> {
    const plan = await planReplay(this.pool, this.modelId, version, held);
    const patches: ReplayStep[] = [];
    for (const step of plan.patches) patches.push(await this.fetch(step));
    this.snapshotInUse = plan.snapshot?.version;
    return { snapshot: plan.snapshot && (await this.fetch(plan.snapshot)), patches };
  }

  private async fetch({ version, hash, inline, sha256 }: StoredStep): Promise<ReplayStep> {
    return { version, hash, bytes: inline ?? (await this.readBlob(sha256 ?? '')) };
  }
}
