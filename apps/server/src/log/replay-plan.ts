import { searchRows, type Sql } from '../database/sql';
import { modelNotFound } from '../problem';
import type { StoredBytes } from './blobs';
import { NEWEST, OLDEST_FIRST, onLine, WITH_LINE } from './line-rows';

export interface StoredStep extends StoredBytes {
  readonly version: number;
  readonly hash: string;
}

export interface StoredReplay {
  readonly start: number;
  readonly snapshot: StoredStep | undefined;
  readonly patches: readonly StoredStep[];
}

/** Fetching, applying and hashing one more patch is taken to cost as much as this many bytes. */
export const STEP_BYTES = 32_768;

const HELD = '(SELECT version FROM held)';

// Patches are counted only until they outweigh the snapshot, so the length of the log costs nothing.
const START = `${WITH_LINE}, held AS (
    SELECT coalesce(max(held), 0) AS version FROM unnest($3::int[]) held, line WHERE held <= up_to
    AND line.branch = (SELECT branch FROM event WHERE model_id = $1 AND version = held)
  ), latest AS (
    ${onLine('snapshot', 'version, hash, size, sha256', { after: HELD, rest: NEWEST })}
  )
  SELECT held.version AS held, CASE WHEN size < (
    SELECT sum(patch_size + ${STEP_BYTES}) FROM (
      ${onLine('event', 'version, patch_size', {
        after: HELD,
        upTo: 'coalesce(latest.version, 0)',
        rest: `${OLDEST_FIRST} LIMIT coalesce(latest.size, 0) / ${STEP_BYTES} + 1`,
      })}
    ) step
  ) THEN to_json(latest) END AS snapshot FROM held LEFT JOIN latest ON true`;

const STEPS = `${WITH_LINE} ${onLine(
  'event',
  'version, hash, patch_size AS size, patch AS inline, patch_sha256 AS sha256',
  { after: '$3', rest: OLDEST_FIRST },
)}`;

/**
 * The cheaper way to `version`: on from the latest of the versions `held` that is on its line, or
 * from the latest snapshot between the two.
 */
export async function planReplay(
  sql: Sql,
  modelId: string,
  version: number,
  held: readonly number[],
): Promise<StoredReplay> {
  const [best] = await searchRows<{ held: number; snapshot: Omit<StoredStep, 'inline'> | null }>(
    sql,
    START,
    [modelId, version, held],
  );
  const snapshot = best.snapshot ? { ...best.snapshot, inline: null } : undefined;
  const start = snapshot?.version ?? best.held;
  const patches = await searchRows<StoredStep>(sql, STEPS, [modelId, version, start]);
  if ((patches.at(-1)?.version ?? start) !== version) throw modelNotFound();
  return { start, snapshot, patches };
}
