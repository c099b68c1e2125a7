import { readModelFile } from '@cohedra/formats';
import { type Verification, verifyHistory } from '@cohedra/history';
import type pg from 'pg';
import { ModelLog } from './model-log';

/** Reads everything from the database anew, so that no cached version can hide damage. */
export function verifyLog(pool: pg.Pool, modelId: string, head: number): Promise<Verification> {
  const log = new ModelLog(pool, modelId);
  return verifyHistory(log, head, async ({ resolved }) => {
    const { name, sha256 } = resolved as { name: string; sha256: string };
    return readModelFile(name, await log.readBlob(sha256));
  });
}
