import { readModelFile, writeModelFile, type WrittenFile } from '@cohedra/formats';
import {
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
  decideRewrite,
  type Footprint,
  footprintOf,
  type LocatedPin,
  logStillHolds,
  ownUndoCommand,
  type PinRequest,
  PinTracker,
  type RewriteOptions,
  sealDecision,
  stillHolds,
  type Verification,
} from '@cohedra/history';
import type {
  Amendment,
  Blame,
  BlameQuery,
  BodySummary,
  Diff,
  ExportQuery,
  Preview,
  VersionSummary,
} from '@cohedra/protocol';
import type pg from 'pg';
import { checkImported } from '../archive/check-imported';
import type { BodyChanges } from '../changes';
import { ProblemError } from '../problem';
import {
  type Command,
  type Draft,
  IMPORT,
  NAMES_LANE,
  parseRewrite,
  type RewriteText,
  type Seal,
  type Tip,
} from './command';
import { ModelLog } from './model-log';
import { amendmentOf, previewRewrite } from './preview';
import { blameOf, diffBodies } from './review';
import { verifyLog } from './verify-log';

export interface TaskMonitor {
  /** Loading the head, which any other worker would have to do too, is over. */
  working(): void;
  readonly progress: ProgressListener;
}

interface Decided extends Pick<Decision, 'extents' | 'trace'> {
  /** Where it was decided, and the model there. */
  readonly tip: Tip;
  readonly model: Model;
  readonly footprint: Footprint;
  readonly bytes: Uint8Array;
  readonly expectedHash: string | undefined;
}

/** What a worker thread does for one model. A command is decided, sealed, and then kept or dropped. */
export class ModelTasks {
  private readonly log: ModelLog;
  private readonly pins: PinTracker;
  private decided: Decided | undefined;
  private sealed: { version: number; model: Model; size: number } | undefined;

  constructor(
    private readonly pool: pg.Pool,
    private readonly modelId: string,
    private readonly monitor: TaskMonitor,
  ) {
    this.log = new ModelLog(pool, modelId);
    this.pins = new PinTracker(this.log);
  }

  async load(version: number): Promise<void> {
    await this.log.modelAt(version);
  }

  async decide(command: Command, tip: Tip): Promise<Draft> {
    this.decided = this.sealed = undefined;
    const model = await this.log.modelAt(tip.head);
    this.monitor.working();
    const start = performance.now();
    this.monitor.progress(0, 'Working');
    const decision = await this.decision(command, tip.head);
    const { type, revision, target, mergedVersion, report, extents, rewrite, trace } = decision;
    this.monitor.progress(1, 'Saving');
    const bytes = encodePatch(decision.patch);
    const footprint = footprintOf(decision);
    const expectedHash = command.kind === 'rewrite' ? command.expectedHash : undefined;
    this.decided = { tip, model, footprint, bytes, extents, trace, expectedHash };
    return {
      ...{ type, revision, target, mergedVersion, report, extents, rewrite, footprint },
      params: JSON.stringify(decision.params),
      resolved: JSON.stringify(decision.resolved),
      lanes: lanesOf(decision, footprint, model),
      patch: await this.log.store(bytes),
      fileSha256: command.kind === 'import' ? command.sha256 : null,
      milliseconds: performance.now() - start,
    };
  }

  /** Places the last decision at a tip. Gives nothing if it no longer holds there. */
  async seal(tip: Tip): Promise<Seal | undefined> {
    const { decided } = this;
    if (!decided) throw new Error('Nothing has been decided');
    const before = await this.log.modelAt(tip.head);
    if (!(await this.holds(decided, tip, before))) return undefined;
    // The hash comes from the stored bytes, since those are what every reader will replay.
    const patch = decodePatch(decided.bytes);
    const version = tip.latest + 1;
    const { model, extents, trace } = sealDecision({ ...decided, patch }, before, version);
    const hash = hashModel(model);
    if (hash !== (decided.expectedHash ?? hash)) throw previewOutdated();
    this.sealed = { version, model, size: decided.bytes.length };
    return {
      ...{ branch: tip.branch, parentVersion: tip.head, version, hash, extents },
      created: createdBy(patch, version),
      trace: await this.log.store(trace),
      bodies: changesBetween(before, model),
      bodyCount: model.bodies.size,
    };
  }

  /** A sealed version is kept only once committed: its number may go to another command. */
  endLease(committed: boolean): void {
    if (committed && this.sealed)
      this.log.versions.keep(this.sealed.version, this.sealed.model, this.sealed.size);
    this.decided = this.sealed = undefined;
    this.log.rest();
  }

  async summarize(version: number): Promise<VersionSummary> {
    const model = await this.reading().modelAt(version);
    return { version, hash: hashModel(model), bodies: [...model.bodies.values()].map(summaryOf) };
  }

  async export(version: number, { format, body }: ExportQuery): Promise<WrittenFile> {
    const model = await this.reading().modelAt(version);
    const bodies = body === undefined ? [...model.bodies.values()] : [findBody(model, body)];
    return writeModelFile(format, bodies);
  }

  preview(head: number, rewrite: RewriteText): Promise<Preview> {
    return previewRewrite(this.reading(), head, parseRewrite(rewrite), this.monitor.progress);
  }

  amendment(head: number, version: number): Promise<Amendment> {
    return amendmentOf(this.reading(), head, version);
  }

  async diff(from: number, to: number, limit: number): Promise<Diff> {
    const log = this.reading();
    const [before, after] = [await log.modelAt(from), await log.modelAt(to)];
    return { from, to, bodies: diffBodies(before, after, limit, this.monitor.progress) };
  }

  blame(version: number, query: BlameQuery): Promise<Blame> {
    return blameOf(this.reading(), version, query);
  }

  placePin(version: number, pin: PinRequest): ReturnType<PinTracker['place']> {
    this.monitor.working();
    return this.pins.place(version, pin);
  }

  locatePins(
    version: number,
    comments: Parameters<PinTracker['locate']>[1],
  ): Promise<LocatedPin[]> {
    this.monitor.working();
    return this.pins.locate(version, comments);
  }

  checkImported(after: number): Promise<number> {
    const { pool, modelId, monitor } = this;
    return checkImported({ pool, modelId, log: this.reading(), progress: monitor.progress }, after);
  }

  verify(): Promise<Verification> {
    this.monitor.working();
    return verifyLog(this.pool, this.modelId);
  }

  snapshot(head: number): Promise<void> {
    return this.reading().takeSnapshots(head, this.monitor.progress);
  }

  /** The log, for a task that no command should wait long for. */
  private reading(): ModelLog {
    this.monitor.working();
    return this.log;
  }

  private async holds(
    { tip: then, model, footprint }: Decided,
    now: Tip,
    head: Model,
  ): Promise<boolean> {
    const hasMoved = now.head !== then.head;
    if (hasMoved && !stillHolds(footprint, stampsOf(model), stampsOf(head))) return false;
    if (footprint.log === 'none' || (!hasMoved && now.latest === then.latest)) return true;
    const index = await this.log.index();
    // A head that another process had moved may have been behind `latest` all along.
    const since = [
      ...index.line(then.head, now.head),
      ...index.events.slice(then.latest, now.latest),
    ];
    return logStillHolds(footprint, now.branch, since);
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
      case 'rewrite':
        return decideRewrite(log, head, parseRewrite(command), progress);
      case 'undo-own': {
        const { type, params } = await ownUndoCommand(
          log,
          head,
          command.authorId,
          command.direction,
        );
        const options = JSON.parse(command.options) as RewriteOptions;
        return decideRewrite(log, head, { type, params: { ...params, ...options } }, progress);
      }
    }
  }
}

function previewOutdated(): ProblemError {
  return new ProblemError(
    409,
    'preview-outdated',
    'The result would no longer be the one previewed.',
    {
      hint: 'Preview it again.',
    },
  );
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
