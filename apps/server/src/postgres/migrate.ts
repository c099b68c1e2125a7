import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import pg from 'pg';

const MIGRATION_LOCK = 0x636f_6802;

/**
 * Applies, in name order and in one transaction, each `NAME/migration.sql` of the folder that the
 * database has not had. Prisma's own command would need an engine that is not on the registry.
 *
 * @returns the names applied.
 */
export async function migrate(databaseUrl: string, folder: string): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true });
  const names = entries
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => name)
    .sort();
  const client = new pg.Client({ connectionString: databaseUrl, connectionTimeoutMillis: 10_000 });
  // The query in progress fails with the same error.
  client.on('error', () => undefined);
  await client.connect();
  try {
    await client.query('BEGIN');
    await client.query('SELECT pg_advisory_xact_lock($1)', [MIGRATION_LOCK]);
    await client.query(
      'CREATE TABLE IF NOT EXISTS cohedra_migrations (name text PRIMARY KEY, applied_at timestamptz NOT NULL DEFAULT now())',
    );
    const { rows } = await client.query<{ name: string }>('SELECT name FROM cohedra_migrations');
    const unknown = rows.find(({ name }) => !names.includes(name));
    if (unknown) {
      throw new Error(
        `The database is from a newer Cohedra (migration ${unknown.name}). Upgrade to open it.`,
      );
    }
    const pending = names.filter((name) => !rows.some((row) => row.name === name));
    for (const name of pending) {
      await client.query(await readFile(join(folder, name, 'migration.sql'), 'utf8'));
      await client.query('INSERT INTO cohedra_migrations (name) VALUES ($1)', [name]);
    }
    await client.query('COMMIT');
    return pending;
  } finally {
    await client.end();
  }
}
