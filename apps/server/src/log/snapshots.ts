import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import { Changes } from '../changes';
import { Database } from '../database/database';
import { WorkerPool } from '../jobs/worker-pool';
import { problemOf } from '../problem';
import { SETTINGS, type Settings } from '../settings';
import { readHead } from './head-rows';
import { isSnapshotDue } from './replay-plan';

const CHECK_AFTER_MS = 1000;

/** Takes snapshots a little after commits, off the path of any command. */
@Injectable()
export class Snapshots implements OnModuleDestroy {
  /** By model, until its check has ended. */
  private readonly checks = new Map<string, { timer: NodeJS.Timeout; isOutdated: boolean }>();
  private isStopped = false;

  constructor(
    private readonly database: Database,
    private readonly workers: WorkerPool,
    @Inject(SETTINGS) private readonly settings: Settings,
    changes: Changes,
  ) {
    changes.on('committed', (modelId) => this.schedule(modelId));
  }

  onModuleDestroy(): void {
    this.isStopped = true;
    for (const { timer } of this.checks.values()) clearTimeout(timer);
  }

  private schedule(modelId: string): void {
    const pending = this.checks.get(modelId);
    if (pending) pending.isOutdated = true;
    if (pending ?? this.isStopped) return;
    const run = async (): Promise<void> => {
      check.isOutdated = false;
      await this.takeIfDue(modelId).catch((error: unknown) => problemOf(error, this.settings.log));
      const { isOutdated } = this.checks.get(modelId) ?? check;
      this.checks.delete(modelId);
      if (isOutdated) this.schedule(modelId);
    };
    const check = { timer: setTimeout(() => void run(), CHECK_AFTER_MS), isOutdated: false };
    this.checks.set(modelId, check);
  }

  private async takeIfDue(modelId: string): Promise<void> {
    const { pool } = this.database;
    const { version } = await readHead(pool, modelId);
    if (await isSnapshotDue(pool, modelId, version))
      await this.workers.lease(modelId, {}, (worker) => worker.run('snapshot', version));
  }
}
