import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CohedraClient } from '@cohedra/sdk';
import { afterAll, describe, expect, it } from 'vitest';
import { cohedra, scratchFolder } from '../support/command';
import { cleanEnvironment, COMMAND, query, whenReady } from '../support/server';

const settings = { COHEDRA_DATA_DIR: join(scratchFolder(), 'my data'), PORT: '0' };
const statusFile = join(settings.COHEDRA_DATA_DIR, 'postgres/cluster/postmaster.pid');
const credentials = { email: 'ada@example.test', password: 'a long test password' };
let server: ChildProcess | undefined;

async function serve() {
  server = spawn(process.execPath, [COMMAND, 'serve'], { env: cleanEnvironment(settings) });
  return whenReady(server);
}

async function stop(signal: NodeJS.Signals) {
  const stopping = server!;
  server = undefined;
  stopping.kill(signal);
  return (await once(stopping, 'exit'))[0];
}

async function modelsAt(url: string) {
  const client = new CohedraClient({ url });
  await client.login(credentials);
  return client.models();
}

afterAll(() => server && stop('SIGTERM'));

describe('cohedra serve with its own Postgres', () => {
  it('keeps its data through a stop, a kill, and a kill of Postgres too', async () => {
    const url = await serve();
    expect(await (await fetch(url)).text()).toContain('<title>Cohedra');
    const client = new CohedraClient({ url });
    await client.register({ name: 'Ada', ...credentials });
    const api = client.model((await client.createModel('Bracket')).id);
    await api.upload(Buffer.from('v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n'), { name: 'sheet.obj' });
    const { hash } = await api.run({ commandId: 'box', type: 'body.box', params: {} });

    const [, , , port, , address] = readFileSync(statusFile, 'utf8').split('\n');
    expect(address).toBe('127.0.0.1');
    await expect(
      query(`postgresql://cohedra:wrong@127.0.0.1:${port}/postgres`, 'SELECT 1'),
    ).rejects.toThrow('password');

    // Another process may use the database without stopping it.
    expect(await cohedra(['verify', 'Bracket'], settings)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('2 of 2 events'),
    });
    const clash = await cohedra(['serve'], { ...settings, PORT: new URL(url).port });
    expect(clash).toMatchObject({ status: 1, stderr: expect.stringContaining('is in use') });
    expect(await modelsAt(url)).toMatchObject([{ hash }]);

    await stop('SIGKILL');
    expect(await modelsAt(await serve())).toMatchObject([{ hash }]);

    await stop('SIGKILL');
    process.kill(Number(readFileSync(statusFile, 'utf8').split('\n')[0]), 'SIGKILL');
    expect(await modelsAt(await serve())).toMatchObject([{ hash }]);

    expect(await stop('SIGINT')).toBe(0);
    expect(existsSync(statusFile)).toBe(false);
    expect((await cohedra(['verify', api.id], settings)).status).toBe(0);
    expect((await cohedra(['verify', 'Unknown'], settings)).status).toBe(1);
    expect(existsSync(statusFile)).toBe(false);
  });

  it('names a wrong setting', async () => {
    expect(await cohedra(['serve'], { PORT: 'eighty' })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('PORT must'),
    });
    expect(await cohedra(['serve'], { COHEDRA_SIGNUP: 'yes' })).toMatchObject({ status: 2 });
    const missing = `${process.env.COHEDRA_TEST_POSTGRES}_missing`;
    expect(await cohedra(['serve'], { DATABASE_URL: missing })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('does not exist'),
    });
  });
});
