import type { ImportedFile, ProgressListener } from '@cohedra/geometry';
import { readObj } from './obj/read-obj';
import { readOff } from './off/read-off';
import { assemble } from './reading/assemble';
import { atByte, fault, namingFile } from './reading/faults';
import { cleanName } from './reading/text';
import { readStl } from './stl/read-stl';

export const IMPORT_EXTENSIONS: readonly string[] = ['obj', 'stl', 'off'];

export interface ReadOptions {
  readonly readCompanion?: (relativePath: string) => Promise<Uint8Array>;
  readonly progress?: ProgressListener;
}

export function readModelFile(
  name: string,
  bytes: Uint8Array,
  { progress }: ReadOptions = {},
): Promise<ImportedFile> {
  return namingFile(name, () => {
    const [, stem, extension = ''] = /([^/\\]*?)(?:\.([^./\\]*))?$/.exec(name) ?? [];
    const read = new Map([
      ['obj', readObj],
      ['off', readOff],
      ['stl', readStl],
    ]).get(extension.toLowerCase());
    if (!read) throw fault('file-unknown', atByte(0), 'the format is unknown');
    progress?.(0, 'Reading');
    return Promise.resolve(assemble(read(bytes), cleanName(stem ?? '') || 'Body'));
  });
}
