// Reading the event table.
import type { JsonObject, Report } from '@cohedra/geometry';
import type { EventOutline, Extent, ModelEvent, Rewrite } from '@cohedra/history';
import type { CommandResult, EventPage, EventSummary, RecentEvent } from '@cohedra/protocol';
import { rowsOf, searchRows, type Sql } from '../database/sql';
import { fromStored, toStored } from '../database/stored-text';
import { modelNotFound } from '../problem';
import type { StoredBytes } from './blobs';

/** The events above `after` and up to `upTo`, on every branch. */
export interface EventRange {
  readonly modelId: string;
  readonly after: number;
  readonly upTo: number;
}

/** Conditions on the event table, in which `$1` is the first of the values. */
export interface EventChoice {
  readonly conditions: readonly string[];
  readonly values: readonly unknown[];
  readonly order: 'oldest' | 'newest';
  readonly limit: number;
}

interface OutlineRow extends Omit<EventOutline, 'author' | 'extents' | 'rewrite'> {
  readonly authorId: string;
  readonly authorName: string;
  readonly extents: string;
  readonly rewrite: string | null;
}

interface SummaryRow extends OutlineRow {
  readonly commandId: string;
  readonly revision: number;
  readonly createdAt: Date;
  readonly report: string;
  readonly hash: string;
}

/** The largest that its column holds. */
export const LAST_VERSION = 0x7fff_ffff;

const OUTLINE = `version, parent_version AS "parentVersion", merged_version AS "mergedVersion",
  branch, type, target, extents, rewrite, author_id AS "authorId",
  (SELECT name FROM account WHERE id = author_id) AS "authorName"`;
const SUMMARY = `${OUTLINE}, command_id AS "commandId", revision, created_at AS "createdAt", report, hash`;
const IN_RANGE = 'model_id = $1 AND version > $2 AND version <= $3';

/** Parameters can be large, so a page ends early once it has this many bytes of them. */
const PAGE_BYTES = 8 * 2 ** 20;

/** It gives at least one of the chosen events, and may stop short of the limit. */
export async function readEventPage(sql: Sql, choice: EventChoice): Promise<EventPage> {
  const { conditions, values, limit } = choice;
  const order = `ORDER BY version ${choice.order === 'newest' ? 'DESC' : 'ASC'}`;
  const rows = await searchRows<SummaryRow & { params: string; resolved: string; found: number }>(
    sql,
    `SELECT * FROM (
       SELECT *, (count(*) OVER ())::int AS found, sum(octet_length(params) + octet_length(resolved))
         OVER (${order} ROWS UNBOUNDED PRECEDING EXCLUDE CURRENT ROW) AS earlier
       FROM (
         SELECT ${SUMMARY}, params, resolved FROM event
         WHERE ${conditions.join(' AND ')} ${order} LIMIT ${limit + 1}
       ) chosen
     ) page WHERE coalesce(earlier, 0) < ${PAGE_BYTES} ${order} LIMIT ${limit}`,
    values,
  );
  const events = rows.map((row) => ({
    ...summaryFrom(row),
    params: JSON.parse(row.params) as JsonObject,
    resolved: JSON.parse(row.resolved) as JsonObject,
  }));
  const last = rows.at(-1);
  return { events, next: last && last.found > rows.length ? last.version : null };
}

/** It gives at least one event of the range, and may stop short of the last. */
export async function readEvents(
  sql: Sql,
  range: EventRange,
  order: EventChoice['order'] = 'oldest',
): Promise<ModelEvent[]> {
  const limit = Math.max(0, range.upTo - range.after);
  const choice = { conditions: [IN_RANGE], values: valuesOf(range), order, limit };
  return (await readEventPage(sql, choice)).events;
}

export async function readRecentEvents(sql: Sql, range: EventRange): Promise<RecentEvent[]> {
  const text = `SELECT ${SUMMARY}, patch FROM event WHERE ${IN_RANGE} ORDER BY version`;
  const rows = await rowsOf<SummaryRow & { patch: Buffer | null }>(sql, text, valuesOf(range));
  return rows.map((row) => ({ ...summaryFrom(row), patch: row.patch }));
}

/** The summaries of some events, to be looked up by version. */
export async function readSummaries(
  sql: Sql,
  modelId: string,
  versions: readonly number[],
): Promise<(version: number) => EventSummary> {
  const text = `SELECT ${SUMMARY} FROM event WHERE model_id = $1 AND version = ANY ($2)`;
  const rows = await rowsOf<SummaryRow>(sql, text, [modelId, [...new Set(versions)]]);
  const summaries = new Map(rows.map((row) => [row.version, summaryFrom(row)]));
  return (version) => {
    const summary = summaries.get(version);
    if (!summary) throw modelNotFound();
    return summary;
  };
}

/** Oldest first. */
export async function readOutlines(sql: Sql, range: EventRange): Promise<EventOutline[]> {
  const text = `SELECT ${OUTLINE} FROM event WHERE ${IN_RANGE} ORDER BY version`;
  return (await rowsOf<OutlineRow>(sql, text, valuesOf(range))).map(outlineFrom);
}

export function readEventBytes(
  sql: Sql,
  range: EventRange,
  part: 'patch' | 'trace',
): Promise<(Omit<StoredBytes, 'size'> & { version: number })[]> {
  const text = `SELECT version, ${part} AS inline, ${part}_sha256 AS sha256 FROM event
    WHERE ${IN_RANGE} ORDER BY version`;
  return rowsOf(sql, text, valuesOf(range));
}

/** The answer that a command got, if it has been committed (R3). */
export async function readFirstAnswer(
  sql: Sql,
  modelId: string,
  commandId: string,
): Promise<CommandResult | undefined> {
  const rows = await rowsOf<Omit<CommandResult, 'report'> & { report: string }>(
    sql,
    'SELECT version, hash, report, created FROM event WHERE model_id = $1 AND command_id = $2',
    [modelId, toStored(commandId)],
  );
  return rows.map((row) => ({ ...row, report: JSON.parse(row.report) as Report })).at(0);
}

function valuesOf({ modelId, after, upTo }: EventRange): unknown[] {
  return [modelId, after, Math.min(upTo, LAST_VERSION)];
}

function outlineFrom(row: OutlineRow): EventOutline {
  const { version, parentVersion, mergedVersion, type, target } = row;
  return {
    version,
    parentVersion,
    mergedVersion,
    type,
    target,
    branch: fromStored(row.branch),
    author: { id: row.authorId, name: fromStored(row.authorName) },
    extents: JSON.parse(row.extents) as Extent[],
    rewrite: row.rewrite === null ? null : (JSON.parse(row.rewrite) as Rewrite),
  };
}

function summaryFrom(row: SummaryRow): EventSummary {
  return {
    ...outlineFrom(row),
    commandId: fromStored(row.commandId),
    revision: row.revision,
    createdAt: row.createdAt.toISOString(),
    report: JSON.parse(row.report) as Report,
    hash: row.hash,
  };
}
