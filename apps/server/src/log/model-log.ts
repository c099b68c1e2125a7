import { decodePatch, type Model, type Patch, type ProgressListener } from '@cohedra/geometry';
import {
  encodeSnapshot,
  LogIndex,
  type LogReader,
  type ModelEvent,
  type Replay,
  type ReplayStep,
  VersionStore,
} from '@cohedra/history';
import { type EventSummary, LIMITS } from '@cohedra/protocol';
import type pg from 'pg';
import { isOutage } from '../database/database-errors';
import { rowsOf } from '../database/sql';
import { modelNotFound } from '../problem';
import { fetchBytes, readBlob, storeBytes, type StoredBytes, writeBlob } from './blobs';
import { readEventBytes, readEvents, readOutlines, readSummaries } from './event-rows';
import { ReadAhead } from './read-ahead';
import { planReplay, type StoredStep } from './replay-plan';
import { nextSnapshotIn, readLastStretch } from './snapshot-rule';

/** One model's log in Postgres, with its latest used versions in memory. It serves one task at a time. */
export class ModelLog implements LogReader {
  readonly versions = new VersionStore((version, held) => this.replay(version, held));
  /** Empty until it is first asked for, which an ordinary edit does not do. */
  private readonly outlines = new LogIndex();
  private readonly events = new ReadAhead((range, order) =>
    readEvents(this.pool, { modelId: this.modelId, ...range }, order),
  );
  private readonly patches = new ReadAhead((range) =>
    readEventBytes(this.pool, { modelId: this.modelId, ...range }, 'patch'),
  );
  private readonly traces = new ReadAhead((range) =>
    readEventBytes(this.pool, { modelId: this.modelId, ...range }, 'trace'),
  );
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
    return found(await this.events.at(version));
  }

  async patchAt(version: number): Promise<Patch> {
    return decodePatch(await this.fetch(found(await this.patches.at(version))));
  }

  async traceAt(version: number): Promise<Uint8Array> {
    return this.fetch(found(await this.traces.at(version)));
  }

  async index(): Promise<LogIndex> {
    const { pool, modelId, outlines } = this;
    for (;;) {
      const range = {
        modelId,
        after: outlines.latest,
        upTo: outlines.latest + LIMITS.outlinesPerPage,
      };
      if (outlines.append(await readOutlines(pool, range)).latest < range.upTo) return outlines;
    }
  }

  summaries(versions: readonly number[]): Promise<(version: number) => EventSummary> {
    return readSummaries(this.pool, this.modelId, versions);
  }

  /** Lets go of the rows that were read ahead. */
  rest(): void {
    for (const rows of [this.events, this.patches, this.traces]) rows.clear();
  }

  readBlob(sha256: string): Promise<Uint8Array> {
    return readBlob(this.pool, this.modelId, sha256);
  }

  store(bytes: Uint8Array): Promise<StoredBytes> {
    return storeBytes(this.pool, this.modelId, bytes);
  }

  /** Takes all that are due on the line of `head`, since its last one. */
  async takeSnapshots(head: number, progress?: ProgressListener): Promise<void> {
    const steps = await readLastStretch(this.pool, this.modelId, head);
    for (let due = nextSnapshotIn(steps); due !== undefined; due = nextSnapshotIn(steps, due)) {
      const { version } = steps[due];
      steps[due] = { version, size: await this.storeSnapshot(version) };
      progress?.(due / steps.length, 'Taking snapshots');
    }
  }

  /** @returns its size. */
  private async storeSnapshot(version: number): Promise<number> {
    const bytes = encodeSnapshot(await this.modelAt(version));
    const { sha256, size } = await writeBlob(this.pool, this.modelId, [bytes]);
    await rowsOf(
      this.pool,
      `INSERT INTO snapshot (model_id, version, branch, hash, size, sha256)
       SELECT model_id, version, branch, hash, $3, $4 FROM event WHERE model_id = $1 AND version = $2
       ON CONFLICT DO NOTHING`,
      [this.modelId, version, size, sha256],
    );
    return size;
  }

  private async replay(version: number, held: readonly number[]): Promise<Replay> {
    const plan = await planReplay(this.pool, this.modelId, version, held);
    const patches: ReplayStep[] = [];
    for (const step of plan.patches) patches.push(await this.fetchStep(step));
    this.snapshotInUse = plan.snapshot?.version;
    const snapshot = plan.snapshot && (await this.fetchStep(plan.snapshot));
    return { start: plan.start, snapshot, patches };
  }

  private async fetchStep(step: StoredStep): Promise<ReplayStep> {
    return { version: step.version, hash: step.hash, bytes: await this.fetch(step) };
  }

  private fetch(stored: Omit<StoredBytes, 'size'>): Promise<Uint8Array> {
    return fetchBytes(this.pool, this.modelId, stored);
  }
}

/** The rules ask only for events that exist, and those go only with their model. */
function found<Row>(row: Row | undefined): Row {
  if (!row) throw modelNotFound();
  return row;
}
