import type { Problem } from '@cohedra/protocol';
import type { ModelTasks } from '../log/model-tasks';
import { ProblemError } from '../problem';

export interface WorkerSetup {
  readonly databaseUrl: string;
  readonly megabytes: number;
  /** Shared. Its one number is 1 while the running task should stop. */
  readonly stopFlag: Int32Array;
}

export type TaskName = keyof ModelTasks;
export type TaskResult<Name extends TaskName> = Awaited<ReturnType<ModelTasks[Name]>>;

/** A worker takes these in order. Only a task is answered. */
export type ToWorker =
  | { readonly type: 'task'; modelId: string; name: TaskName; args: unknown[] }
  | { readonly type: 'end-lease'; modelId: string; committed: boolean }
  | { readonly type: 'forget'; modelId: string };

export type FromWorker =
  | { readonly type: 'done'; value: unknown }
  | { readonly type: 'failed'; problem: Problem }
  | { readonly type: 'working' }
  | { readonly type: 'progress'; fraction: number; stage: string }
  | { readonly type: 'log'; line: string };

export function outOfMemory(megabytes: number): ProblemError {
  const detail = `The job needed more than the ${megabytes} MB of memory that one may use.`;
  return new ProblemError(422, 'memory-limit', detail, {
    hint: 'Work on a smaller part, or have COHEDRA_JOB_MEGABYTES raised.',
  });
}
