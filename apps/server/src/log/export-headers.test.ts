import { expect, it } from 'vitest';
import { notesHeader } from './export-headers';

const read = (header: string) => JSON.parse(decodeURIComponent(header)) as string[];

it('carries any text in a header', () => {
  const notes = ['Lost "Träger"\r\n', '\ud800\0'];
  expect(notesHeader(notes)).toMatch(/^[!-~]+$/);
  expect(read(notesHeader(notes))).toEqual(notes);
});

it('is bounded, and says how many notes it left out', () => {
  const header = notesHeader(Array.from({ length: 500 }, () => 'x'.repeat(5000)));
  const notes = read(header);
  expect(header.length).toBeLessThan(2600);
  expect(notes.at(-1)).toBe(`Notes left out: ${501 - notes.length}.`);
});
