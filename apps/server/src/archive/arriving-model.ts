import { randomUUID } from 'node:crypto';
import type { Author } from '@cohedra/history';
import { DESCRIPTION } from '@cohedra/protocol';
import type { Database } from '../database/database';
import { isDuplicate } from '../database/database-errors';
import { rowsOf } from '../database/sql';
import { toStored } from '../database/stored-text';
import { storeBytes, type StoredBytes, writeBlob } from '../log/blobs';
import { insertEvents, type StoredEvent } from '../log/stored-events';
import { commentsIn } from '../realtime/notes-document';
import { StoredNotes } from '../realtime/stored-notes';
import type { ArchivedBytes, ArchivedNotes, EventRecord, Manifest } from './archive-format';
import { damaged } from './archive-problems';
import { blobsOf } from './event-batches';
import type { ArchiveSink } from './read-archive';
import type { TarEntry } from './tar';

/** Stores an archive as a model that has no member, so that nobody sees it until it is given one. */
export class ArrivingModel implements ArchiveSink {
  readonly id = randomUUID();
  /** By their ids in the archive. New ids keep an archive from speaking for any account here. */
  private readonly placeholders = new Map<string, Author>();

  constructor(private readonly database: Database) {}

  async begin({ name, authors, branches, names }: Manifest, notes: ArchivedNotes): Promise<void> {
    const { prisma } = this.database;
    const modelId = this.id;
    const stored = <Row extends { name: string }>(row: Row): Row => ({
      ...row,
      name: toStored(row.name),
    });
    for (const author of authors) this.placeholders.set(author.id, { ...author, id: randomUUID() });
    await prisma.account.createMany({ data: [...this.placeholders.values()].map(stored) });
    await prisma.model.create({ data: stored({ id: modelId, name }) });
    await prisma.branch.createMany({ data: branches.map((row) => stored({ ...row, modelId })) });
    await prisma.versionName.createMany({
      data: names.map(({ author, ...row }) =>
        stored({ ...row, modelId, authorId: this.authorOf(author).id }),
      ),
    });
    await this.storeNotes(notes);
  }

  async blob(chunks: TarEntry['chunks']): Promise<string> {
    return (await writeBlob(this.database.pool, this.id, chunks)).sha256;
  }

  async events(records: readonly EventRecord[]): Promise<void> {
    const sizes = await this.sizesOf(records.flatMap(blobsOf));
    const events: StoredEvent[] = [];
    for (const { file, ...record } of records) {
      events.push({
        ...record,
        author: this.authorOf(record.author),
        patch: await this.store(record.patch, sizes),
        trace: await this.store(record.trace, sizes),
        fileSha256: file,
      });
    }
    await insertEvents(this.database.pool, this.id, events).catch((error: unknown) => {
      throw isDuplicate(error) ? damaged('two of its events have one command id') : error;
    });
  }

  async giveTo(accountId: string): Promise<void> {
    await this.database.prisma.member.create({
      data: { modelId: this.id, accountId, role: 'owner' },
    });
  }

  /** Once the model has been deleted. */
  async removeAuthors(): Promise<void> {
    const ids = [...this.placeholders.values()].map(({ id }) => id);
    await rowsOf(this.database.pool, 'DELETE FROM account WHERE id = ANY ($1)', [ids]);
  }

  private storeNotes({ description, comments }: ArchivedNotes): Promise<void> {
    return new StoredNotes(this.database.prisma, this.id).write((document) => {
      document.getText(DESCRIPTION).insert(0, description);
      for (const comment of comments) {
        commentsIn(document).set(comment.id, {
          ...comment,
          author: this.authorOf(comment.author),
          resolvedBy: comment.resolvedBy === null ? null : this.authorOf(comment.resolvedBy),
        });
      }
    });
  }

  private async sizesOf(blobs: readonly string[]): Promise<Map<string, number>> {
    const rows = await rowsOf<{ sha256: string; size: number }>(
      this.database.pool,
      'SELECT sha256, size FROM blob WHERE model_id = $1 AND sha256 = ANY ($2)',
      [this.id, blobs],
    );
    const sizes = new Map(rows.map(({ sha256, size }) => [sha256, size]));
    const missing = blobs.find((blob) => !sizes.has(blob));
    if (missing) throw damaged(`it lacks the blob ${missing}`);
    return sizes;
  }

  private async store(
    bytes: ArchivedBytes,
    sizes: ReadonlyMap<string, number>,
  ): Promise<StoredBytes> {
    if ('blob' in bytes)
      return { size: sizes.get(bytes.blob) ?? 0, inline: null, sha256: bytes.blob };
    return storeBytes(this.database.pool, this.id, Buffer.from(bytes.base64, 'base64'));
  }

  private authorOf(id: string): Author {
    const author = this.placeholders.get(id);
    if (!author) throw new Error(`The author ${id} was not checked against the manifest`);
    return author;
  }
}
