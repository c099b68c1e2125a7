import type { Author } from '@cohedra/history';
import type { CommandResult } from '@cohedra/protocol';
import type pg from 'pg';
import type { Changes } from '../changes';
import { inTransaction, type Sql } from '../database/sql';
import type { CommandJob } from '../jobs/job';
import type { Claim, Lanes } from '../jobs/lanes';
import type { Lease, WorkerPool } from '../jobs/worker-pool';
import { appendEvent } from './append-event';
import type { Command, Draft, Seal } from './command';
import { lockHead } from './head-rows';

/** What the commands on one model share within this process. It only spares them wasted work. */
export interface Desk {
  readonly modelId: string;
  /** The newest version known here. */
  head: number;
  /** Commands on one body take turns. */
  readonly lanes: Lanes;
  /** Held from sealing an event to appending it. */
  readonly lock: Lanes;
}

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

/** Without a seal, the decision no longer held. With one, the head moved under it. */
interface NotAppended {
  readonly draft: Draft;
  readonly seal?: Seal;
  readonly createdAt?: undefined;
}

/** A decision as quick as this is made again without letting go of the head. */
const QUICK_MS = 200;
/** So is a slow one that has been overtaken this often, by a process that knows nothing of its lanes. */
const MOST_DEFEATS = 2;

/**
 * Takes one command from its queue to its event. It is decided on the head with no lock held, and
 * committed as it is if nothing that it read has changed since (R5).
 */
export class CommandRun {
  private defeats = 0;

  constructor(
    private readonly context: RunContext,
    private readonly desk: Desk,
    private readonly job: CommandJob,
    private readonly command: Command,
  ) {}

  /** @param likelyLanes a guess. A wrong one costs at most a second decision. */
  async carryOut(likelyLanes: readonly string[]): Promise<CommandResult> {
    const { desk, job } = this;
    for (let lanes = likelyLanes; ;) {
      const claim = await desk.lanes.claim(lanes, job.signal);
      try {
        const outcome = await this.context.workers.lease(desk.modelId, job, (worker) =>
          this.attempt(worker, claim),
        );
        if ('version' in outcome) return outcome;
        lanes = [...new Set([...lanes, ...outcome.lanes])];
      } finally {
        claim.release();
      }
    }
  }

  /** Gives up, naming the lanes to wait for, if another command holds one that this one needs. */
  private async attempt(
    worker: Lease,
    claim: Claim,
  ): Promise<CommandResult | Pick<Draft, 'lanes'>> {
    const { desk, job } = this;
    for (; ; this.defeats++) {
      const { head } = desk;
      const draft = await worker.run('decide', this.command, head);
      if (!claim.widen(draft.lanes)) return { lanes: draft.lanes };
      // Catching up can take long, so most of it is done before the lock.
      if (desk.head !== head) await worker.run('load', desk.head);
      const result = await desk.lock.run('head', () => this.commit(worker, draft), job.signal);
      if (result) return result;
    }
  }

  /** Gives nothing if the command has to be decided again. */
  private async commit(worker: Lease, draft: Draft): Promise<CommandResult | undefined> {
    const { desk } = this;
    const { pool } = this.context;
    const first = await this.place(pool, worker, draft);
    // If another process got in between, holding the row keeps it from doing so again.
    const last =
      first.seal && !first.createdAt
        ? await inTransaction(pool, async (sql) => {
            desk.head = await lockHead(sql, desk.modelId);
            return this.place(sql, worker, first.draft);
          })
        : first;
    if (!last.createdAt) return undefined;
    worker.markCommitted();
    desk.head = Math.max(desk.head, last.seal.version);
    return this.announce(last);
  }

  /** @param latest the decision that the worker holds. */
  private async place(sql: Sql, worker: Lease, latest: Draft): Promise<Appended | NotAppended> {
    const { head, modelId } = this.desk;
    let draft = latest;
    let seal = await worker.run('seal', head);
    if (!seal && this.mayHoldHead(draft)) {
      draft = await worker.run('decide', this.command, head);
      seal = await worker.run('seal', head);
    }
    if (!seal) return { draft };
    this.job.signal.throwIfAborted();
    const createdAt = await appendEvent(sql, { modelId, ...this.origin(), draft, seal });
    return createdAt ? { draft, seal, createdAt } : { draft, seal };
  }

  /** An undo rests on the whole log, so any other commit would defeat it again. */
  private mayHoldHead({ milliseconds, target }: Draft): boolean {
    return milliseconds < QUICK_MS || target !== null || this.defeats >= MOST_DEFEATS;
  }

  private origin(): { commandId: string; author: Author } {
    const { commandId, author } = this.job.view;
    return { commandId, author };
  }

  private announce({ draft, seal, createdAt }: Appended): CommandResult {
    const { type, revision, target, report, patch } = draft;
    const { version, parentVersion, hash, created, bodies } = seal;
    const event = {
      ...{ version, parentVersion, hash, type, revision, target, report },
      ...this.origin(),
      createdAt: createdAt.toISOString(),
      patch: patch.inline,
    };
    this.context.changes.emit('committed', this.desk.modelId, event, bodies);
    return { version, hash, report, created };
  }
}
