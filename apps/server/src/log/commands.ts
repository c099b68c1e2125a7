import { OPERATIONS } from '@cohedra/geometry';
import { REDO, UNDO } from '@cohedra/history';
import type { CommandResult, OperationRequest } from '@cohedra/protocol';
import { Injectable } from '@nestjs/common';
import type { Access } from '../accounts/access';
import { Changes } from '../changes';
import { Database } from '../database/database';
import type { CommandJob } from '../jobs/job';
import { Jobs } from '../jobs/jobs';
import { Lanes } from '../jobs/lanes';
import { WorkerPool } from '../jobs/worker-pool';
import { discardBlob, writeBlob } from './blobs';
import { type BodyHint, type Command, IMPORT } from './command';
import { CommandRun, type Desk, type RunContext } from './command-run';
import { readFirstAnswer } from './event-rows';
import { readArrival } from './head-rows';

/** Imports all name bodies, so of two at once, one would have to start again. */
const IMPORT_LANE = 'import';
const NO_BODY: BodyHint = { kinds: [] };

/** Turns requests into jobs, each of which commits one event or none. */
@Injectable()
export class Commands {
  private readonly desks = new Map<string, Desk & { runs: number }>();
  private readonly context: RunContext;

  constructor(
    private readonly jobs: Jobs,
    { pool }: Database,
    workers: WorkerPool,
    changes: Changes,
  ) {
    this.context = { pool, workers, changes };
  }

  run(access: Access, request: OperationRequest): Promise<CommandJob> {
    const { commandId, type, params, baseVersion } = request;
    const hint = {
      body: typeof params.body === 'string' ? params.body : undefined,
      kinds: OPERATIONS.find((operation) => operation.type === type)?.bodyKinds ?? [],
    };
    const command = { type, baseVersion, params: JSON.stringify(params) };
    return this.submit(access, commandId, { kind: 'operation', ...command }, hint);
  }

  undoEvent(access: Access, commandId: string, version: number): Promise<CommandJob> {
    return this.submit(access, commandId, { kind: 'undo-event', version });
  }

  undoOwn(access: Access, commandId: string, direction: 'undo' | 'redo'): Promise<CommandJob> {
    const authorId = access.account.id;
    return this.submit(access, commandId, { kind: 'undo-own', direction, authorId });
  }

  async import(
    access: Access,
    commandId: string,
    file: { name: string; chunks: AsyncIterable<Uint8Array> },
  ): Promise<CommandJob> {
    const { pool } = this.context;
    const { modelId } = access;
    const { sha256 } = await writeBlob(pool, modelId, file.chunks);
    const job = await this.submit(access, commandId, { kind: 'import', name: file.name, sha256 });
    // Should this fail, the sweeper will drop the file.
    job.ended.then(() => discardBlob(pool, modelId, sha256)).catch(() => undefined);
    return job;
  }

  private async submit(
    { modelId, account }: Access,
    commandId: string,
    command: Command,
    hint = NO_BODY,
  ): Promise<CommandJob> {
    const { pool } = this.context;
    const { head, isCommitted, body } = await readArrival(pool, modelId, commandId, hint);
    const lanes = command.kind === 'import' ? [IMPORT_LANE] : body ? [body] : [];
    const request = {
      commandId,
      type: typeOf(command),
      author: { id: account.id, name: account.name },
      size: command.kind === 'operation' ? command.params.length : 0,
    };
    return this.jobs.start(modelId, request, async (job) => {
      const first = isCommitted && (await readFirstAnswer(pool, modelId, commandId));
      if (first) return first;
      try {
        return await this.atDesk(modelId, head, (desk) =>
          new CommandRun(this.context, desk, job, command).carryOut(lanes),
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
    head: number,
    work: (desk: Desk) => Promise<CommandResult>,
  ): Promise<CommandResult> {
    let desk = this.desks.get(modelId);
    desk ??= { modelId, head, lanes: new Lanes(), lock: new Lanes(), runs: 0 };
    this.desks.set(modelId, desk);
    desk.head = Math.max(desk.head, head);
    desk.runs++;
    try {
      return await work(desk);
    } finally {
      if (--desk.runs === 0) this.desks.delete(modelId);
    }
  }
}

function typeOf(command: Command): string {
  if (command.kind === 'operation') return command.type;
  if (command.kind === 'import') return IMPORT;
  return command.kind === 'undo-own' && command.direction === 'redo' ? REDO : UNDO;
}
