import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startEmbeddedPostgres } from '../../apps/server/src/postgres';

/** One Postgres for the whole run. Each test server gets a database of its own in it. */
export default async function setup() {
  const directory = mkdtempSync(join(tmpdir(), 'cohedra-test-'));
  const postgres = await startEmbeddedPostgres(directory);
  process.env.COHEDRA_TEST_POSTGRES = postgres.url;
  return async () => {
    await postgres.stop();
    rmSync(directory, { recursive: true });
  };
}
