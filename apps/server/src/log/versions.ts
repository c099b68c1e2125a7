import { EMPTY_MODEL, hashModel, parseId } from '@cohedra/geometry';
import { MERGE, RESTORE } from '@cohedra/history';
import {
  type BodySummary,
  MAIN_BRANCH,
  type RewriteSpec,
  type VersionSummary,
} from '@cohedra/protocol';
import { Injectable } from '@nestjs/common';
import { Database } from '../database/database';
import { rowsOf } from '../database/sql';
import { fromStored, toStored } from '../database/stored-text';
import { WorkerPool } from '../jobs/worker-pool';
import { modelNotFound, ProblemError } from '../problem';
import type { RewriteText } from './command';
import { LAST_VERSION } from './event-rows';
import { lastVersionBefore } from './event-search';
import { readHeadBodies, restoreHeadBodies } from './head-rows';
import { latestOnLine } from './line-rows';

export interface ResolvedVersion {
  readonly version: number;
  /** Version 0 is its own parent. */
  readonly parentVersion: number;
  readonly hash: string;
  /** A branch that has it as its head. */
  readonly headOf: string | undefined;
  readonly modelName: string;
}

interface ResolvedRow {
  readonly version: number | null;
  readonly latest: number;
  readonly parentVersion: number | null;
  readonly hash: string | null;
  readonly headOf: string | null;
  readonly modelName: string;
}

const RESOLVE = `
  SELECT found.version, latest_version AS latest, model.name AS "modelName",
    parent_version AS "parentVersion", hash,
    (SELECT name FROM branch WHERE model_id = $1 AND version = found.version LIMIT 1) AS "headOf"
  FROM model CROSS JOIN (
    SELECT coalesce(
      $2::int,
      (SELECT version FROM branch WHERE model_id = $1 AND name = $3),
      (SELECT version FROM version_name WHERE model_id = $1 AND name = $3)
    ) AS version
  ) found LEFT JOIN LATERAL (
    SELECT parent_version, hash FROM event WHERE model_id = $1 AND version = found.version LIMIT 1
  ) event ON true WHERE model.id = $1`;

@Injectable()
export class Versions {
  constructor(
    private readonly database: Database,
    private readonly workers: WorkerPool,
  ) {}

  /** @param reference a number, a name, a branch, or `head` for that of the main branch. */
  async resolve(modelId: string, reference: number | string): Promise<ResolvedVersion> {
    const name = reference === 'head' ? MAIN_BRANCH : String(reference);
    const number = /^\d+$/.test(name) ? Math.min(Number(name), LAST_VERSION) : null;
    const rows = await rowsOf<ResolvedRow>(this.database.pool, RESOLVE, [
      modelId,
      number,
      toStored(name),
    ]);
    if (rows.length === 0) throw modelNotFound();
    const [{ version, latest, parentVersion, hash, headOf, modelName }] = rows;
    if (version === null || version > latest) throw versionNotFound(name, latest);
    return {
      version,
      parentVersion: parentVersion ?? 0,
      hash: hash ?? hashModel(EMPTY_MODEL),
      headOf: headOf === null ? undefined : fromStored(headOf),
      modelName: fromStored(modelName),
    };
  }

  /** The latest version on the line of `reference` that existed at a time. */
  async resolveAt(modelId: string, reference: string, time: Date): Promise<ResolvedVersion> {
    const { pool } = this.database;
    const { version } = await this.resolve(modelId, reference);
    // Times are stored in whole milliseconds.
    const most = await lastVersionBefore(pool, modelId, new Date(time.getTime() + 1));
    return this.resolve(modelId, await latestOnLine(pool, modelId, version, most));
  }

  /** Fixes what a restore or a merge refers to, so that the event means the same for ever (R2). */
  async resolveRewrite(modelId: string, { type, params }: RewriteSpec): Promise<RewriteText> {
    const { version } =
      type === RESTORE || type === MERGE ? await this.resolve(modelId, params.version) : params;
    return { type, params: JSON.stringify({ ...params, version }) };
  }

  /** That of a head needs no worker, unless the stored summaries are missing. */
  async summary(
    modelId: string,
    { version, headOf }: Pick<ResolvedVersion, 'version' | 'headOf'>,
    signal?: AbortSignal,
  ): Promise<VersionSummary> {
    const { pool } = this.database;
    const head = headOf === undefined ? undefined : await readHeadBodies(pool, modelId, headOf);
    if (head?.version === version && head.bodies)
      return { ...head, bodies: head.bodies.sort((a, b) => orderOf(a) - orderOf(b)) };
    const summary = await this.workers.lease(modelId, { signal }, (worker) =>
      worker.run('summarize', version),
    );
    if (headOf !== undefined && head?.version === version)
      await restoreHeadBodies(pool, modelId, headOf, summary);
    return summary;
  }

  /** Rebuilds the stored summaries of every head that lacks some. */
  async completeHeads(modelId: string, signal?: AbortSignal): Promise<void> {
    const heads = await rowsOf<{ name: string; version: number }>(
      this.database.pool,
      `SELECT name, version FROM branch WHERE model_id = $1 AND body_count IS DISTINCT FROM
       (SELECT count(*) FROM branch_body body WHERE body.model_id = $1 AND body.branch = branch.name)`,
      [modelId],
    );
    for (const { name, version } of heads)
      await this.summary(modelId, { version, headOf: fromStored(name) }, signal);
  }
}

function versionNotFound(name: string, latest: number): ProblemError {
  return new ProblemError(404, 'version-not-found', `There is no version "${name.slice(0, 40)}".`, {
    hint: `Give a number from 0 to ${latest}, a name, a branch or "head".`,
  });
}

function orderOf({ id }: BodySummary): number {
  const parsed = parseId(id);
  return parsed?.kind === 'body' ? parsed.id : 0;
}
