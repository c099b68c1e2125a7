import { readFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { readModelFile } from '@cohedra/formats';
import { findOperation } from '@cohedra/geometry';
import { describe } from 'vitest';
import { Workbench } from '../../libs/geometry/src/testing/workbench';

const folder = process.env.COHEDRA_CORPUS;

export const hasCorpus = Boolean(folder);

/** A suite on real files. It is skipped unless COHEDRA_CORPUS names their folder. */
export const describeCorpus = describe.skipIf(!hasCorpus);

export function corpusPath(path: string) {
  return resolve(folder ?? '', path);
}

export async function importInto(
  bench: Workbench,
  name: string,
  bytes: Uint8Array,
  folderOfFile?: string,
) {
  const file = await readModelFile(name, bytes, {
    readCompanion: folderOfFile
      ? (companion) => Promise.resolve(readFileSync(join(folderOfFile, companion)))
      : undefined,
  });
  return bench.run(findOperation('file.import'), { name }, { file });
}

/** A new model with one real file imported. */
export async function openCorpusFile(path: string) {
  const bench = new Workbench();
  const file = corpusPath(path);
  await importInto(bench, basename(file), readFileSync(file), dirname(file));
  return bench;
}
