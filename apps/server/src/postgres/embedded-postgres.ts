import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import pg from 'pg';
import { Cluster } from './cluster';

export interface EmbeddedPostgres {
  readonly url: string;
  /** Stops Postgres, unless another Cohedra process is using it. */
  stop(): Promise<void>;
}

/** Every process that uses the cluster holds this advisory lock in shared mode. */
const IN_USE_LOCK = 0x636f_6801;
/** After a crash, the old backends take a moment to go. */
const START_ATTEMPTS = 20;
const START_PAUSE_MS = 500;

/**
 * Runs Postgres on loopback with its files under `directory`. Postgres outlives a killed Node
 * process, so one that is already running there is used as it is.
 */
export async function startEmbeddedPostgres(
  directory: string,
  log: (line: string) => void = () => undefined,
): Promise<EmbeddedPostgres> {
  const cluster = new Cluster(join(directory, 'postgres'));
  if (!cluster.exists) {
    log(`Creating the database in ${directory}`);
    await cluster.create();
  }
  log(`Starting Postgres in ${directory}`);
  const { url, client } = await connectOrStart(cluster);
  return {
    url,
    stop: async (): Promise<void> => {
      const isLast = await client
        .query<{ alone: boolean }>('SELECT pg_try_advisory_lock($1) AS alone', [IN_USE_LOCK])
        .then(
          ({ rows }) => rows[0].alone,
          () => true,
        );
      await client.end();
      if (isLast && (await cluster.lastUrl())) await cluster.stop();
    },
  };
}

async function connectOrStart(cluster: Cluster): Promise<{ url: string; client: pg.Client }> {
  let failure: unknown = new Error('Postgres started, but does not accept its stored password.');
  for (let attempt = 0; attempt < START_ATTEMPTS; attempt++) {
    const url = await cluster.lastUrl();
    const client = url ? await claim(url) : undefined;
    if (url && client) return { url, client };
    try {
      await cluster.start();
    } catch (error) {
      failure = error;
      await pause(START_PAUSE_MS);
    }
  }
  throw failure;
}

async function claim(url: string): Promise<pg.Client | undefined> {
  const client = new pg.Client({
    connectionString: url,
    ssl: false,
    connectionTimeoutMillis: 5000,
  });
  // Losing this connection only loses the claim; requests report a lost database themselves.
  client.on('error', () => undefined);
  try {
    await client.connect();
    await client.query('SELECT pg_advisory_lock_shared($1)', [IN_USE_LOCK]);
    return client;
  } catch {
    await client.end();
    return undefined;
  }
}
