import { randomBytes } from 'node:crypto';
import type { ProgressListener } from '@cohedra/geometry';
import type { CommandResult, Job, Problem } from '@cohedra/protocol';
import { ProblemError } from '../problem';

/** A command that ends sooner than this is never announced. */
const NOTICED_MS = 150;
const ANNOUNCE_EVERY_MS = 100;

/** One command, from its arrival to its answer. It goes on whether or not its sender waits. */
export class CommandJob {
  /** Ids sort by age. */
  readonly id = `${Date.now().toString(36)}-${randomBytes(8).toString('hex')}`;
  /** Someone has been given its id, and may ask about it after it has ended. */
  isKnown = false;
  /** Resolves when it ends, in whatever way. */
  readonly ended: Promise<void>;
  private state: Job;
  private markEnded = (): void => undefined;
  private timer: NodeJS.Timeout | undefined;
  private wasAnnounced = false;
  private readonly stopper = new AbortController();

  constructor(
    readonly modelId: string,
    { commandId, type, author }: Pick<Job, 'commandId' | 'type' | 'author'>,
    private readonly listener: (job: Job) => void,
  ) {
    const { id } = this;
    this.state = { id, commandId, type, author, status: 'running', progress: 0, stage: 'Waiting' };
    this.ended = new Promise((resolve) => (this.markEnded = resolve));
    this.timer = setTimeout(() => this.announce(), NOTICED_MS);
  }

  get signal(): AbortSignal {
    return this.stopper.signal;
  }

  get view(): Job {
    return this.state;
  }

  get isAnnounced(): boolean {
    return this.wasAnnounced;
  }

  readonly progress: ProgressListener = (fraction, stage) => {
    if (this.state.status !== 'running') return;
    this.state = { ...this.state, progress: Math.min(1, Math.max(0, fraction || 0)), stage };
    this.timer ??= setTimeout(() => this.announce(), ANNOUNCE_EVERY_MS);
  };

  /** Too late once its event is being appended: the job is then done all the same. */
  stop(reason: ProblemError): void {
    this.stopper.abort(reason);
  }

  succeed(result: CommandResult): void {
    this.end({ status: 'done', progress: 1, stage: 'Done', result });
  }

  fail(problem: Problem): void {
    this.end({ status: problem.code === 'cancelled' ? 'cancelled' : 'failed', problem });
  }

  async result(): Promise<CommandResult> {
    await this.ended;
    const { result, problem } = this.state;
    if (result) return result;
    throw ProblemError.from(problem as Problem);
  }

  private end(outcome: Partial<Job>): void {
    this.state = { ...this.state, ...outcome };
    clearTimeout(this.timer);
    if (this.wasAnnounced) this.announce();
    this.markEnded();
  }

  private announce(): void {
    this.timer = undefined;
    this.wasAnnounced = this.isKnown = true;
    this.listener(this.state);
  }
}
