import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { CohedraClient } from '@cohedra/sdk';
import { describe, expect, it } from 'vitest';
import { execute, scratchFolder } from '../support/command';
import { cleanEnvironment, whenReady } from '../support/server';

const scratch = scratchFolder();
const repository = resolve('.');

// As in a user's shell: without what npm sets for the script that runs these tests.
const env = Object.fromEntries(
  Object.entries(cleanEnvironment({ PORT: '0' })).filter(
    ([name]) => !/^(npm_(?!config_)|NODE_ENV$|COHEDRA_DIST$|VITEST)/.test(name),
  ),
);
delete env.npm_config_local_prefix;

async function succeed(cwd: string, program: string, ...args: string[]) {
  const { status, stdout, stderr } = await execute(program, args, { cwd, env });
  expect(status, stdout + stderr).toBe(0);
}

/** Starts a server, edits a model on it, and stops it with a signal to it alone. Gives what it printed. */
async function tryServer(cwd: string, program: string, ...args: string[]) {
  const child = spawn(program, args, { cwd, env });
  const closed = once(child, 'close');
  let output = '';
  const url = await whenReady(child, (text) => (output += text));
  try {
    expect(await (await fetch(url)).text()).toContain('<title>Cohedra');
    const client = new CohedraClient({ url });
    await client.register({
      name: 'Ada',
      email: `${child.pid}@example.test`,
      password: 'a long test password',
    });
    const api = client.model((await client.createModel('Installed')).id);
    await api.run({ commandId: 'box', type: 'body.box', params: {} });
    expect((await api.version()).bodies).toMatchObject([{ volume: 1 }]);
  } finally {
    child.kill('SIGTERM');
    await closed;
  }
  expect(output).toContain('Stopped');
  return output;
}

async function tryInstalled(name: string, source: string) {
  const project = join(scratch, name);
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{"private": true}');
  writeFileSync(join(project, 'ops.json'), '[{"type": "body.box"}]');
  await succeed(project, 'npm', 'install', '--prefer-offline', '--no-audit', source);
  const command = join(project, 'node_modules/.bin/cohedra');
  await succeed(project, command, 'run', '--ops', 'ops.json', '-o', 'box.obj');
  expect(readFileSync(join(project, 'box.obj'), 'utf8').match(/^f /gm)).toHaveLength(6);
  await tryServer(project, command, 'serve');
}

// These install from the registry, and test the last commit, not the working tree.
describe.skipIf(!process.env.COHEDRA_TEST_INSTALL)('installing', { timeout: 600_000 }, () => {
  const clone = join(scratch, 'clone');

  it('takes only `npm start` in a fresh clone, which does no work twice', async () => {
    await succeed(scratch, 'git', 'clone', repository, clone);
    expect(await tryServer(clone, 'npm', 'start')).toMatch(
      /Installing[^]*Building[^]*Creating the database/,
    );
    expect(await tryServer(clone, 'npm', 'start')).not.toMatch(/Installing|Building|Creating/);
  });

  it('works from `npm pack`', async () => {
    await succeed(clone, 'npm', 'pack');
    await tryInstalled(
      'packed',
      join(
        clone,
        readdirSync(clone).find((name) => name.endsWith('.tgz'))!,
      ),
    );
  });

  it('works from a git URL', () => tryInstalled('from-git', `git+${pathToFileURL(clone).href}`));
});
