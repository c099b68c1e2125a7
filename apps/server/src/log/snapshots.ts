import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import { Changes } from '../changes';
import { Database } from '../database/database';
import { WorkerPool } from '../jobs/worker-pool';
import { problemOf } from '../problem';
import { SETTINGS, type Settings } from '../settings';
import { readBranches } from './label-rows';
import { nextSnapshotIn, readLastStretch } from './snapshot-rule';

const CHECK_AFTER_MS = 1000;
const CHECK_AFTER_LIMIT_MS = 3_600_000;

/** Takes snapshots a little after commits, off the path of any command. */
@Injectable()
export class Snapshots implements OnModuleDestroy {
  /** By model, until its check has ended. */
  private readonly timers = new Map<string, NodeJS.Timeout>();
  /** By model, the branches with a commit since its last check began. */
  private readonly changed = new Map<string, Set<string>>();
  private isStopped = false;

  constructor(
    private readonly database: Database,
    private readonly workers: WorkerPool,
    @Inject(SETTINGS) private readonly settings: Settings,
    changes: Changes,
  ) {
    changes.on('committed', (modelId, { branch }) => this.note(modelId, branch));
  }

  onModuleDestroy(): void {
    this.isStopped = true;
    for (const timer of this.timers.values()) clearTimeout(timer);
  }

  private note(modelId: string, branch: string): void {
    this.changed.set(modelId, (this.changed.get(modelId) ?? new Set<string>()).add(branch));
    this.schedule(modelId);
  }

  private schedule(modelId: string, delay = CHECK_AFTER_MS): void {
    if (this.isStopped || this.timers.has(modelId)) return;
    this.timers.set(
      modelId,
      setTimeout(() => void this.check(modelId), delay),
    );
  }

  private async check(modelId: string): Promise<void> {
    const branches = this.changed.get(modelId) ?? new Set();
    this.changed.delete(modelId);
    let delay = CHECK_AFTER_MS;
    try {
      await this.takeIfDue(modelId, branches);
    } catch (error) {
      // A snapshot that runs into a limit ends its worker, and would do so again after each edit.
      if (problemOf(error, this.settings.log).status === 422) delay = CHECK_AFTER_LIMIT_MS;
    }
    this.timers.delete(modelId);
    if (this.changed.has(modelId) || delay > CHECK_AFTER_MS) this.schedule(modelId, delay);
  }

  private async takeIfDue(modelId: string, branches: ReadonlySet<string>): Promise<void> {
    const { pool } = this.database;
    for (const { name, version } of await readBranches(pool, modelId)) {
      if (!branches.has(name)) continue;
      if (nextSnapshotIn(await readLastStretch(pool, modelId, version)) !== undefined)
        await this.workers.lease(modelId, {}, (worker) => worker.run('snapshot', version));
    }
  }
}
