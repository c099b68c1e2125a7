import { randomUUID } from 'node:crypto';
import type { Comment, CommentChange, CommentRequest, PinList } from '@cohedra/protocol';
import { Injectable } from '@nestjs/common';
import type * as Y from 'yjs';
import type { Access } from '../accounts/access';
import { Changes } from '../changes';
import { Database } from '../database/database';
import { Lanes } from '../jobs/lanes';
import { WorkerPool } from '../jobs/worker-pool';
import { Versions } from '../log/versions';
import { commentsIn } from '../realtime/notes-document';
import { StoredNotes } from '../realtime/stored-notes';
import { addComment, changeComment, removeComment } from './comment-rules';

/** Pins are asked for after every edit, so the notes of the models last used stay decoded. */
const KEPT_MODELS = 16;

/** The one writer of the comments in a model's notes. It needs no socket to be open. */
@Injectable()
export class Comments {
  /** By model. Postgres keeps these in order with the other writers of the notes. */
  private readonly turns = new Lanes();
  /** By model, the longest unused first. */
  private readonly kept = new Map<string, StoredNotes>();

  constructor(
    private readonly database: Database,
    private readonly versions: Versions,
    private readonly workers: WorkerPool,
    private readonly changes: Changes,
  ) {}

  async list(modelId: string): Promise<readonly Comment[]> {
    return (await this.withNotes(modelId, (notes) => notes.read())).comments;
  }

  async post({ modelId, account }: Access, request: CommentRequest): Promise<Comment> {
    const { id = randomUUID(), text, thread = null, camera = null, pin: wanted } = request;
    const author = { id: account.id, name: account.name };
    // The head may have lost the pin's element since the first attempt.
    const first = request.id && wanted && (await this.list(modelId)).find((old) => old.id === id);
    if (first && first.author.id === author.id) return first;
    const { version } = await this.versions.resolve(modelId, request.version ?? 'head');
    const pin = wanted
      ? await this.workers.lease(modelId, {}, (worker) => worker.run('placePin', version, wanted))
      : null;
    return this.write(modelId, (comments) =>
      addComment(comments, {
        ...{ id, thread, author, createdAt: new Date().toISOString(), editedAt: null },
        ...{ text, version, pin, camera, resolvedBy: null },
      }),
    );
  }

  change(access: Access, id: string, change: CommentChange): Promise<Comment> {
    return this.write(access.modelId, (comments) => changeComment(comments, access, id, change));
  }

  remove(access: Access, id: string): Promise<void> {
    return this.write(access.modelId, (comments) => removeComment(comments, access, id));
  }

  async pins(modelId: string, name: string, signal: AbortSignal): Promise<PinList['pins']> {
    const { version } = await this.versions.resolve(modelId, name);
    const pinned = (await this.list(modelId)).flatMap(({ id, version, pin }) =>
      pin ? { id, version, pin } : [],
    );
    if (pinned.length === 0) return [];
    return this.workers.lease(modelId, { signal }, (worker) =>
      worker.run('locatePins', version, pinned),
    );
  }

  private async write<Result>(
    modelId: string,
    rule: (comments: Y.Map<Comment>) => Result,
  ): Promise<Result> {
    let result: Result | undefined;
    await this.withNotes(modelId, (notes) =>
      notes.write((document) => {
        result = rule(commentsIn(document));
      }),
    );
    this.changes.emit('noted', modelId);
    return result as Result;
  }

  private withNotes<Result>(
    modelId: string,
    work: (notes: StoredNotes) => Promise<Result>,
  ): Promise<Result> {
    return this.turns.run(modelId, () => {
      const notes = this.kept.get(modelId) ?? new StoredNotes(this.database.prisma, modelId);
      this.kept.delete(modelId);
      this.kept.set(modelId, notes);
      if (this.kept.size > KEPT_MODELS) this.kept.delete([...this.kept.keys()][0]);
      return work(notes);
    });
  }
}
