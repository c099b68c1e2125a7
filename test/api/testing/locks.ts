import pg from 'pg';
import { expect, onTestFinished } from 'vitest';
import { query, type TestServer } from '../../support/server';
import { PATIENTLY } from './requests';

/** Holds a lock in the server's database, which keeps a job running for exactly as long as a test needs. */
export async function hold({ databaseUrl }: TestServer, statement: string) {
  const client = new pg.Client(databaseUrl);
  await client.connect();
  await client.query(`BEGIN; ${statement}`);
  let ended: Promise<void> | undefined;
  const release = () => (ended ??= client.end());
  onTestFinished(release);
  const waiting = `SELECT FROM pg_stat_activity
    WHERE datname = current_database() AND wait_event_type = 'Lock'`;
  const whenBlocking = (count = 1) =>
    expect
      .poll(async () => (await query(databaseUrl, waiting)).length, PATIENTLY)
      .toBeGreaterThanOrEqual(count);
  return { release, whenBlocking };
}

/** Stalls each command whose patch is large, after its decision and before its commit. */
export function stallLargePatches(server: TestServer) {
  return hold(server, 'LOCK TABLE blob_part IN EXCLUSIVE MODE');
}
