// When a snapshot is due: once opening a version costs over twice what its snapshot would. The
// largest step of the replay stands in for the size of that snapshot. So an import alone never
// calls for one, and the larger a model is, the more small edits it takes before it is written
// out again: snapshots add to storage in proportion to the changes (R7).
import { searchRows, type Sql } from '../database/sql';
import { NEWEST, OLDEST_FIRST, onLine, WITH_LINE } from './line-rows';
import { STEP_BYTES } from './replay-plan';

/** A snapshot or a patch. */
export interface SizedStep {
  readonly version: number;
  readonly size: number;
}

/** A small model gets a snapshot after about 100 events. */
const ALLOWANCE = 100 * STEP_BYTES;

const LAST_STRETCH = `${WITH_LINE},
  latest AS (${onLine('snapshot', 'version, size', { rest: NEWEST })})
  SELECT * FROM latest UNION ALL (
    ${onLine('event', 'version, patch_size', { after: '(SELECT version FROM latest)', rest: OLDEST_FIRST })}
  ) ${OLDEST_FIRST}`;

/** The last snapshot on the line of `head`, if it has one, and the patches from there on. */
export function readLastStretch(sql: Sql, modelId: string, head: number): Promise<SizedStep[]> {
  return searchRows(sql, LAST_STRETCH, [modelId, head]);
}

/**
 * The place of the first step after which a snapshot is due, in a replay that starts at the place
 * `start`. One that falls due just before the end is taken there, since a worker holds the head.
 */
export function nextSnapshotIn(steps: readonly SizedStep[], start = 0): number | undefined {
  let [cost, largest] = [0, 0];
  for (let place = start; place < steps.length; place++) {
    cost += steps[place].size + STEP_BYTES;
    largest = Math.max(largest, steps[place].size);
    if (cost - 2 * largest > ALLOWANCE) return isNearEnd(steps, place) ? steps.length - 1 : place;
  }
  return undefined;
}

function isNearEnd(steps: readonly SizedStep[], place: number): boolean {
  let cost = 0;
  for (let later = place + 1; later < steps.length && cost < ALLOWANCE / 2; later++)
    cost += steps[later].size + STEP_BYTES;
  return cost < ALLOWANCE / 2;
}
