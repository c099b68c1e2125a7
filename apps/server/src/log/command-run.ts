import { once } from 'node:events';
import type { Author, EventOutline } from '@cohedra/history';
import type { CommandResult } from '@cohedra/protocol';
import type pg from 'pg';
import type { Changes } from '../changes';
import { inTransaction, type Sql } from '../database/sql';
import type { CommandJob } from '../jobs/job';
import type { Claim } from '../jobs/lanes';
import type { Lease, WorkerPool } from '../jobs/worker-pool';
import { appendEvent } from './append-event';
import type { Command, Draft, Seal, Tip } from './command';
import type { Desk, Priority } from './desk';
import { lockTip } from './head-rows';

export interface RunContext {
  readonly pool: pg.Pool;
  readonly workers: WorkerPool;
  readonly changes: Changes;
}

interface Appended {
  readonly draft: Draft;
  readonly seal: Seal;
  readonly createdAt: Date;
}

/** Without a seal, the decision no longer held. With one, the log moved under it. */
interface NotAppended {
  readonly draft: Draft;
  readonly seal?: Seal;
  readonly createdAt?: undefined;
}

/** What a command waits for, without a worker, before it tries again. */
interface Wait {
  readonly lanes: readonly string[];
  readonly priority?: Priority;
}

/** A decision as quick as this is made again without letting go of the log. */
const QUICK_MS = 200;
/** So is a slow one that has been overtaken this often, by a process that knows nothing of this desk. */
const MOST_DEFEATS = 2;

/**
 * Takes one command from its queue to its event. It is decided on the head with no lock held, and
 * committed as it is if nothing that it read has changed since (R5).
 */
export class CommandRun {
  private defeats = 0;
  private priority: Priority | undefined;

  constructor(
    private readonly context: RunContext,
    private readonly desk: Desk,
    private readonly job: CommandJob,
    private readonly request: { readonly branch: string; readonly command: Command },
  ) {}

  private get tip(): Tip {
    return this.desk.tipOf(this.request.branch);
  }

  /** @param likelyLanes a guess. A wrong one costs at most a second decision. */
  async carryOut(likelyLanes: readonly string[]): Promise<CommandResult> {
    const { signal } = this.job;
    for (let lanes = likelyLanes; ;) {
      const outcome = await this.inLanes(lanes);
      if ('version' in outcome) return outcome;
      lanes = [...new Set([...lanes, ...outcome.lanes])];
      if (outcome.priority && !signal.aborted)
        await Promise.race([outcome.priority.ended, once(signal, 'abort')]);
    }
  }

  private async inLanes(lanes: readonly string[]): Promise<CommandResult | Wait> {
    const { desk, job } = this;
    const claim = await desk.lanesOf(this.request.branch).claim(lanes, job.signal);
    try {
      return await this.context.workers.lease(desk.modelId, job, (worker) =>
        this.attempt(worker, claim),
      );
    } finally {
      claim.release();
      this.priority?.end();
      this.priority = undefined;
    }
  }

  /** Gives up if another command holds a lane that this one needs, or has priority over it. */
  private async attempt(worker: Lease, claim: Claim): Promise<CommandResult | Wait> {
    const { desk, job } = this;
    for (; ; this.defeats++) {
      const { tip } = this;
      const draft = await worker.run('decide', this.request.command, tip);
      if (!claim.widen(draft.lanes)) return { lanes: draft.lanes };
      // Catching up can take long, so most of it is done before the lock.
      if (this.tip.head !== tip.head) await worker.run('load', this.tip.head);
      const outcome = await desk.locked(() => this.commit(worker, draft), job.signal);
      if (outcome) return outcome;
    }
  }

  /** Gives nothing if the command has to be decided again. */
  private async commit(worker: Lease, draft: Draft): Promise<CommandResult | Wait | undefined> {
    const { desk } = this;
    const { pool } = this.context;
    const { branch } = this.request;
    const priority = desk.priorityOver(this.outlineOf(draft), this.priority);
    if (priority) return { lanes: draft.lanes, priority };
    const first = await this.place(pool, worker, draft);
    // If another process got in between, holding the row keeps it from doing so again.
    const last =
      first.seal && !first.createdAt
        ? await inTransaction(pool, async (sql) => {
            desk.learn(await lockTip(sql, desk.modelId, branch));
            return this.place(sql, worker, first.draft);
          })
        : first;
    if (!last.createdAt) {
      // Lanes guard bodies, but a rewrite also rests on the log, and could be defeated without end.
      if (draft.rewrite) this.priority ??= desk.givePriority(branch, draft.footprint);
      return undefined;
    }
    worker.markCommitted();
    desk.learn({ branch, head: last.seal.version, latest: last.seal.version });
    return this.announce(last);
  }

  /** @param latest the decision that the worker holds. */
  private async place(sql: Sql, worker: Lease, latest: Draft): Promise<Appended | NotAppended> {
    const { tip } = this;
    let draft = latest;
    let seal = await worker.run('seal', tip);
    if (!seal && (draft.milliseconds < QUICK_MS || this.defeats >= MOST_DEFEATS)) {
      draft = await worker.run('decide', this.request.command, tip);
      seal = await worker.run('seal', tip);
    }
    if (!seal) return { draft };
    this.job.signal.throwIfAborted();
    const { modelId } = this.desk;
    const createdAt = await appendEvent(sql, { modelId, ...this.origin(), draft, seal });
    return createdAt ? { draft, seal, createdAt } : { draft, seal };
  }

  private origin(): { commandId: string; author: Author } {
    const { commandId, author } = this.job.view;
    return { commandId, author };
  }

  /** The event that a draft would be if it were committed now. */
  private outlineOf({ type, target, mergedVersion, extents, rewrite }: Draft): EventOutline {
    const { branch, head, latest } = this.tip;
    const place = { branch, parentVersion: head, version: latest + 1 };
    return {
      ...place,
      type,
      target,
      mergedVersion,
      extents,
      rewrite,
      author: this.job.view.author,
    };
  }

  private announce({ draft, seal, createdAt }: Appended): CommandResult {
    const { type, revision, target, mergedVersion, report, rewrite, patch } = draft;
    const { version, parentVersion, branch, hash, extents, created, bodies } = seal;
    const event = {
      ...{ version, parentVersion, branch, hash, extents },
      ...{ type, revision, target, mergedVersion, report, rewrite },
      ...this.origin(),
      createdAt: createdAt.toISOString(),
      patch: patch.inline,
    };
    this.context.changes.emit('committed', this.desk.modelId, event, bodies);
    return { version, hash, report, created };
  }
}
