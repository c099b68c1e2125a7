// The filters of the event list. Each has an index that is in order of version.
import { parseId } from '@cohedra/geometry';
import { type EventPage, type EventsQuery, LIMITS } from '@cohedra/protocol';
import { rowsOf, type Sql } from '../database/sql';
import { isUuid, toStored } from '../database/stored-text';
import { LAST_VERSION, readEventPage } from './event-rows';

/** Pages are cut by version, so events appended meanwhile shift none of them. */
export async function searchEvents(
  sql: Sql,
  modelId: string,
  query: EventsQuery,
): Promise<EventPage> {
  const { author, type, body, branch, order } = query;
  const values: unknown[] = [modelId, ...(await versionBounds(sql, modelId, query))];
  const inRange = 'model_id = $1 AND version > $2 AND version < $3';
  // Only plain equality lets an index give its rows in order.
  const isIn = (column: string, options: readonly string[]): string =>
    options.length === 1
      ? `${column} = $${values.push(options[0])}`
      : `${column} = ANY ($${values.push(options)})`;
  const conditions = [inRange];
  if (type !== undefined) conditions.push(isIn('type', [toStored(type)]));
  if (branch !== undefined) conditions.push(isIn('branch', [toStored(branch)]));
  if (author !== undefined)
    conditions.push(isIn('author_id', await authorIds(sql, modelId, author)));
  if (body !== undefined) {
    const ofBody = isIn('body', await bodyIds(sql, modelId, body));
    conditions.push(`version IN (SELECT version FROM event_body WHERE ${inRange} AND ${ofBody})`);
  }
  const limit = Math.min(query.limit, LIMITS.eventsPerPage);
  return readEventPage(sql, { conditions, values, order, limit });
}

/** The highest version, on any branch, made before a time. Times never run backwards. */
export async function lastVersionBefore(sql: Sql, modelId: string, time: Date): Promise<number> {
  const rows = await rowsOf<{ version: number }>(
    sql,
    `SELECT version FROM event WHERE model_id = $1 AND created_at < $2
     ORDER BY created_at DESC, version DESC LIMIT 1`,
    [modelId, time],
  );
  return rows.at(0)?.version ?? 0;
}

async function versionBounds(
  sql: Sql,
  modelId: string,
  { after, before = LAST_VERSION, since, until }: EventsQuery,
): Promise<[after: number, before: number]> {
  const lastBefore = (time: string): Promise<number> =>
    lastVersionBefore(sql, modelId, new Date(time));
  return [
    since === undefined ? after : Math.max(after, await lastBefore(since)),
    until === undefined ? before : Math.min(before, (await lastBefore(until)) + 1),
  ];
}

async function authorIds(sql: Sql, modelId: string, author: string): Promise<string[]> {
  if (isUuid(author)) return [author];
  const rows = await rowsOf<{ id: string }>(
    sql,
    `SELECT id FROM account WHERE name = $2
     AND EXISTS (SELECT FROM event WHERE author_id = account.id AND model_id = $1)`,
    [modelId, toStored(author)],
  );
  return rows.map(({ id }) => id);
}

async function bodyIds(sql: Sql, modelId: string, body: string): Promise<string[]> {
  const text = 'SELECT DISTINCT id FROM branch_body WHERE model_id = $1 AND name = $2';
  const named = await rowsOf<{ id: string }>(sql, text, [modelId, toStored(body)]);
  return [...(parseId(body)?.kind === 'body' ? [body] : []), ...named.map(({ id }) => id)];
}
