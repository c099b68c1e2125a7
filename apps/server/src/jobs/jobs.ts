import type { CommandResult, Job } from '@cohedra/protocol';
import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import { Changes } from '../changes';
import { modelNotFound, ProblemError, problemOf, serverBusy, serverStopping } from '../problem';
import { SETTINGS, type Settings } from '../settings';
import { CommandJob } from './job';

export interface JobRequest extends Pick<Job, 'commandId' | 'type' | 'author'> {
  /** Of its parameters, which stay in memory while it waits. */
  readonly size: number;
}

const MOST_PER_MODEL = 1000;
const MOST_WAITING_BYTES = 256 * 2 ** 20;
const ENDED_KEPT = 10_000;
const ENDED_KEPT_MS = 900_000;

/** The commands that this process is working on, and those that lately ended. */
@Injectable()
export class Jobs implements OnModuleDestroy {
  /** By model, then by command id. */
  private readonly running = new Map<string, Map<string, CommandJob>>();
  /** By job id, oldest first. */
  private readonly ended = new Map<string, { job: CommandJob; until: number }>();
  private waitingBytes = 0;

  constructor(
    private readonly changes: Changes,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {
    changes.on('deleted', (modelId) => {
      for (const job of this.runningIn(modelId)) job.stop(modelNotFound());
    });
    changes.on('role', (modelId, accountId, role) => {
      if (role !== null && role !== 'viewer') return;
      const reason = new ProblemError(403, 'forbidden', 'You may no longer edit this model.');
      for (const job of this.runningIn(modelId))
        if (job.view.author.id === accountId) job.stop(reason);
    });
  }

  onModuleDestroy(): void {
    for (const modelId of this.running.keys())
      for (const job of this.runningIn(modelId)) job.stop(serverStopping());
  }

  /** A retry of a command that is still running gets the job of the first attempt. */
  start(
    modelId: string,
    request: JobRequest,
    work: (job: CommandJob) => Promise<CommandResult>,
  ): CommandJob {
    const jobs = this.running.get(modelId) ?? new Map<string, CommandJob>();
    const first = jobs.get(request.commandId);
    if (first) return first;
    if (jobs.size >= MOST_PER_MODEL) throw tooManyCommands();
    if (this.waitingBytes + request.size > MOST_WAITING_BYTES) throw serverBusy();

    const job = new CommandJob(modelId, request, (view) => this.changes.emit('job', modelId, view));
    this.running.set(modelId, jobs.set(request.commandId, job));
    this.waitingBytes += request.size;
    const retire = (): void => {
      this.waitingBytes -= request.size;
      jobs.delete(request.commandId);
      if (jobs.size === 0) this.running.delete(modelId);
      if (job.isKnown) this.remember(job);
    };
    work(job).then(
      (result) => {
        job.succeed(result);
        retire();
      },
      (error: unknown) => {
        job.fail(problemOf(error, this.settings.log));
        retire();
      },
    );
    return job;
  }

  /** Gives out a job's id, so it will be kept for a while after its end. */
  publish(job: CommandJob): Job {
    job.isKnown = true;
    if (job.view.status !== 'running') this.remember(job);
    return job.view;
  }

  runningIn(modelId: string): CommandJob[] {
    return [...(this.running.get(modelId)?.values() ?? [])];
  }

  find(modelId: string, jobId: string): CommandJob {
    const job =
      this.ended.get(jobId)?.job ?? this.runningIn(modelId).find(({ id }) => id === jobId);
    if (job?.modelId === modelId) return job;
    throw new ProblemError(404, 'job-not-found', 'This server process knows no such job.', {
      hint: 'Send the command again with the same command id to learn its result.',
    });
  }

  private remember(job: CommandJob): void {
    const now = performance.now();
    this.ended.set(job.id, { job, until: now + ENDED_KEPT_MS });
    for (const [id, { until }] of this.ended) {
      if (until > now && this.ended.size <= ENDED_KEPT) break;
      this.ended.delete(id);
    }
  }
}

function tooManyCommands(): ProblemError {
  const detail = `This model already has ${MOST_PER_MODEL} commands waiting.`;
  return new ProblemError(429, 'too-many-commands', detail, { hint: 'Try again shortly.' });
}
