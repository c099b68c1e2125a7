import { type Branch, type LabelRequest, LIMITS, type VersionName } from '@cohedra/protocol';
import { Injectable } from '@nestjs/common';
import type { Access } from '../accounts/access';
import { Changes } from '../changes';
import { Database } from '../database/database';
import { inTransaction, rowsOf, type Sql } from '../database/sql';
import { toStored } from '../database/stored-text';
import { modelNotFound, ProblemError } from '../problem';
import { writeHeadBodies } from './head-rows';
import { Versions } from './versions';

const KINDS = {
  branch: { most: LIMITS.branches, plural: 'branches', code: 'too-many-branches' },
  version_name: { most: LIMITS.versionNames, plural: 'named versions', code: 'too-many-names' },
};

/** Branches and named versions, which share one set of names. */
@Injectable()
export class Labels {
  constructor(
    private readonly database: Database,
    private readonly versions: Versions,
    private readonly changes: Changes,
  ) {}

  async createBranch(
    modelId: string,
    { name, version: base }: Required<LabelRequest>,
  ): Promise<Branch> {
    const resolved = await this.versions.resolve(modelId, base);
    const { version, hash, bodies } = await this.versions.summary(modelId, resolved);
    await this.change(modelId, async (sql) => {
      await requireRoom(sql, modelId, 'branch', name);
      await rowsOf(
        sql,
        'INSERT INTO branch (model_id, name, version, base_version, hash) VALUES ($1, $2, $3, $3, $4)',
        [modelId, toStored(name), version, hash],
      );
      await writeHeadBodies(sql, modelId, name, bodies);
    });
    return { name, version, hash, baseVersion: version };
  }

  async nameVersion(
    { modelId, account }: Access,
    request: Required<LabelRequest>,
  ): Promise<VersionName> {
    const { name } = request;
    const { version } = await this.versions.resolve(modelId, request.version);
    const [{ createdAt }] = await this.change(modelId, async (sql) => {
      await requireRoom(sql, modelId, 'version_name', name);
      return rowsOf<{ createdAt: Date }>(
        sql,
        `INSERT INTO version_name (model_id, name, version, author_id) VALUES ($1, $2, $3, $4)
         RETURNING created_at AS "createdAt"`,
        [modelId, toStored(name), version, account.id],
      );
    });
    const author = { id: account.id, name: account.name };
    return { name, version, author, createdAt: createdAt.toISOString() };
  }

  removeName(modelId: string, name: string): Promise<void> {
    return this.change(modelId, async (sql) => {
      const text = 'DELETE FROM version_name WHERE model_id = $1 AND name = $2 RETURNING version';
      if ((await rowsOf(sql, text, [modelId, toStored(name)])).length === 0)
        throw new ProblemError(
          404,
          'name-not-found',
          `No version is named "${name.slice(0, 40)}".`,
        );
    });
  }

  /** Counting the change takes the model's row, so one name cannot go to two requests at once. */
  private async change<Result>(
    modelId: string,
    work: (sql: Sql) => Promise<Result>,
  ): Promise<Result> {
    const result = await inTransaction(this.database.pool, async (sql) => {
      const text =
        'UPDATE model SET labels_revision = labels_revision + 1 WHERE id = $1 RETURNING id';
      if ((await rowsOf(sql, text, [modelId])).length === 0) throw modelNotFound();
      return work(sql);
    });
    this.changes.emit('labelled', modelId);
    return result;
  }
}

async function requireRoom(
  sql: Sql,
  modelId: string,
  table: keyof typeof KINDS,
  name: string,
): Promise<void> {
  const [{ holder, count }] = await rowsOf<{ holder: string | null; count: number }>(
    sql,
    `SELECT (SELECT count(*)::int FROM ${table} WHERE model_id = $1) AS count, coalesce(
       (SELECT 'a branch' FROM branch WHERE model_id = $1 AND name = $2),
       (SELECT 'version ' || version FROM version_name WHERE model_id = $1 AND name = $2)
     ) AS holder`,
    [modelId, toStored(name)],
  );
  if (holder !== null) {
    throw new ProblemError(409, 'name-taken', `"${name}" is already the name of ${holder}.`, {
      hint: 'Choose another name.',
    });
  }
  const { most, plural, code } = KINDS[table];
  if (count >= most)
    throw new ProblemError(422, code, `A model may have ${most} ${plural} at most.`);
}
