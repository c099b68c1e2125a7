// Opens and packs archives with the system's `tar`, which shares no code with the server.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

/** By name, in the archive's order. */
export type Files = Map<string, Buffer>;

export const sha256 = (bytes: Uint8Array) => createHash('sha256').update(bytes).digest('hex');

function inFolder<Result>(work: (folder: string) => Result) {
  const folder = mkdtempSync(join(tmpdir(), 'cohedra-archive-'));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function untar(archive: Uint8Array): Files {
  return inFolder((cwd) => {
    const tar = (mode: string) => execFileSync('tar', [mode, '-'], { cwd, input: archive });
    const names = tar('-tzf').toString().trim().split('\n');
    tar('-xzf');
    return new Map(names.map((name) => [name, readFileSync(join(cwd, name))]));
  });
}

/** Not gzipped. */
export function tar(files: Files) {
  return inFolder((cwd) => {
    for (const [name, bytes] of files) {
      mkdirSync(dirname(join(cwd, name)), { recursive: true });
      writeFileSync(join(cwd, name), bytes);
    }
    const options = { cwd, maxBuffer: Infinity };
    return execFileSync('tar', ['--format=ustar', '-cf', '-', ...files.keys()], options);
  });
}

export function checksumsOf(files: Files) {
  const listed = [...files].filter(([name]) => /\.jsonl?$/.test(name));
  return listed.map(([name, bytes]) => `${sha256(bytes)}  ${name}\n`).join('');
}

export function recordsOf(files: Files) {
  const [manifest, notes] = ['manifest.json', 'notes.json'].map((name) =>
    JSON.parse(String(files.get(name))),
  );
  const under = (folder: string) => [...files].filter(([name]) => name.startsWith(folder));
  const lines = under('events/').flatMap(([, bytes]) => String(bytes).trim().split('\n'));
  return {
    manifest,
    notes,
    blobs: new Map(under('blobs/')),
    events: lines.map((line) => JSON.parse(line)),
  };
}

export type Records = ReturnType<typeof recordsOf>;

/** The archive with changed records, and checksums that fit them. */
export function repack(archive: Uint8Array, change: (records: Records) => unknown) {
  const records = recordsOf(untar(archive));
  change(records);
  const { manifest, notes, blobs, events } = records;
  const lines = (list: unknown[]) =>
    Buffer.from(list.map((one) => `${JSON.stringify(one)}\n`).join(''));
  const files: Files = new Map([
    ['manifest.json', lines([manifest])],
    ['notes.json', lines([notes])],
    ...blobs,
  ]);
  for (let part = 1; events.length > 0; part++)
    files.set(`events/${String(part).padStart(6, '0')}.jsonl`, lines(events.splice(0, 1000)));
  return tar(files.set('SHA256SUMS', Buffer.from(checksumsOf(files))));
}

/** Repeats the last two events of a model with one branch. They must bring it back to where it was. */
export function lengthen({ manifest, events }: Records, count: number) {
  const { createdAt } = events.at(-1);
  for (let version = events.length + 1; version <= count; version++) {
    const place = { version, parentVersion: version - 1, commandId: `again-${version}`, createdAt };
    events.push({ ...events.at(-2), ...place });
  }
  manifest.events = count;
  Object.assign(manifest.branches[0], { version: count, hash: events.at(-1).hash });
}
