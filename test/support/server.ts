import { type ChildProcess, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { CohedraClient } from '@cohedra/sdk';
import pg from 'pg';

/** Tests and benchmarks run from the root of the repository. */
export const COMMAND = resolve(process.env.COHEDRA_DIST ?? 'dist', 'node/cohedra.js');

/** This process's environment without any of the product's settings. */
export function cleanEnvironment(settings: Record<string, string> = {}) {
  const unset = {
    PORT: '',
    HOST: '',
    DATABASE_URL: '',
    COHEDRA_DATA_DIR: '',
    COHEDRA_SIGNUP: '',
    COHEDRA_WORKERS: '',
    COHEDRA_JOB_SECONDS: '',
    COHEDRA_JOB_MEGABYTES: '',
  };
  return { ...process.env, ...unset, ...settings };
}

export async function query(databaseUrl: string, sql: string, values: unknown[] = []) {
  const client = new pg.Client(databaseUrl);
  await client.connect();
  try {
    return (await client.query(sql, values)).rows;
  } finally {
    await client.end();
  }
}

export async function createDatabase() {
  const url = new URL(process.env.COHEDRA_TEST_POSTGRES!);
  const name = `test_${randomUUID().replaceAll('-', '')}`;
  await query(url.href, `CREATE DATABASE ${name}`);
  url.pathname = name;
  return url.href;
}

/** Resolves with the address that a starting server prints. */
export function whenReady(child: ChildProcess, record: (text: string) => void = () => undefined) {
  return new Promise<string>((resolveUrl, reject) => {
    let output = '';
    const read = (chunk: Buffer) => {
      output += chunk.toString();
      record(chunk.toString());
      const ready = /is ready at (\S+)\n/.exec(output);
      if (ready) resolveUrl(ready[1]);
    };
    child.stdout!.on('data', read);
    child.stderr!.on('data', read);
    child.on('close', () => reject(new Error(`The server ended before it was ready:\n${output}`)));
  });
}

/** The built `cohedra serve`, as a process of its own. */
export class TestServer {
  url = '';
  /** All that it has printed. */
  output = '';
  process!: ChildProcess;

  constructor(
    readonly databaseUrl: string,
    private readonly settings: Record<string, string> = {},
  ) {}

  /** Starts it, on the port that it had before if any. */
  async start() {
    const PORT = this.url ? new URL(this.url).port : '0';
    const env = cleanEnvironment({ PORT, DATABASE_URL: this.databaseUrl, ...this.settings });
    this.process = spawn(process.execPath, [COMMAND, 'serve'], { env });
    this.url = await whenReady(this.process, (text) => (this.output += text));
    return this;
  }

  /** Resolves with the exit status. */
  async stop(signal: NodeJS.Signals = 'SIGTERM') {
    const { exitCode, signalCode } = this.process;
    if (exitCode === null && signalCode === null) {
      this.process.kill(signal);
      await once(this.process, 'close');
    }
    return this.process.exitCode;
  }

  kill() {
    return this.stop('SIGKILL');
  }

  /** A new account, and a client that is signed in to it. */
  async register(name: string) {
    const client = new CohedraClient({ url: this.url });
    const credentials = { email: `${randomUUID()}@example.test`, password: 'a long test password' };
    return { client, ...credentials, ...(await client.register({ name, ...credentials })) };
  }
}

export async function startTestServer(settings: Record<string, string> = {}) {
  return new TestServer(await createDatabase(), settings).start();
}
