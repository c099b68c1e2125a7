// The branch table, and the summaries of the bodies at its heads.
import {
  type BodySummary,
  bodySummarySchema,
  type Head,
  MAIN_BRANCH,
  type VersionSummary,
} from '@cohedra/protocol';
import type pg from 'pg';
import { inTransaction, rowsOf, type Sql } from '../database/sql';
import { fromStored, toStored } from '../database/stored-text';
import { modelNotFound } from '../problem';
import type { BodyHint } from './command';

export interface NamedHead extends Head {
  /** Of the model. */
  readonly name: string;
}

/** What a command needs to know before it queues, in one round trip. */
export interface Arrival {
  readonly head: number;
  readonly isCommitted: boolean;
  /** The body that it will probably work on, if that can be told without the geometry. */
  readonly body: string | undefined;
}

export const UPSERT_BODY = `ON CONFLICT (model_id, branch, id)
  DO UPDATE SET name = excluded.name, kind = excluded.kind, summary = excluded.summary`;

const OF_BRANCH = 'WHERE model_id = $1 AND branch.name = $2';
const NAMED_HEAD = `model.name, version, hash FROM branch JOIN model ON model.id = model_id ${OF_BRANCH}`;

export async function readHead(sql: Sql, modelId: string): Promise<NamedHead> {
  const head = await branchRow<NamedHead>(sql, `SELECT ${NAMED_HEAD}`, modelId);
  return { ...head, name: fromStored(head.name) };
}

/** Holds the head still, against every process, until the transaction ends. */
export async function lockHead(sql: Sql, modelId: string): Promise<number> {
  const text = `SELECT version FROM branch ${OF_BRANCH} FOR NO KEY UPDATE`;
  return (await branchRow<Pick<Head, 'version'>>(sql, text, modelId)).version;
}

export async function readArrival(
  sql: Sql,
  modelId: string,
  commandId: string,
  { body, kinds }: BodyHint,
): Promise<Arrival> {
  const { bodies, ...arrival } = await branchRow<Omit<Arrival, 'body'> & { bodies: string[] }>(
    sql,
    `SELECT version AS head,
       EXISTS (SELECT FROM event WHERE model_id = $1 AND command_id = $3) AS "isCommitted",
       ARRAY (SELECT id FROM branch_body WHERE model_id = $1 AND branch = $2 AND kind = ANY ($4)
              AND ($5::text IS NULL OR $5 IN (id, name)) LIMIT 2) AS bodies
     FROM branch ${OF_BRANCH}`,
    modelId,
    [toStored(commandId), kinds, body === undefined ? null : toStored(body)],
  );
  return { ...arrival, body: bodies.length === 1 ? bodies[0] : undefined };
}

/** The bodies are in no order, and left out if any summary is missing or of an older shape. */
export async function readHeadBodies(
  sql: Sql,
  modelId: string,
): Promise<NamedHead & { bodies: BodySummary[] | undefined }> {
  const { summaries, count, ...head } = await branchRow<
    NamedHead & { summaries: string | null; count: number }
  >(
    sql,
    `SELECT body_count AS count,
       (SELECT string_agg(summary, ',') FROM branch_body WHERE model_id = $1 AND branch = $2)
       AS summaries, ${NAMED_HEAD}`,
    modelId,
  );
  const { data } = bodySummarySchema.array().safeParse(JSON.parse(`[${summaries ?? ''}]`));
  return {
    ...head,
    name: fromStored(head.name),
    bodies: data?.length === count ? data : undefined,
  };
}

/** Does nothing if the head has moved on. */
export async function restoreHeadBodies(
  pool: pg.Pool,
  modelId: string,
  { version, bodies }: VersionSummary,
): Promise<void> {
  await inTransaction(pool, async (sql) => {
    if ((await lockHead(sql, modelId)) !== version) return;
    await rowsOf(
      sql,
      `INSERT INTO branch_body (model_id, branch, id, name, kind, summary)
       SELECT $1, $2, * FROM unnest($3::text[], $4::text[], $5::text[], $6::text[]) ${UPSERT_BODY}`,
      [modelId, MAIN_BRANCH, ...bodyColumns(bodies)],
    );
  });
}

export function bodyColumns(bodies: readonly BodySummary[]): string[][] {
  return [
    bodies.map(({ id }) => id),
    bodies.map(({ name }) => toStored(name)),
    bodies.map(({ kind }) => kind),
    bodies.map((body) => JSON.stringify(body)),
  ];
}

async function branchRow<Row extends pg.QueryResultRow>(
  sql: Sql,
  text: string,
  modelId: string,
  values: unknown[] = [],
): Promise<Row> {
  const rows = await rowsOf<Row>(sql, text, [modelId, MAIN_BRANCH, ...values]);
  if (rows.length === 0) throw modelNotFound();
  return rows[0];
}
