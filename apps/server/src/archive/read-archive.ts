import { createHash } from 'node:crypto';
import { counted } from '@cohedra/geometry';
import { LIMITS } from '@cohedra/protocol';
import type { z } from 'zod';
import { nestsDeeperThan } from '../http/request-body';
import {
  ARCHIVE_LIMITS,
  type ArchivedNotes,
  BLOBS,
  checked,
  CHECKSUMS,
  type EventRecord,
  eventRecordSchema,
  eventsFile,
  FORMAT_VERSION,
  MANIFEST,
  type Manifest,
  manifestSchema,
  markSchema,
  NOTES,
  notesSchema,
} from './archive-format';
import { checkManifest, checkNotes, LinkChecker } from './archive-links';
import { damaged, notAnArchive, overLimit, tooNew, truncated } from './archive-problems';
import type { TarEntry } from './tar';

/** What has been read is not yet known to be whole: only the end of the reading tells. */
export interface ArchiveSink {
  begin(manifest: Manifest, notes: ArchivedNotes): Promise<void>;
  /** @returns the SHA-256 of the bytes. */
  blob(chunks: TarEntry['chunks']): Promise<string>;
  events(events: readonly EventRecord[]): Promise<void>;
}

/** An event holds a request's parameters a level or two further down. */
const JSON_DEPTH = LIMITS.jsonDepth + 4;
const UTF8 = new TextDecoder('utf-8', { fatal: true });

/** Checks each record, and how they fit together, as it hands them on. It reads no geometry. */
export async function readArchive(
  entries: AsyncGenerator<TarEntry>,
  sink: ArchiveSink,
): Promise<Manifest> {
  const sums = createHash('sha256');
  const next = async (): Promise<TarEntry | undefined> =>
    (await entries.next()).value as TarEntry | undefined;
  const read = async (entry: TarEntry | undefined, name: string): Promise<Buffer> => {
    const bytes = await bytesOf(entry, name);
    sums.update(`${createHash('sha256').update(bytes).digest('hex')}  ${name}\n`);
    return bytes;
  };
  try {
    const first = await next();
    if (first?.name !== MANIFEST) throw notAnArchive();
    const manifest = manifestIn(await read(first, MANIFEST));
    const notes = recordIn(await read(await next(), NOTES), notesSchema, NOTES);
    checkNotes(notes, manifest);
    await sink.begin(manifest, notes);

    const links = new LinkChecker(manifest);
    for (let part = 1; links.latest < manifest.events; part++) {
      let entry = await next();
      for (; entry?.name.startsWith(BLOBS); entry = await next()) await readBlob(entry, sink);
      const events = eventsIn(await read(entry, eventsFile(part)), eventsFile(part));
      for (const event of events) links.add(event);
      await sink.events(events);
    }
    links.finish();

    const listed = createHash('sha256').update(await bytesOf(await next(), CHECKSUMS));
    if (!listed.digest().equals(sums.digest()))
      throw damaged(`its files do not match ${CHECKSUMS}`);
    const extra = await next();
    if (extra) throw damaged(`${extra.name} follows ${CHECKSUMS}`);
    return manifest;
  } finally {
    await entries.return(undefined);
  }
}

function manifestIn(bytes: Buffer): Manifest {
  const json = jsonIn(bytes, MANIFEST);
  const mark = markSchema.safeParse(json).data;
  if (!mark) throw notAnArchive();
  if (mark.formatVersion > FORMAT_VERSION)
    throw tooNew(`it has format ${mark.formatVersion}, and this server reads ${FORMAT_VERSION}`);
  const manifest = checked(json, manifestSchema, MANIFEST);
  if (manifest.events > ARCHIVE_LIMITS.events)
    throw overLimit('An archive', counted(ARCHIVE_LIMITS.events, 'event'));
  checkManifest(manifest);
  return manifest;
}

async function readBlob({ name, size, chunks }: TarEntry, sink: ArchiveSink): Promise<void> {
  if (size > ARCHIVE_LIMITS.blobBytes)
    throw overLimit('A blob in an archive', counted(ARCHIVE_LIMITS.blobBytes, 'byte'));
  if (BLOBS + (await sink.blob(chunks)) !== name)
    throw damaged(`${name} does not have the SHA-256 that names it`);
}

function eventsIn(bytes: Buffer, name: string): EventRecord[] {
  const events: EventRecord[] = [];
  for (let start = 0; start < bytes.length || events.length === 0;) {
    if (events.length === ARCHIVE_LIMITS.eventsPerFile)
      throw overLimit(name, counted(ARCHIVE_LIMITS.eventsPerFile, 'event'));
    const end = bytes.indexOf('\n', start) + 1 || bytes.length;
    const place = `line ${events.length + 1} of ${name}`;
    events.push(recordIn(bytes.subarray(start, end), eventRecordSchema, place));
    start = end;
  }
  return events;
}

async function bytesOf(entry: TarEntry | undefined, name: string): Promise<Buffer> {
  if (!entry) throw truncated();
  if (entry.name !== name) throw damaged(`it has ${entry.name} where ${name} belongs`);
  if (entry.size > ARCHIVE_LIMITS.textBytes)
    throw overLimit(name, counted(ARCHIVE_LIMITS.textBytes, 'byte'));
  const chunks: Uint8Array[] = [];
  for await (const chunk of entry.chunks) chunks.push(chunk);
  return Buffer.concat(chunks);
}

function recordIn<Value>(bytes: Buffer, schema: z.ZodType<Value>, place: string): Value {
  return checked(jsonIn(bytes, place), schema, place);
}

function jsonIn(bytes: Buffer, place: string): unknown {
  if (nestsDeeperThan(bytes, JSON_DEPTH)) throw damaged(`${place} nests too deeply`);
  try {
    return JSON.parse(UTF8.decode(bytes));
  } catch {
    throw damaged(`${place} is not JSON in UTF-8`);
  }
}
