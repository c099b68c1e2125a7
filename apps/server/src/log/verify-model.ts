import { Refusal } from '@cohedra/geometry';
import type { Verification } from '@cohedra/history';
import { openPool, rowsOf, type Sql } from '../database/sql';
import { toStored } from '../database/stored-text';
import { verifyLog } from './verify-log';

/** Runs a model's history again on this thread, with no server. */
export async function verifyModel(databaseUrl: string, idOrName: string): Promise<Verification> {
  const pool = openPool(databaseUrl, 1);
  try {
    const modelId = await findModel(pool, idOrName);
    return await verifyLog(pool, modelId);
  } finally {
    await pool.end();
  }
}

async function findModel(sql: Sql, idOrName: string): Promise<string> {
  const text = 'SELECT id FROM model WHERE id::text = $1 OR name = $1 ORDER BY created_at';
  const ids = (await rowsOf<{ id: string }>(sql, text, [toStored(idOrName)])).map(({ id }) => id);
  if (ids.includes(idOrName)) return idOrName;
  if (ids.length === 1) return ids[0];
  if (ids.length === 0)
    throw new Refusal('model-not-found', `No model has the id or name "${idOrName}".`);
  throw new Refusal('model-ambiguous', `${ids.length} models are named "${idOrName}".`, {
    hint: `Give an id, such as ${ids.slice(0, 8).join(', ')}.`,
  });
}
