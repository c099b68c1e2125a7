import { parseId } from '@cohedra/geometry';
import { type BodySummary, MAIN_BRANCH, type VersionSummary } from '@cohedra/protocol';
import { Injectable } from '@nestjs/common';
import { Database } from '../database/database';
import { WorkerPool } from '../jobs/worker-pool';
import { ProblemError } from '../problem';
import { type NamedHead, readHead, readHeadBodies, restoreHeadBodies } from './head-rows';

@Injectable()
export class Versions {
  constructor(
    private readonly database: Database,
    private readonly workers: WorkerPool,
  ) {}

  /** @param name a version as a path spells it. */
  async resolve(modelId: string, name: string): Promise<{ version: number; head: NamedHead }> {
    const head = await readHead(this.database.pool, modelId);
    if (name === 'head' || name === MAIN_BRANCH) return { version: head.version, head };
    if (/^\d+$/.test(name) && Number(name) <= head.version) return { version: Number(name), head };
    const detail = `There is no version "${name.slice(0, 40)}".`;
    throw new ProblemError(404, 'version-not-found', detail, {
      hint: `Give a number from 0 to ${head.version}, "${MAIN_BRANCH}" or "head".`,
    });
  }

  /** It needs no worker, unless the stored summaries have been deleted. */
  async head(modelId: string): Promise<NamedHead & VersionSummary> {
    const { pool } = this.database;
    const { bodies, ...head } = await readHeadBodies(pool, modelId);
    if (bodies) return { ...head, bodies: bodies.sort((a, b) => orderOf(a) - orderOf(b)) };
    const summary = await this.replayed(modelId, head.version);
    await restoreHeadBodies(pool, modelId, summary);
    return { ...head, ...summary };
  }

  async summary(modelId: string, name: string, signal: AbortSignal): Promise<VersionSummary> {
    const { version, head } = await this.resolve(modelId, name);
    const stored = version === head.version ? await this.head(modelId) : undefined;
    if (stored?.version === version) return { version, hash: stored.hash, bodies: stored.bodies };
    return this.replayed(modelId, version, signal);
  }

  private replayed(
    modelId: string,
    version: number,
    signal?: AbortSignal,
  ): Promise<VersionSummary> {
    return this.workers.lease(modelId, { signal }, (worker) => worker.run('summarize', version));
  }
}

function orderOf({ id }: BodySummary): number {
  const parsed = parseId(id);
  return parsed?.kind === 'body' ? parsed.id : 0;
}
