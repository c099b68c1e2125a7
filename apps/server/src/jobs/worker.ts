// The entry of a worker thread. All geometry on the server runs here, one task at a time.
import { getHeapStatistics } from 'node:v8';
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { openPool } from '../database/sql';
import { ModelTasks, type TaskMonitor } from '../log/model-tasks';
import { ProblemError, problemOf } from '../problem';
import { type FromWorker, outOfMemory, type ToWorker, type WorkerSetup } from './worker-messages';

const PROGRESS_MS = 50;

const port = parentPort as MessagePort;
const { databaseUrl, megabytes, stopFlag } = workerData as WorkerSetup;
const pool = openPool(databaseUrl, 1);
const models = new Map<string, ModelTasks>();
let currentModel = '';
let lastReport = { time: 0, stage: '' };

const monitor: TaskMonitor = {
  working: () => send({ type: 'working' }),
  progress(fraction, stage) {
    if (Atomics.load(stopFlag, 0) === 1) throw new ProblemError(409, 'cancelled', 'Stopped.');
    const time = performance.now();
    if (stage === lastReport.stage && time - lastReport.time < PROGRESS_MS) return;
    lastReport = { time, stage };
    checkMemory();
    send({ type: 'progress', fraction, stage });
  },
};

let queue = Promise.resolve();
port.on('message', (message: ToWorker) => {
  queue = queue.then(() => handle(message));
});

async function handle(message: ToWorker): Promise<void> {
  const { modelId } = message;
  if (message.type === 'forget') models.delete(modelId);
  else if (message.type === 'end-lease') models.get(modelId)?.endLease(message.committed);
  else await runTask(message);
}

async function runTask({ modelId, name, args }: ToWorker & { type: 'task' }): Promise<void> {
  const tasks = models.get(modelId) ?? new ModelTasks(pool, modelId, monitor);
  models.set(modelId, tasks);
  currentModel = modelId;
  lastReport = { time: 0, stage: '' };
  try {
    const value = await (tasks[name] as (...args: unknown[]) => unknown).apply(tasks, args);
    const { bytes } = (value ?? {}) as { bytes?: Uint8Array<ArrayBuffer> };
    port.postMessage({ type: 'done', value } satisfies FromWorker, bytes ? [bytes.buffer] : []);
  } catch (error) {
    const isFull = error instanceof RangeError && error.message.includes('allocation failed');
    const cause = isFull ? outOfMemory(megabytes) : error;
    send({ type: 'failed', problem: problemOf(cause, (line) => send({ type: 'log', line })) });
  }
}

/** V8 caps the heap by itself, but not typed arrays, and those hold most of a body. */
function checkMemory(): void {
  const heap = getHeapStatistics();
  const used = (heap.used_heap_size + heap.external_memory) / 2 ** 20;
  if (used > megabytes / 2) {
    for (const modelId of models.keys()) if (modelId !== currentModel) models.delete(modelId);
  }
  if (used > megabytes) throw outOfMemory(megabytes);
}

function send(message: FromWorker): void {
  port.postMessage(message);
}
