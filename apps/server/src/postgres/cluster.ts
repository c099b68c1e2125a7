import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { appendFile, chown, mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { type AddressInfo, createServer } from 'node:net';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { findBinaries } from './binaries';

/** Postgres refuses to run as root, so root runs it as "nobody". */
const UNPRIVILEGED = { uid: 65_534, gid: 65_534 };
const ROLE = 'cohedra';
const SETTINGS = `
listen_addresses = '127.0.0.1'
unix_socket_directories = ''
timezone = 'UTC'
`;

/** The files and programs of one Postgres cluster: `cluster/`, `password` and `server.log` in a folder. */
export class Cluster {
  private readonly user = process.getuid?.() === 0 ? UNPRIVILEGED : undefined;
  private readonly data: string;

  constructor(private readonly folder: string) {
    this.data = join(folder, 'cluster');
  }

  get exists(): boolean {
    return existsSync(this.data);
  }

  /** Built under another name first, so that an interrupted run leaves no half-made cluster. */
  async create(): Promise<void> {
    if (!this.user) requireNamedUser();
    const draft = `${this.data}.new`;
    const passwordFile = join(this.folder, 'password');
    await rm(draft, { recursive: true, force: true });
    await mkdir(draft, { recursive: true, mode: 0o700 });
    await writeFile(passwordFile, randomBytes(24).toString('hex'), { mode: 0o600 });
    for (const path of [this.folder, draft, passwordFile]) {
      if (this.user) await chown(path, this.user.uid, this.user.gid);
    }
    const options = ['--auth=scram-sha-256', '--encoding=UTF8', '--locale=C', '--no-instructions'];
    await this.run('initdb', [`--username=${ROLE}`, '--pwfile=../password', ...options], draft);
    await appendFile(join(draft, 'postgresql.conf'), SETTINGS);
    await rename(draft, this.data);
  }

  /** Where the cluster last said that it listens. It may have died since. */
  async lastUrl(): Promise<string | undefined> {
    const status = await readFile(join(this.data, 'postmaster.pid'), 'utf8').catch(() => '');
    const port = status.split(/\r?\n/).at(3);
    if (!port) return undefined;
    const password = await readFile(join(this.folder, 'password'), 'utf8');
    return `postgresql://${ROLE}:${password}@127.0.0.1:${port}/postgres`;
  }

  async start(): Promise<void> {
    const options = [
      '--wait',
      '--timeout=600',
      '--log=../server.log',
      `--options=-p ${await freePort()}`,
    ];
    try {
      await this.run('pg_ctl', ['start', ...options], this.data);
    } catch (cause) {
      const log = await readFile(join(this.folder, 'server.log'), 'utf8').catch(() =>
        String(cause),
      );
      throw new Error(`Postgres did not start:\n${log.trim().split('\n').slice(-5).join('\n')}`, {
        cause,
      });
    }
  }

  async stop(): Promise<void> {
    await this.run('pg_ctl', ['stop', '--wait', '--mode=fast'], this.data);
  }

  private async run(program: string, args: readonly string[], data: string): Promise<void> {
    // The child enters the data folder while still root. Naming the folder through /proc then
    // works even below one that is closed to its user, such as root's home.
    const PGDATA = this.user && process.platform === 'linux' ? '/proc/self/cwd' : data;
    const child = spawn(join(await findBinaries(this.user !== undefined), program), args, {
      ...this.user,
      cwd: data,
      env: { PATH: process.env.PATH, SystemRoot: process.env.SystemRoot, PGDATA, LC_ALL: 'C' },
      stdio: ['ignore', 'ignore', 'pipe'],
      windowsHide: true,
    });
    let errors = '';
    child.stderr.on('data', (chunk: Buffer) => (errors += chunk.toString()));
    const [code] = (await once(child, 'exit')) as [number | null];
    child.stderr.destroy();
    if (code !== 0) throw new Error(`${program} failed: ${errors.trim()}`);
  }
}

/** Containers often run under a bare number, which initdb does not accept. */
function requireNamedUser(): void {
  try {
    userInfo();
  } catch (cause) {
    const advice = 'Run as a user in /etc/passwd, or set DATABASE_URL.';
    throw new Error(`The embedded Postgres needs a user with a name. ${advice}`, { cause });
  }
}

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}
