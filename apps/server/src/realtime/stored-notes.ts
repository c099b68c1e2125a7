import type { PrismaClient } from '../generated/client';
import { modelNotFound } from '../problem';
import { NotesDocument, type NotesEdit, type NotesWrite, type PlainNotes } from './notes-document';

/** One model's notes in Postgres. Its caller makes one call at a time. */
export class StoredNotes {
  private readonly document = new NotesDocument();
  private revision = 0;

  /** @param publish is given each update once it is stored, whichever process stored it. */
  constructor(
    private readonly prisma: PrismaClient,
    private readonly modelId: string,
    private readonly publish: (update: Uint8Array, sender?: string) => void = () => undefined,
  ) {}

  encode(): Uint8Array {
    return this.document.encode();
  }

  async read(): Promise<PlainNotes> {
    await this.refresh();
    return this.document.read();
  }

  /** Catches up with the database. */
  async refresh(): Promise<void> {
    const { prisma, modelId } = this;
    const model = await prisma.model.findUnique({ where: { id: modelId } });
    if (!model) throw modelNotFound();
    if (model.notesRevision === this.revision) return;
    const orderBy = { revision: 'asc' } as const;
    const rows = await prisma.noteUpdate.findMany({ where: { modelId }, orderBy });
    const missed = rows.filter(({ revision }) => revision > this.revision);
    this.document.replace(rows.map(({ bytes }) => bytes));
    this.revision = Math.max(model.notesRevision, rows.at(-1)?.revision ?? 0);
    for (const { bytes } of missed) this.publish(bytes);
  }

  /** @param edit is made again, on the newer notes, whenever another writer came first. */
  async write(edit: NotesEdit, sender?: string): Promise<void> {
    let write: NotesWrite | undefined;
    do {
      await this.refresh();
      write = this.document.check(edit);
      if (!write) return;
    } while (!(await this.store(write)));
    this.document.accept();
    this.revision++;
    this.publish(write.update, sender);
  }

  /** False if another process wrote first: compacting now would lose its update. */
  private store({ bytes, isWhole }: NotesWrite): Promise<boolean> {
    const { modelId } = this;
    const revision = this.revision + 1;
    return this.prisma.$transaction(async (prisma) => {
      const { count } = await prisma.model.updateMany({
        where: { id: modelId, notesRevision: revision - 1 },
        data: { notesRevision: revision },
      });
      if (count === 0) return false;
      if (isWhole) await prisma.noteUpdate.deleteMany({ where: { modelId } });
      await prisma.noteUpdate.createMany({
        data: { modelId, revision, bytes: new Uint8Array(bytes) },
      });
      return true;
    });
  }
}
