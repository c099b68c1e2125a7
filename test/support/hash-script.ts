import { readModelFile } from '@cohedra/formats';
import {
  applyPatch,
  EMPTY_MODEL,
  findOperation,
  hashModel,
  type ImportedFile,
  runOperation,
} from '@cohedra/geometry';

export interface Script {
  file?: { name: string; base64: string };
  steps: [type: string, params: object][];
}

/** The hash after each step. It runs in Node and, bundled, in a browser. */
export async function hashesOf({ file, steps }: Script) {
  const hashes: string[] = [];
  let model = EMPTY_MODEL;
  const run = (type: string, params: object, imported?: ImportedFile) => {
    const { patch } = runOperation(model, findOperation(type), params, { file: imported });
    model = applyPatch(model, patch, hashes.length + 1);
    hashes.push(hashModel(model));
  };
  if (file) {
    const bytes = Uint8Array.from(atob(file.base64), (character) => character.charCodeAt(0));
    run('file.import', { name: file.name }, await readModelFile(file.name, bytes));
  }
  for (const [type, params] of steps) run(type, params);
  return hashes;
}
