import { readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { Refusal } from '@cohedra/geometry';
import { LIMITS } from '@cohedra/protocol';

const CAUSES: Readonly<Partial<Record<string, string>>> = {
  ENOENT: 'there is no such file or folder',
  EACCES: 'permission is denied',
  EISDIR: 'it is a folder',
};

export async function readInput(path: string): Promise<Uint8Array> {
  const explain = (error: unknown): never => {
    throw new Refusal('file-unreadable', `Cannot read ${path}: ${causeOf(error)}.`);
  };
  const { size } = await stat(path).catch(explain);
  if (size > LIMITS.fileBytes) {
    throw new Refusal(
      'file-too-large',
      `${path} has ${size} bytes; the limit is ${LIMITS.fileBytes}.`,
    );
  }
  return readFile(path).catch(explain);
}

/** A failed write leaves an existing file as it was. */
export async function writeOutput(path: string, bytes: Uint8Array): Promise<void> {
  const isSpecial = await stat(path).then(
    (found) => !found.isFile(),
    () => false,
  );
  const draft = `${path}.${process.pid}.part`;
  try {
    await writeFile(isSpecial ? path : draft, bytes);
    if (!isSpecial) await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true });
    throw new Refusal('file-unwritable', `Cannot write ${path}: ${causeOf(error)}.`);
  }
}

function causeOf(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
}
