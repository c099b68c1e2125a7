// A version's line: its branch's events up to it, after the line of that branch's base.
import { searchRows, type Sql } from '../database/sql';

/**
 * Opens a statement with the table `line` of the version `$2` of the model `$1`: a row for each
 * branch on it, whose events above `after` and up to `up_to` belong to it.
 */
export const WITH_LINE = `
  WITH RECURSIVE walk (branch, after, up_to) AS (
    SELECT NULL::text, $2::int, NULL::int
    UNION ALL
    SELECT name, base_version, walk.after FROM walk, branch WHERE model_id = $1
      AND name = (SELECT branch FROM event WHERE model_id = $1 AND version = walk.after)
  ), line AS (SELECT * FROM walk WHERE branch IS NOT NULL)`;

/**
 * A query for the rows of `event` or `snapshot` that lie on `line` between two versions.
 * @param rest an order and any limit, which hold for each branch and for the whole.
 */
export function onLine(
  table: 'event' | 'snapshot',
  columns: string,
  { after = '0', upTo = '$2', rest }: { after?: string; upTo?: string; rest: string },
): string {
  return `SELECT part.* FROM line, LATERAL (
    SELECT ${columns} FROM ${table} WHERE model_id = $1 AND branch = line.branch
    AND version > greatest(line.after, ${after}) AND version <= least(line.up_to, ${upTo}) ${rest}
  ) part ${rest}`;
}

export const NEWEST = 'ORDER BY version DESC LIMIT 1';
export const OLDEST_FIRST = 'ORDER BY version';

/** The latest version on the line of `version` that is not above `most`. */
export async function latestOnLine(
  sql: Sql,
  modelId: string,
  version: number,
  most: number,
): Promise<number> {
  const text = `${WITH_LINE} ${onLine('event', 'version', { upTo: '$3', rest: NEWEST })}`;
  const rows = await searchRows<{ version: number }>(sql, text, [modelId, version, most]);
  return rows.at(0)?.version ?? 0;
}
