import { Worker } from 'node:worker_threads';
import type { ProgressListener } from '@cohedra/geometry';
import { ProblemError } from '../problem';
import type { Settings } from '../settings';
import { type FromWorker, outOfMemory, type ToWorker, type WorkerSetup } from './worker-messages';

export interface Supervision {
  /** Stops the work, which then fails with the signal's reason. */
  readonly signal?: AbortSignal;
  readonly progress?: ProgressListener;
}

interface Call {
  readonly resolve: (value: unknown) => void;
  readonly reject: (error: Error) => void;
  readonly progress: ProgressListener | undefined;
}

/** How long a task has to notice that it should stop, before its thread is ended. */
const GRACE_MS = 1000;

/** The main thread's handle on one worker. Whatever becomes of the worker fails its task alone. */
export class WorkerThread {
  /** Why it ended, once it has. */
  private end: Error | undefined;
  private call: Call | undefined;
  private readonly worker: Worker;
  private readonly stopFlag = new Int32Array(new SharedArrayBuffer(4));

  constructor(
    private readonly settings: Settings,
    private readonly listener: { working(): void; ended(): void },
  ) {
    const { databaseUrl, workerFile, jobs, log } = settings;
    const { megabytes } = jobs;
    this.worker = new Worker(workerFile, {
      workerData: { databaseUrl, megabytes, stopFlag: this.stopFlag } satisfies WorkerSetup,
      resourceLimits: { maxOldGenerationSizeMb: megabytes },
    });
    this.worker.on('message', (message: FromWorker) => this.receive(message));
    this.worker.on('error', (error: NodeJS.ErrnoException) => {
      const isFull = error.code === 'ERR_WORKER_OUT_OF_MEMORY';
      if (!isFull) log(`A worker crashed: ${error.stack ?? error.message}`);
      void this.terminate(isFull ? outOfMemory(megabytes) : crashed());
    });
    this.worker.on('exit', () => void this.terminate(crashed()));
  }

  async run(task: ToWorker, { signal, progress }: Supervision): Promise<unknown> {
    signal?.throwIfAborted();
    if (this.end) throw this.end;
    const { seconds } = this.settings.jobs;
    let deadline = setTimeout(() => void this.terminate(outOfTime(seconds)), seconds * 1000);
    const stop = (): void => {
      Atomics.store(this.stopFlag, 0, 1);
      clearTimeout(deadline);
      deadline = setTimeout(() => void this.terminate(signal?.reason as Error), GRACE_MS);
    };
    Atomics.store(this.stopFlag, 0, 0);
    signal?.addEventListener('abort', stop);
    try {
      return await new Promise((resolve, reject) => {
        this.call = { resolve, reject, progress };
        this.send(task);
      });
    } catch (error) {
      signal?.throwIfAborted();
      // Ending the thread is the one sure way to get its memory back.
      if (error instanceof ProblemError && error.problem.code === 'memory-limit')
        void this.terminate(error);
      throw error;
    } finally {
      this.call = undefined;
      clearTimeout(deadline);
      signal?.removeEventListener('abort', stop);
    }
  }

  send(message: ToWorker): void {
    if (!this.end) this.worker.postMessage(message);
  }

  async terminate(reason: Error): Promise<void> {
    if (this.end) return;
    this.end = reason;
    this.call?.reject(reason);
    this.listener.ended();
    await this.worker.terminate();
  }

  private receive(message: FromWorker): void {
    switch (message.type) {
      case 'done':
        return this.call?.resolve(message.value);
      case 'failed':
        return this.call?.reject(ProblemError.from(message.problem));
      case 'progress':
        return this.call?.progress?.(message.fraction, message.stage);
      case 'working':
        this.listener.working();
        return;
      case 'log':
        this.settings.log(message.line);
    }
  }
}

function crashed(): ProblemError {
  return new ProblemError(500, 'worker-crashed', 'The worker crashed. The model is unchanged.');
}

function outOfTime(seconds: number): ProblemError {
  const detail = `The job ran for more than the ${seconds} s that one may take.`;
  return new ProblemError(422, 'time-limit', detail, {
    hint: 'Work on a smaller part, or have COHEDRA_JOB_SECONDS raised.',
  });
}
