// Brings a checkout up to date. It runs before anything is installed, so it uses Node alone.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const repository = resolve(dirname(fileURLToPath(import.meta.url)), '..');
const dist = resolve(repository, process.env.COHEDRA_DIST ?? 'dist');
export const command = join(dist, 'node', 'cohedra.js');

const INSTALL_STAMP = join(repository, 'node_modules', '.cohedra-stamp');
const BUILD_STAMP = join(dist, '.stamp');
const BUILD_INPUTS = [
  'apps',
  'libs',
  'prisma',
  'package.json',
  'package-lock.json',
  'tsconfig.base.json',
];
const NOT_BUILT_FROM = /^(node_modules|generated|testing)$|\.test\.tsx?$/;

const NO_TELEMETRY = {
  CHECKPOINT_DISABLE: '1',
  SCARF_ANALYTICS: 'false',
  DO_NOT_TRACK: '1',
  NX_DAEMON: 'false',
  NX_NO_CLOUD: 'true',
};

/** Runs a command line of ours in the repository, and ends this process if it fails. */
export function runTool(line, { quiet = false } = {}) {
  const { status, stdout, stderr } = spawnSync(line, {
    cwd: repository,
    shell: true,
    stdio: quiet ? 'pipe' : 'inherit',
    env: { ...process.env, ...NO_TELEMETRY },
    maxBuffer: Infinity,
  });
  if (status === 0) return;
  if (quiet) console.error(`${stdout}${stderr}\n"${line}" failed.`);
  process.exit(status ?? 1);
}

export function installIfStale() {
  const [major, minor] = process.versions.node.split('.').map(Number);
  if (major < 20 || (major === 20 && minor < 19)) {
    console.error(`Cohedra needs Node 20.19 or later; this is ${process.versions.node}.`);
    process.exit(1);
  }
  if (readStamp(INSTALL_STAMP) === fingerprint(['package-lock.json'])) return;
  console.error('Installing dependencies (about a minute the first time)');
  // No dependency needs its install script, and Prisma's would download an engine.
  runTool('npm ci --ignore-scripts --include=dev --include=optional', { quiet: true });
  markInstalled();
}

export function markInstalled() {
  writeFileSync(INSTALL_STAMP, fingerprint(['package-lock.json']));
}

export function buildIfStale() {
  if (readStamp(BUILD_STAMP) !== fingerprint(BUILD_INPUTS)) build();
}

export function build() {
  console.error('Building');
  const sources = fingerprint(BUILD_INPUTS);
  runTool('npm exec --no -- nx run-many --target=build --output-style=static', { quiet: true });
  chmodSync(command, 0o755);
  writeFileSync(BUILD_STAMP, sources);
}

function readStamp(path) {
  return existsSync(path) ? readFileSync(path, 'utf8') : undefined;
}

function fingerprint(names) {
  const hash = createHash('sha256');
  const visit = (folder, wanted) => {
    const entries = readdirSync(folder, { withFileTypes: true }).filter(({ name }) => wanted(name));
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) visit(path, (name) => !NOT_BUILT_FROM.test(name));
      else hash.update(relative(repository, path)).update(readFileSync(path));
    }
  };
  visit(repository, (name) => names.includes(name));
  return hash.digest('hex');
}
