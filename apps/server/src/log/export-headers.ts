import type { ExportFormat } from '@cohedra/formats';

/** Proxies commonly allow 4 kB for all of an answer's headers. */
const NOTES_BYTES = 2500;
const NOTE_LENGTH = 400;

/** Only letters, digits and a few safe marks of the model's name reach a file system. */
export function fileStemOf(model: string): string {
  const words = model.match(/[\p{L}\p{M}\p{N}_]+/gu) ?? ['model'];
  return Array.from(words.join('-')).slice(0, 40).join('');
}

export function exportFileName(model: string, version: number, format: ExportFormat): string {
  return `${fileStemOf(model)}-v${version}.${format.extension}`;
}

/** A URI-encoded JSON array. Notes that do not fit are counted in a last one. */
export function notesHeader(notes: readonly string[]): string {
  const encode = (list: readonly string[]): string => encodeURIComponent(JSON.stringify(list));
  const kept: string[] = [];
  for (const note of notes) {
    const short = note.length > NOTE_LENGTH ? `${note.slice(0, NOTE_LENGTH)}…` : note;
    if (encode([...kept, short]).length > NOTES_BYTES)
      return encode([...kept, `Notes left out: ${notes.length - kept.length}.`]);
    kept.push(short);
  }
  return encode(kept);
}
