import { LIMITS, type ModelSummary } from '@cohedra/protocol';
import { Inject, Injectable } from '@nestjs/common';
import { Database } from '../database/database';
import { WorkerPool } from '../jobs/worker-pool';
import { Versions } from '../log/versions';
import { Models } from '../models/models';
import { ProblemError, problemOf } from '../problem';
import { SETTINGS, type Settings } from '../settings';
import { ArrivingModel } from './arriving-model';
import { readArchive } from './read-archive';
import { unpack } from './unpack';
import { type OpenArchive, openArchive } from './write-archive';

const IMPORTS_PER_ACCOUNT = 4;

@Injectable()
export class Archives {
  /** By account, the imports that this process is working on. */
  private readonly importing = new Map<string, number>();

  constructor(
    private readonly database: Database,
    private readonly models: Models,
    private readonly workers: WorkerPool,
    private readonly versions: Versions,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  open(modelId: string): Promise<OpenArchive> {
    return openArchive(this.database.pool, modelId);
  }

  async import(
    accountId: string,
    body: AsyncIterable<Buffer>,
    signal: AbortSignal,
  ): Promise<ModelSummary> {
    if ((this.importing.get(accountId) ?? 0) >= IMPORTS_PER_ACCOUNT) throw tooManyImports();
    const model = new ArrivingModel(this.database);
    this.count(accountId, 1);
    try {
      const { events } = await readArchive(unpack(body, LIMITS.archiveBytes), model);
      // A lease for each batch lets other models have the worker in between.
      for (let checked = 0; checked < events;) {
        checked = await this.workers.lease(model.id, { signal }, (worker) =>
          worker.run('checkImported', checked),
        );
      }
      await this.versions.completeHeads(model.id, signal);
      await model.giveTo(accountId);
    } catch (error) {
      await this.discard(model);
      throw error;
    } finally {
      this.count(accountId, -1);
    }
    return this.models.get(accountId, model.id);
  }

  /** What this cannot delete, the sweeper will. */
  private async discard(model: ArrivingModel): Promise<void> {
    try {
      await this.models.delete(model.id);
      await model.removeAuthors();
    } catch (error) {
      problemOf(error, this.settings.log);
    }
  }

  private count(accountId: string, change: number): void {
    const count = (this.importing.get(accountId) ?? 0) + change;
    if (count > 0) this.importing.set(accountId, count);
    else this.importing.delete(accountId);
  }
}

function tooManyImports(): ProblemError {
  const detail = `You already have ${IMPORTS_PER_ACCOUNT} archives being imported.`;
  return new ProblemError(429, 'too-many-imports', detail, { hint: 'Wait for one to end.' });
}
