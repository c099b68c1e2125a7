import { fileURLToPath } from 'node:url';
import { migrate, startEmbeddedPostgres } from '@cohedra/server';
import { describeFailure } from './failure';
import type { Settings } from './settings';

/** A path beside the built command. */
export function builtPath(name: string): string {
  return fileURLToPath(new URL(name, import.meta.url));
}

/** Does the work on a migrated database: the outside one if it is set, else the embedded one. */
export async function withDatabase<Result>(
  { databaseUrl, dataDirectory }: Settings,
  log: (line: string) => void,
  work: (url: string) => Promise<Result>,
): Promise<Result> {
  const database = databaseUrl
    ? { url: databaseUrl, stop: (): Promise<void> => Promise.resolve() }
    : await startEmbeddedPostgres(dataDirectory, log);
  try {
    if (databaseUrl) log('Connecting to the Postgres of DATABASE_URL');
    const applied = await migrate(database.url, builtPath('migrations')).catch((cause: unknown) => {
      throw new Error(`Cannot use the database: ${describeFailure(cause)}`, { cause });
    });
    for (const name of applied) log(`Applied the migration ${name}`);
    return await work(database.url);
  } finally {
    await database.stop();
  }
}
