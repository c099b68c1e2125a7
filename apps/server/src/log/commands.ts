import { OPERATIONS } from '@cohedra/geometry';
import { REDO, UNDO } from '@cohedra/history';
import {
  type CommandResult,
  MAIN_BRANCH,
  type OperationRequest,
  type RewriteRequest,
  type UndoRequest,
} from '@cohedra/protocol';
import { Injectable } from '@nestjs/common';
import type { Access } from '../accounts/access';
import { Changes } from '../changes';
import { Database } from '../database/database';
import type { CommandJob } from '../jobs/job';
import { Jobs } from '../jobs/jobs';
import { WorkerPool } from '../jobs/worker-pool';
import { discardBlob, writeBlob } from './blobs';
import { type BodyHint, type Command, IMPORT, type Tip } from './command';
import { CommandRun, type RunContext } from './command-run';
import { Desk } from './desk';
import { readFirstAnswer } from './event-rows';
import { readArrival } from './head-rows';
import { Versions } from './versions';

interface Submission {
  readonly commandId: string;
  readonly branch?: string;
  readonly type: string;
  /** Of its parameters, as JSON. */
  readonly size: number;
  readonly hint?: BodyHint;
  /** Not called for a retry, which gets its first answer even if a name in it has gone since. */
  readonly command: () => Command | Promise<Command>;
}

/** Imports all name bodies, so of two at once, one would have to start again. */
const IMPORT_LANE = 'import';

/** Turns requests into jobs, each of which commits one event or none. */
@Injectable()
export class Commands {
  private readonly desks = new Map<string, Desk>();
  private readonly context: RunContext;

  constructor(
    private readonly jobs: Jobs,
    private readonly versions: Versions,
    { pool }: Database,
    workers: WorkerPool,
    changes: Changes,
  ) {
    this.context = { pool, workers, changes };
  }

  run(access: Access, request: OperationRequest): Promise<CommandJob> {
    const { commandId, branch, type, baseVersion } = request;
    const hint = {
      body: typeof request.params.body === 'string' ? request.params.body : undefined,
      kinds: OPERATIONS.find((operation) => operation.type === type)?.bodyKinds ?? [],
    };
    const params = JSON.stringify(request.params);
    const command = (): Command => ({ kind: 'operation', type, baseVersion, params });
    return this.submit(access, { commandId, branch, type, size: params.length, hint, command });
  }

  rewrite(access: Access, request: RewriteRequest): Promise<CommandJob> {
    const { commandId, branch, type, expectedHash } = request;
    const size = JSON.stringify(request.params).length;
    const command = async (): Promise<Command> => {
      const rewrite = await this.versions.resolveRewrite(access.modelId, request);
      return { kind: 'rewrite', expectedHash, ...rewrite };
    };
    return this.submit(access, { commandId, branch, type, size, command });
  }

  undoOwn(access: Access, direction: 'undo' | 'redo', request: UndoRequest): Promise<CommandJob> {
    const { commandId, branch, ...rest } = request;
    const [authorId, options] = [access.account.id, JSON.stringify(rest)];
    const type = direction === 'undo' ? UNDO : REDO;
    const command = (): Command => ({ kind: 'undo-own', direction, authorId, options });
    return this.submit(access, { commandId, branch, type, size: options.length, command });
  }

  async import(
    access: Access,
    { commandId, branch, name }: { commandId: string; branch?: string; name: string },
    chunks: AsyncIterable<Uint8Array>,
  ): Promise<CommandJob> {
    const { pool } = this.context;
    const { modelId } = access;
    const { sha256 } = await writeBlob(pool, modelId, chunks);
    const command = (): Command => ({ kind: 'import', name, sha256 });
    const started = this.submit(access, { commandId, branch, type: IMPORT, size: 0, command });
    // Should this fail, the sweeper will drop the file.
    started
      .then(({ ended }) => ended)
      .finally(() => discardBlob(pool, modelId, sha256))
      .catch(() => undefined);
    return started;
  }

  private async submit({ modelId, account }: Access, submission: Submission): Promise<CommandJob> {
    const { pool } = this.context;
    const { commandId, branch = MAIN_BRANCH, type, size, hint = { kinds: [] } } = submission;
    const { tip, isCommitted, body } = await readArrival(pool, modelId, {
      branch,
      commandId,
      hint,
    });
    const lanes = type === IMPORT ? [IMPORT_LANE] : body ? [body] : [];
    const author = { id: account.id, name: account.name };
    return this.jobs.start(modelId, { commandId, type, author, size }, async (job) => {
      const first = isCommitted && (await readFirstAnswer(pool, modelId, commandId));
      if (first) return first;
      try {
        const command = await submission.command();
        return await this.atDesk(modelId, tip, (desk) =>
          new CommandRun(this.context, desk, job, { branch, command }).carryOut(lanes),
        );
      } catch (error) {
        // An attempt elsewhere may have committed meanwhile, and be the very reason for this failure.
        const other = await readFirstAnswer(pool, modelId, commandId);
        if (other) return other;
        throw error;
      }
    });
  }

  private async atDesk(
    modelId: string,
    tip: Tip,
    work: (desk: Desk) => Promise<CommandResult>,
  ): Promise<CommandResult> {
    const desk = this.desks.get(modelId) ?? new Desk(modelId);
    this.desks.set(modelId, desk);
    desk.learn(tip);
    desk.runs++;
    try {
      return await work(desk);
    } finally {
      if (--desk.runs === 0) this.desks.delete(modelId);
    }
  }
}
