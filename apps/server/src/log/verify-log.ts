import { readModelFile } from '@cohedra/formats';
import { type Verification, verifyHistory } from '@cohedra/history';
import type pg from 'pg';
import { ModelLog } from './model-log';

/** Reads everything from the database anew, so that no cached version can hide damage. */
export async function verifyLog(pool: pg.Pool, modelId: string): Promise<Verification> {
  const log = new ModelLog(pool, modelId);
  return verifyHistory(log, (await log.index()).latest, async ({ resolved }) => {
    const { name, sha256 } = resolved as { name: string; sha256: string };
    return readModelFile(name, await log.readBlob(sha256));
  });
}
