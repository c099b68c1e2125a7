import { createHash } from 'node:crypto';
import type { Author } from '@cohedra/history';
import type pg from 'pg';
import { inTransaction, rowsOf, type Sql } from '../database/sql';
import { authorFrom, fromStored } from '../database/stored-text';
import { openBlob } from '../log/blobs';
import { modelNotFound } from '../problem';
import { NotesDocument, type PlainNotes } from '../realtime/notes-document';
import {
  type ArchivedNotes,
  BLOBS,
  CHECKSUMS,
  eventsFile,
  FORMAT,
  FORMAT_VERSION,
  MANIFEST,
  type Manifest,
  NOTES,
} from './archive-format';
import { blobsOf, readEventBatch } from './event-batches';
import { type TarEntry, writeTar } from './tar';

export interface OpenArchive {
  /** Of the model. */
  readonly name: string;
  readonly tar: AsyncIterable<Uint8Array>;
}

interface Contents {
  readonly manifest: Manifest;
  readonly notes: ArchivedNotes;
  readonly updatedAt: Date;
}

/**
 * All that can change is read in one transaction. The events up to that moment never change (R1),
 * so they are read as the receiver takes them, with no connection held while it is slow.
 */
export async function openArchive(pool: pg.Pool, modelId: string): Promise<OpenArchive> {
  const contents = await inTransaction(pool, async (sql) => {
    await sql.query('SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY');
    return readContents(sql, modelId);
  });
  const tar = writeTar(entriesOf(pool, modelId, contents), contents.updatedAt);
  return { name: contents.manifest.name, tar };
}

async function* entriesOf(
  pool: pg.Pool,
  modelId: string,
  { manifest, notes }: Contents,
): AsyncGenerator<TarEntry> {
  const sums: string[] = [];
  const textEntry = (name: string, text: string): TarEntry => {
    const bytes = Buffer.from(text);
    sums.push(`${createHash('sha256').update(bytes).digest('hex')}  ${name}\n`);
    return { name, size: bytes.length, chunks: [bytes] };
  };
  yield textEntry(MANIFEST, `${JSON.stringify(manifest, null, 2)}\n`);
  yield textEntry(NOTES, `${JSON.stringify(notes)}\n`);
  const written = new Set<string>();
  for (let part = 1, after = 0; after < manifest.events; part++) {
    const events = await readEventBatch(pool, modelId, after, manifest.events);
    for (const sha256 of events.flatMap(blobsOf)) {
      if (written.has(sha256)) continue;
      written.add(sha256);
      const { size, parts } = await openBlob(pool, modelId, sha256);
      yield { name: BLOBS + sha256, size, chunks: parts };
    }
    yield textEntry(eventsFile(part), events.map((event) => `${JSON.stringify(event)}\n`).join(''));
    after += events.length;
  }
  yield textEntry(CHECKSUMS, sums.join(''));
}

async function readContents(sql: Sql, modelId: string): Promise<Contents> {
  const select = <Row extends pg.QueryResultRow>(text: string): Promise<Row[]> =>
    rowsOf<Row>(sql, text, [modelId]);
  const models = await select<{ name: string; events: number; updatedAt: Date }>(
    'SELECT name, latest_version AS events, updated_at AS "updatedAt" FROM model WHERE id = $1',
  );
  if (models.length === 0) throw modelNotFound();
  const [{ name, events, updatedAt }] = models;
  const branches = await select<Manifest['branches'][number]>(
    `SELECT name, version, hash, base_version AS "baseVersion" FROM branch
     WHERE model_id = $1 ORDER BY name`,
  );
  const names = await select<{ name: string; version: number; author: string; createdAt: Date }>(
    `SELECT name, version, author_id AS author, created_at AS "createdAt" FROM version_name
     WHERE model_id = $1 ORDER BY version, name`,
  );
  const accounts = await select<Author>(
    `SELECT id, name FROM account WHERE id IN (
       SELECT author_id FROM event WHERE model_id = $1
       UNION SELECT author_id FROM version_name WHERE model_id = $1
     ) ORDER BY id`,
  );
  const updates = await select<{ bytes: Buffer }>(
    'SELECT bytes FROM note_update WHERE model_id = $1 ORDER BY revision',
  );
  const document = new NotesDocument();
  document.replace(updates.map(({ bytes }) => bytes));
  const notes = document.read();
  const authors = [
    ...notes.comments.flatMap(({ author, resolvedBy }) => [author, resolvedBy ?? author]),
    ...accounts.map(authorFrom),
  ];
  const manifest: Manifest = {
    ...{ format: FORMAT, formatVersion: FORMAT_VERSION, name: fromStored(name), events },
    authors: [...new Map(authors.map((author) => [author.id, author])).values()],
    branches: branches.map((branch) => ({ ...branch, name: fromStored(branch.name) })),
    names: names.map((row) => ({
      ...{ ...row, name: fromStored(row.name) },
      createdAt: row.createdAt.toISOString(),
    })),
  };
  return { manifest, notes: archived(notes), updatedAt };
}

function archived({ description, comments }: PlainNotes): ArchivedNotes {
  return {
    description,
    comments: comments.map((comment) => ({
      ...comment,
      author: comment.author.id,
      resolvedBy: comment.resolvedBy?.id ?? null,
    })),
  };
}
