import type {
  CommandResult,
  OperationRequest,
  Problem,
  RewriteRequest,
  UndoRequest,
  UploadQuery,
} from '@cohedra/protocol';
import { ApiError, isTransient } from './api-error';
import type { ModelApi } from './model-api';
import { untilAnswered } from './retry';

export type Command =
  | { readonly kind: 'operation'; readonly request: OperationRequest }
  | { readonly kind: 'rewrite'; readonly request: RewriteRequest }
  | { readonly kind: 'undo' | 'redo'; readonly request: UndoRequest }
  | {
      readonly kind: 'upload';
      readonly request: UploadQuery & { commandId: string };
      readonly bytes: Blob | Uint8Array;
    };

/** It can be kept by structured clone, as IndexedDB does. */
export type StoredCommand = Command & {
  /** Milliseconds since 1970, rising within one outbox. */
  readonly madeAt: number;
  /** Set once it has waited and been refused. It is then kept to be shown, and not sent again. */
  readonly problem?: Problem;
};

export interface RejectedCommand {
  readonly command: StoredCommand;
  readonly problem: Problem;
}

/** Keeps one account's unanswered commands on one model across a reload. Calls take effect in order. */
export interface CommandStore {
  list(): Promise<readonly StoredCommand[]>;
  put(command: StoredCommand): Promise<void>;
  remove(commandId: string): Promise<void>;
}

export interface OutboxListener {
  waitingChanged(waiting: readonly StoredCommand[]): void;
  /** For a command that had to wait. Whoever made it may be long gone. */
  rejected(rejection: RejectedCommand): void;
}

/**
 * Sends each command until it is answered. While the server answers, commands go at once and side
 * by side. Once one has to wait, they queue, so that they arrive in the order they were made.
 * Command ids make sending twice harmless, from two windows too.
 */
export class Outbox {
  private readonly queue = new Map<StoredCommand, AbortController>();
  private tail: Promise<unknown> = Promise.resolve();
  private lastMadeAt = 0;
  private readonly restored: Promise<void>;

  constructor(
    private readonly api: ModelApi,
    private readonly store: CommandStore | undefined,
    private readonly lifetime: AbortSignal,
    private readonly listener: OutboxListener,
  ) {
    this.restored = this.restore();
  }

  /** @param mustWait the connection is known to be down. */
  async send(command: Command, mustWait: boolean, signal?: AbortSignal): Promise<CommandResult> {
    await this.restored;
    const stored = {
      ...command,
      madeAt: (this.lastMadeAt = Math.max(Date.now(), this.lastMadeAt + 1)),
    };
    const either = signal ? AbortSignal.any([signal, this.lifetime]) : this.lifetime;
    // A file is too large to copy on the mere chance that it will have to wait.
    if (command.kind !== 'upload') this.keep(stored);
    if (!mustWait && this.queue.size === 0) {
      try {
        return await this.answerTo(stored, this.request(stored, either));
      } catch (error) {
        if (!isTransient(error)) throw error;
      }
    }
    if (command.kind === 'upload') this.keep(stored);
    return this.enqueue(stored, either);
  }

  /** Takes a command out. If it has already reached the server, it takes effect all the same. */
  discard(commandId: string): void {
    this.forget(commandId);
    for (const [{ request }, controller] of this.queue) {
      if (request.commandId === commandId) controller.abort();
    }
  }

  private async restore(): Promise<void> {
    const commands = (await this.store?.list().catch(() => undefined)) ?? [];
    for (const command of commands.toSorted((a, b) => a.madeAt - b.madeAt)) {
      this.lastMadeAt = command.madeAt;
      if (command.problem) this.listener.rejected({ command, problem: command.problem });
      else this.enqueue(command, this.lifetime).catch(() => undefined);
    }
  }

  private async enqueue(command: StoredCommand, signal: AbortSignal): Promise<CommandResult> {
    const controller = new AbortController();
    const either = AbortSignal.any([signal, controller.signal]);
    const answer = this.tail.then(() => untilAnswered(() => this.request(command, either), either));
    this.tail = answer.catch(() => undefined);
    this.queue.set(command, controller);
    this.listener.waitingChanged([...this.queue.keys()]);
    try {
      return await this.answerTo(command, Promise.race([answer, whenAborted(either)]));
    } catch (error) {
      if (error instanceof ApiError && !either.aborted) {
        if (!isSignedOut(error)) this.keep({ ...command, problem: error.problem });
        this.listener.rejected({ command, problem: error.problem });
      }
      throw error;
    } finally {
      this.queue.delete(command);
      this.listener.waitingChanged([...this.queue.keys()]);
    }
  }

  private request(command: Command, signal: AbortSignal): Promise<CommandResult> {
    switch (command.kind) {
      case 'operation':
        return this.api.run(command.request, signal);
      case 'rewrite':
        return this.api.rewrite(command.request, signal);
      case 'upload':
        return this.api.upload(command.bytes, command.request, signal);
      default:
        return this.api.undoOwn(command.kind, command.request, signal);
    }
  }

  // A full or forbidden store must not stop a command from being sent.
  private keep(command: StoredCommand): void {
    this.store?.put(command).catch(() => undefined);
  }

  private forget(commandId: string): void {
    this.store?.remove(commandId).catch(() => undefined);
  }

  /** A command stays in the store, for the next time, if the model closes or the session ends first. */
  private async answerTo(
    { request }: StoredCommand,
    answer: Promise<CommandResult>,
  ): Promise<CommandResult> {
    let isSettled = true;
    try {
      return await answer;
    } catch (error) {
      isSettled = !isSignedOut(error) && !isTransient(error) && !this.lifetime.aborted;
      throw error;
    } finally {
      if (isSettled) this.forget(request.commandId);
    }
  }
}

function isSignedOut(error: unknown): boolean {
  return error instanceof ApiError && error.status === 401;
}

function whenAborted(signal: AbortSignal): Promise<never> {
  return new Promise((_, reject) => {
    signal.addEventListener(
      'abort',
      () => {
        reject(signal.reason as Error);
      },
      { once: true },
    );
  });
}
