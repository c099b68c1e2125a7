// Reading the event table.
import type { JsonObject, Report } from '@cohedra/geometry';
import type { EventOutline, ModelEvent } from '@cohedra/history';
import type { CommandResult, EventSummary, RecentEvent } from '@cohedra/protocol';
import { rowsOf, type Sql } from '../database/sql';
import { fromStored, toStored } from '../database/stored-text';

/** The events above `after` and up to `upTo`. */
export interface EventRange {
  readonly modelId: string;
  readonly after: number;
  readonly upTo: number;
}

interface OutlineRow extends Omit<EventOutline, 'author'> {
  readonly authorId: string;
  readonly authorName: string;
}

interface SummaryRow extends OutlineRow {
  readonly parentVersion: number;
  readonly commandId: string;
  readonly revision: number;
  readonly createdAt: Date;
  readonly report: string;
  readonly hash: string;
}

const OUTLINE = 'version, type, target, author_id AS "authorId", account.name AS "authorName"';
const SUMMARY = `${OUTLINE}, parent_version AS "parentVersion", command_id AS "commandId", revision,
  event.created_at AS "createdAt", report, hash`;
const IN_RANGE = `FROM event JOIN account ON account.id = author_id
  WHERE model_id = $1 AND version > $2 AND version <= $3`;

/** Parameters can be large, so a page ends early once it has this many bytes of them. */
const PAGE_BYTES = 8 * 2 ** 20;

/** Oldest first. It gives at least one event of the range, and may stop short of the last. */
export async function readEvents(sql: Sql, range: EventRange): Promise<ModelEvent[]> {
  const rows = await rowsOf<SummaryRow & { params: string; resolved: string }>(
    sql,
    `SELECT * FROM (
       SELECT ${SUMMARY}, params, resolved, sum(octet_length(params) + octet_length(resolved))
         OVER (ORDER BY version ROWS UNBOUNDED PRECEDING EXCLUDE CURRENT ROW) AS earlier
       ${IN_RANGE}
     ) page WHERE coalesce(earlier, 0) < ${PAGE_BYTES} ORDER BY version`,
    valuesOf(range),
  );
  return rows.map((row) => ({
    ...summaryFrom(row),
    params: JSON.parse(row.params) as JsonObject,
    resolved: JSON.parse(row.resolved) as JsonObject,
  }));
}

export async function readRecentEvents(sql: Sql, range: EventRange): Promise<RecentEvent[]> {
  const text = `SELECT ${SUMMARY}, patch ${IN_RANGE} ORDER BY version`;
  const rows = await rowsOf<SummaryRow & { patch: Buffer | null }>(sql, text, valuesOf(range));
  return rows.map((row) => ({ ...summaryFrom(row), patch: row.patch }));
}

export async function readOutlines(sql: Sql, range: EventRange): Promise<EventOutline[]> {
  const text = `SELECT ${OUTLINE} ${IN_RANGE} ORDER BY version`;
  return (await rowsOf<OutlineRow>(sql, text, valuesOf(range))).map(outlineFrom);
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
  return [modelId, after, upTo];
}

function outlineFrom({ version, type, target, authorId, authorName }: OutlineRow): EventOutline {
  return { version, type, target, author: { id: authorId, name: fromStored(authorName) } };
}

function summaryFrom(row: SummaryRow): EventSummary {
  return {
    ...outlineFrom(row),
    parentVersion: row.parentVersion,
    commandId: fromStored(row.commandId),
    revision: row.revision,
    createdAt: row.createdAt.toISOString(),
    report: JSON.parse(row.report) as Report,
    hash: row.hash,
  };
}
