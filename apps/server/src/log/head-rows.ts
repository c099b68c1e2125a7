// The heads of branches, and the summaries of the bodies at them.
import { type BodySummary, bodySummarySchema, type VersionSummary } from '@cohedra/protocol';
import type pg from 'pg';
import { inTransaction, rowsOf, type Sql } from '../database/sql';
import { toStored } from '../database/stored-text';
import { branchNotFound, modelNotFound } from '../problem';
import type { BodyHint, Tip } from './command';

/** What a command needs to know before it queues, in one round trip. */
export interface Arrival {
  readonly tip: Tip;
  readonly isCommitted: boolean;
  /** The body that it will probably work on, if that can be told without the geometry. */
  readonly body: string | undefined;
}

export interface HeadBodies extends Omit<VersionSummary, 'bodies'> {
  /** In no order, and left out if any summary is missing or of an older shape. */
  readonly bodies: BodySummary[] | undefined;
}

export const UPSERT_BODY = `ON CONFLICT (model_id, branch, id)
  DO UPDATE SET name = excluded.name, kind = excluded.kind, summary = excluded.summary`;

export async function readTip(sql: Sql, modelId: string, branch: string): Promise<Tip> {
  const row = await branchRow<{ latest: number }>(sql, 'latest_version AS latest', [
    modelId,
    branch,
  ]);
  return { branch, head: row.version, latest: row.latest };
}

/** Holds the model's log still, against every process, until the transaction ends. */
export async function lockTip(sql: Sql, modelId: string, branch: string): Promise<Tip> {
  await rowsOf(sql, 'SELECT FROM model WHERE id = $1 FOR NO KEY UPDATE', [modelId]);
  // A statement that has waited for the lock would still see the head as it was before.
  return readTip(sql, modelId, branch);
}

export async function readArrival(
  sql: Sql,
  modelId: string,
  { branch, commandId, hint }: { branch: string; commandId: string; hint: BodyHint },
): Promise<Arrival> {
  const { body, kinds } = hint;
  const row = await branchRow<{ latest: number; isCommitted: boolean; bodies: string[] }>(
    sql,
    `latest_version AS latest,
     EXISTS (SELECT FROM event WHERE model_id = $1 AND command_id = $3) AS "isCommitted",
     ARRAY (SELECT id FROM branch_body WHERE model_id = $1 AND branch = $2 AND kind = ANY ($4)
            AND ($5::text IS NULL OR $5 IN (id, name)) LIMIT 2) AS bodies`,
    [modelId, branch, toStored(commandId), kinds, body === undefined ? null : toStored(body)],
  );
  const { version, latest, isCommitted, bodies } = row;
  const tip = { branch, head: version, latest };
  return { tip, isCommitted, body: bodies.length === 1 ? bodies[0] : undefined };
}

export async function readHeadBodies(
  sql: Sql,
  modelId: string,
  branch: string,
): Promise<HeadBodies> {
  const { summaries, count, ...head } = await branchRow<{
    hash: string;
    summaries: string | null;
    count: number | null;
  }>(
    sql,
    `hash, body_count AS count,
     (SELECT string_agg(summary, ',') FROM branch_body WHERE model_id = $1 AND branch = $2) AS summaries`,
    [modelId, branch],
  );
  const { data } = bodySummarySchema.array().safeParse(JSON.parse(`[${summaries ?? ''}]`));
  return { ...head, bodies: data?.length === count ? data : undefined };
}

/** Does nothing if the head has moved on. */
export async function restoreHeadBodies(
  pool: pg.Pool,
  modelId: string,
  branch: string,
  { version, bodies }: VersionSummary,
): Promise<void> {
  await inTransaction(pool, async (sql) => {
    const { head } = await lockTip(sql, modelId, branch);
    if (head === version) await writeHeadBodies(sql, modelId, branch, bodies);
  });
}

/** @param bodies all that the head has. */
export async function writeHeadBodies(
  sql: Sql,
  modelId: string,
  branch: string,
  bodies: readonly BodySummary[],
): Promise<void> {
  await rowsOf(
    sql,
    `WITH counted AS (
       UPDATE branch SET body_count = cardinality($3::text[]) WHERE model_id = $1 AND name = $2
     )
     INSERT INTO branch_body (model_id, branch, id, name, kind, summary)
     SELECT $1, $2, * FROM unnest($3::text[], $4::text[], $5::text[], $6::text[]) ${UPSERT_BODY}`,
    [modelId, toStored(branch), ...bodyColumns(bodies)],
  );
}

export function bodyColumns(bodies: readonly BodySummary[]): string[][] {
  return [
    bodies.map(({ id }) => id),
    bodies.map(({ name }) => toStored(name)),
    bodies.map(({ kind }) => kind),
    bodies.map((body) => JSON.stringify(body)),
  ];
}

/** The head's version, with more columns of the branch and its model. */
async function branchRow<Row extends pg.QueryResultRow>(
  sql: Sql,
  columns: string,
  [modelId, branch, ...values]: [modelId: string, branch: string, ...unknown[]],
): Promise<Row & { version: number }> {
  const rows = await rowsOf<Row & { version: number | null }>(
    sql,
    `SELECT version, ${columns}
     FROM model LEFT JOIN branch ON model_id = $1 AND branch.name = $2 WHERE model.id = $1`,
    [modelId, toStored(branch), ...values],
  );
  if (rows.length === 0) throw modelNotFound();
  const { version } = rows[0];
  if (version === null) throw branchNotFound(branch);
  return { ...rows[0], version };
}
