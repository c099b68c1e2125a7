import { readModelFile, writeModelFile, type WrittenFile } from '@cohedra/formats';
import {
  applyPatch,
  type Body,
  createdBy,
  decodePatch,
  encodePatch,
  factsOf,
  findBody,
  formatId,
  hashBody,
  hashModel,
  type JsonObject,
  type Model,
  type ProgressListener,
} from '@cohedra/geometry';
import {
  type BodyStamp,
  type Decision,
  decideOperation,
  decideOwnUndo,
  decideUndo,
  type Footprint,
  footprintOf,
  stillHolds,
  type Verification,
} from '@cohedra/history';
import type { BodySummary, ExportQuery, VersionSummary } from '@cohedra/protocol';
import type pg from 'pg';
import type { BodyChanges } from '../changes';
import { type Command, type Draft, IMPORT, NAMES_LANE, type Seal } from './command';
import { ModelLog } from './model-log';
import { verifyLog } from './verify-log';

export interface TaskMonitor {
  /** Loading the head, which any other worker would have to do too, is over. */
  working(): void;
  readonly progress: ProgressListener;
}

interface Decided {
  /** The head that it was decided on. */
  readonly model: Model;
  readonly footprint: Footprint;
  readonly bytes: Uint8Array;
}

/** What a worker thread does for one model. A command is decided, sealed, and then kept or dropped. */
export class ModelTasks {
  private readonly log: ModelLog;
  private decided: Decided | undefined;
  private sealed: { version: number; model: Model; size: number } | undefined;

  constructor(
    private readonly pool: pg.Pool,
    private readonly modelId: string,
    private readonly monitor: TaskMonitor,
  ) {
    this.log = new ModelLog(pool, modelId);
  }

  async load(version: number): Promise<void> {
    await this.log.modelAt(version);
  }

  async decide(command: Command, head: number): Promise<Draft> {
    this.decided = this.sealed = undefined;
    const model = await this.log.modelAt(head);
    this.monitor.working();
    const start = performance.now();
    this.monitor.progress(0, 'Working');
    const decision = await this.decision(command, head);
    const { type, revision, params, resolved, target, report } = decision;
    this.monitor.progress(1, 'Saving');
    const bytes = encodePatch(decision.patch);
    const footprint = footprintOf(decision);
    this.decided = { model, footprint, bytes };
    return {
      ...{ type, revision, target, report },
      params: JSON.stringify(params),
      resolved: JSON.stringify(resolved),
      lanes: lanesOf(decision, footprint, model),
      patch: await this.log.storePatch(bytes),
      fileSha256: command.kind === 'import' ? command.sha256 : null,
      milliseconds: performance.now() - start,
    };
  }

  /** Places the last decision after `head`. Gives nothing if it no longer holds there. */
  async seal(head: number): Promise<Seal | undefined> {
    if (!this.decided) throw new Error('Nothing has been decided');
    const { model: then, footprint, bytes } = this.decided;
    const before = await this.log.modelAt(head);
    if (before !== then && !stillHolds(footprint, stampsOf(then), stampsOf(before)))
      return undefined;
    // The hash comes from the stored bytes, since those are what every reader will replay.
    const patch = decodePatch(bytes);
    const version = head + 1;
    const model = applyPatch(before, patch, version);
    this.sealed = { version, model, size: bytes.length };
    return {
      parentVersion: head,
      version,
      hash: hashModel(model),
      created: createdBy(patch, version),
      bodies: changesBetween(before, model),
      bodyCount: model.bodies.size,
    };
  }

  /** A sealed version is kept only once committed: its number may go to another command. */
  endLease(committed: boolean): void {
    if (committed && this.sealed)
      this.log.versions.keep(this.sealed.version, this.sealed.model, this.sealed.size);
    this.decided = this.sealed = undefined;
  }

  async summarize(version: number): Promise<VersionSummary> {
    const model = await this.read(version);
    return { version, hash: hashModel(model), bodies: [...model.bodies.values()].map(summaryOf) };
  }

  async export(version: number, { format, body }: ExportQuery): Promise<WrittenFile> {
    const model = await this.read(version);
    const bodies = body === undefined ? [...model.bodies.values()] : [findBody(model, body)];
    return writeModelFile(format, bodies);
  }

  verify(head: number): Promise<Verification> {
    this.monitor.working();
    return verifyLog(this.pool, this.modelId, head);
  }

  snapshot(version: number): Promise<void> {
    return this.log.storeSnapshot(version);
  }

  private read(version: number): Promise<Model> {
    this.monitor.working();
    return this.log.modelAt(version);
  }

  private async decision(command: Command, head: number): Promise<Decision> {
    const { log } = this;
    const { progress } = this.monitor;
    switch (command.kind) {
      case 'operation': {
        const { type, baseVersion = head } = command;
        const params = JSON.parse(command.params) as JsonObject;
        return decideOperation(log, head, { type, params, baseVersion }, { progress });
      }
      case 'import': {
        const { name, sha256 } = command;
        const file = await readModelFile(name, await log.readBlob(sha256), { progress });
        const operation = { type: IMPORT, params: { name, sha256 }, baseVersion: head };
        return decideOperation(log, head, operation, { progress, file });
      }
      case 'undo-event':
        return decideUndo(log, head, command.version);
      case 'undo-own':
        return decideOwnUndo(log, head, command.authorId, command.direction);
    }
  }
}

function lanesOf({ patch }: Decision, { bodies, names }: Footprint, model: Model): string[] {
  const written = [...patch.changed.map(({ id }) => id), ...patch.removed]
    .filter((id) => model.bodies.has(id))
    .map((id) => formatId('body', id));
  return [...new Set([...bodies, ...written, ...(names ? [NAMES_LANE] : [])])];
}

function stampsOf({ bodies }: Model): BodyStamp[] {
  return [...bodies.values()].map((body) => ({
    id: formatId('body', body.id),
    name: body.name,
    hash: hashBody(body),
  }));
}

function summaryOf(body: Body): BodySummary {
  return { ...factsOf(body), hash: hashBody(body) };
}

function changesBetween(before: Model, after: Model): BodyChanges {
  const written = [...after.bodies.values()].filter((body) => before.bodies.get(body.id) !== body);
  const removed = [...before.bodies.keys()].filter((id) => !after.bodies.has(id));
  return { written: written.map(summaryOf), removed: removed.map((id) => formatId('body', id)) };
}
