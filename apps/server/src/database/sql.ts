// Plain SQL serves the log. Its statements are on the path of every edit, its blobs must not be
// copied, and worker threads read it without loading Prisma's query compiler.
import pg from 'pg';

/** The pool, or one connection in a transaction. */
export type Sql = pg.Pool | pg.PoolClient;

export function openPool(databaseUrl: string, connections: number): pg.Pool {
  const pool = new pg.Pool({
    connectionString: databaseUrl,
    max: connections,
    connectionTimeoutMillis: 10_000,
    idleTimeoutMillis: 60_000,
    keepAlive: true,
    // A process that hangs must not hold a head for ever.
    idle_in_transaction_session_timeout: 120_000,
    // Prisma stores times shifted in any other zone. No statement here is worth compiling.
    options: '-c timezone=UTC -c jit=off',
  });
  // The pool drops a broken connection, and its query fails. Unheard, the event would end the process.
  const ignore = (): void => undefined;
  return pool.on('error', ignore).on('connect', (client) => client.on('error', ignore));
}

const statementNames = new Map<string, string>();

/** Runs a constant statement, which each connection plans once. */
export async function rowsOf<Row extends pg.QueryResultRow>(
  sql: Sql,
  text: string,
  values: unknown[] = [],
): Promise<Row[]> {
  let name = statementNames.get(text);
  if (!name) statementNames.set(text, (name = `cohedra_${statementNames.size}`));
  return (await sql.query<Row>({ name, text, values })).rows;
}

/**
 * Plans the statement for this call alone. A kept plan of a search through the log may date from
 * when its table was small, and then reads every event until Postgres next analyses it.
 */
export async function searchRows<Row extends pg.QueryResultRow>(
  sql: Sql,
  text: string,
  values: readonly unknown[],
): Promise<Row[]> {
  return (await sql.query<Row>(text, [...values])).rows;
}

export async function inTransaction<Result>(
  pool: pg.Pool,
  work: (sql: Sql) => Promise<Result>,
): Promise<Result> {
  const client = await pool.connect();
  try {
    await client.query('BEGIN');
    const result = await work(client);
    await client.query('COMMIT');
    client.release();
    return result;
  } catch (error) {
    const isBroken = await client.query('ROLLBACK').then(
      () => false,
      () => true,
    );
    client.release(isBroken);
    throw error;
  }
}
