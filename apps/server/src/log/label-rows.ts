// Reading a model's branches and named versions.
import { type Branch, MAIN_BRANCH, type VersionName } from '@cohedra/protocol';
import { rowsOf, type Sql } from '../database/sql';
import { fromStored } from '../database/stored-text';

/** The main branch first, then in the order of their bases. */
export async function readBranches(sql: Sql, modelId: string): Promise<Branch[]> {
  const rows = await rowsOf<Branch>(
    sql,
    `SELECT name, version, hash, base_version AS "baseVersion" FROM branch WHERE model_id = $1
     ORDER BY name <> $2, base_version, name COLLATE "C"`,
    [modelId, MAIN_BRANCH],
  );
  return rows.map((row) => ({ ...row, name: fromStored(row.name) }));
}

/** In the order of their versions. */
export async function readNames(sql: Sql, modelId: string): Promise<VersionName[]> {
  const rows = await rowsOf<{
    name: string;
    version: number;
    id: string;
    author: string;
    createdAt: Date;
  }>(
    sql,
    `SELECT label.name, version, account.id, account.name AS author, label.created_at AS "createdAt"
     FROM version_name label JOIN account ON account.id = author_id WHERE model_id = $1
     ORDER BY version, label.name COLLATE "C"`,
    [modelId],
  );
  return rows.map(({ name, version, id, author, createdAt }) => ({
    name: fromStored(name),
    version,
    author: { id, name: fromStored(author) },
    createdAt: createdAt.toISOString(),
  }));
}
