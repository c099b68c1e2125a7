import type { ProgressListener } from '@cohedra/geometry';
import type pg from 'pg';
import type { ModelLog } from '../log/model-log';
import type { ArchivedBytes } from './archive-format';
import { replayChecked } from './check-event';
import { readEventBatch } from './event-batches';

interface ImportedLog {
  readonly pool: pg.Pool;
  readonly modelId: string;
  readonly log: ModelLog;
  readonly progress: ProgressListener;
}

/** One call ends after this many bytes of patches, to stay well within a job's time. */
const MOST_BYTES = 128 * 2 ** 20;

/**
 * Replays some of an imported log's events after a version, in a worker, and takes the snapshots
 * that fall due among them. Any worker can go on from there.
 * @returns the last version checked.
 */
export async function checkImported(
  { pool, modelId, log, progress }: ImportedLog,
  after: number,
): Promise<number> {
  const bytesOf = async (bytes: ArchivedBytes): Promise<Uint8Array> =>
    'blob' in bytes ? log.readBlob(bytes.blob) : Buffer.from(bytes.base64, 'base64');
  const events = await readEventBatch(pool, modelId, after);
  const tips = new Map<string, number>();
  let [checked, size] = [after, 0];
  for (const event of events) {
    progress((checked - after) / events.length, 'Checking');
    const [patch, trace] = [await bytesOf(event.patch), await bytesOf(event.trace)];
    const model = replayChecked(await log.modelAt(event.parentVersion), event, { patch, trace });
    log.versions.keep(event.version, model, patch.length);
    tips.set(event.branch, (checked = event.version));
    if ((size += patch.length) > MOST_BYTES) break;
  }
  for (const tip of tips.values()) await log.takeSnapshots(tip, progress);
  return checked;
}
