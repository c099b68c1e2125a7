import { rowsOf, type Sql } from '../database/sql';
import { modelNotFound } from '../problem';
import type { StoredPatch } from './command';

export interface StoredStep extends StoredPatch {
  readonly version: number;
  readonly hash: string;
}

export interface StoredReplay {
  readonly snapshot: StoredStep | undefined;
  readonly patches: readonly StoredStep[];
}

/** Fetching, applying and hashing one more patch is taken to cost as much as this many bytes. */
const STEP_BYTES = 32_768;
/** A small model gets a snapshot after about this many events. */
const SNAPSHOT_STEPS = 100;

/** The cheaper way to `version`: on from `held`, or from the latest snapshot between the two. */
export async function planReplay(
  sql: Sql,
  modelId: string,
  version: number,
  held: number,
): Promise<StoredReplay> {
  const snapshots = await rowsOf<StoredStep>(
    sql,
    `SELECT version, hash, size, sha256, NULL AS inline FROM (
       SELECT * FROM snapshot WHERE model_id = $1 AND version > $2 AND version <= $3
       ORDER BY version DESC LIMIT 1
     ) latest WHERE size < (
       SELECT sum(patch_size + ${STEP_BYTES}) FROM event
       WHERE model_id = $1 AND version > $2 AND version <= latest.version
     )`,
    [modelId, held, version],
  );
  const snapshot = snapshots.at(0);
  const start = snapshot?.version ?? held;
  return { snapshot, patches: await readSteps(sql, modelId, start, version) };
}

export async function readSteps(
  sql: Sql,
  modelId: string,
  after: number,
  upTo: number,
): Promise<StoredStep[]> {
  const steps = await rowsOf<StoredStep>(
    sql,
    `SELECT version, hash, patch_size AS size, patch AS inline, patch_sha256 AS sha256 FROM event
     WHERE model_id = $1 AND version > $2 AND version <= $3 ORDER BY version`,
    [modelId, after, upTo],
  );
  if (steps.length < upTo - after) throw modelNotFound();
  return steps;
}

/**
 * Whether opening `version` costs over twice what its snapshot would. The largest step of the
 * replay stands in for the size of that snapshot. So an import alone never calls for one, and the
 * larger a model is, the more small edits it takes before it is written out again (R7).
 */
export async function isSnapshotDue(sql: Sql, modelId: string, version: number): Promise<boolean> {
  const [{ isDue }] = await rowsOf<{ isDue: boolean | null }>(
    sql,
    `WITH latest AS (
       SELECT version, size FROM snapshot WHERE model_id = $1 ORDER BY version DESC LIMIT 1
     ), step AS (
       SELECT size FROM latest UNION ALL SELECT patch_size FROM event
       WHERE model_id = $1 AND version > coalesce((SELECT version FROM latest), 0) AND version <= $2
     )
     SELECT sum(size + ${STEP_BYTES}) - 2::bigint * max(size) > ${SNAPSHOT_STEPS * STEP_BYTES}
     AS "isDue" FROM step`,
    [modelId, version],
  );
  return isDue === true;
}
