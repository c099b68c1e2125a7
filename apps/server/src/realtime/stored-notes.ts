import type { PrismaClient } from '../generated/client';
import { modelNotFound } from '../problem';
import { NotesDocument, type NotesWrite } from './notes-document';

/** One model's notes in Postgres. Its caller makes one call at a time. */
export class StoredNotes {
  private readonly document = new NotesDocument();
  private revision = 0;

  /** @param publish is given each update once it is stored, whichever process stored it. */
  constructor(
    private readonly prisma: PrismaClient,
    private readonly modelId: string,
    private readonly publish: (update: Uint8Array, sender?: string) => void,
  ) {}

  encode(): Uint8Array {
    return this.document.encode();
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

  async write(update: Uint8Array, sender: string): Promise<void> {
    do await this.refresh();
    while (!(await this.store(this.document.check(update))));
    this.document.accept();
    this.revision++;
    this.publish(update, sender);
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
