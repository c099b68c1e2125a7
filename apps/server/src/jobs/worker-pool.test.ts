import { fileURLToPath } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';
import { Changes } from '../changes';
import type { JobLimits, Settings } from '../settings';
import { WorkerPool } from './worker-pool';
import type { Supervision } from './worker-thread';

/** Gives a function that runs a task, and resolves with the id of the thread that ran it. */
function poolOf(limits: Partial<JobLimits> = {}) {
  const settings = {
    workerFile: fileURLToPath(new URL('testing/unruly-worker.js', import.meta.url)),
    jobs: { workers: 2, seconds: 600, megabytes: 32, ...limits },
    log: () => undefined,
  };
  const pool = new WorkerPool(settings as unknown as Settings, new Changes());
  onTestFinished(() => pool.onModuleDestroy());
  return (modelId: string, behaviour = 'answer', supervision: Supervision = {}) =>
    pool.lease(modelId, supervision, (worker) => worker.run('load', behaviour as never));
}

it('keeps each model with the worker that has it', async () => {
  const run = poolOf();
  const [a, b] = await Promise.all([run('a'), run('b')]);
  expect(a).not.toBe(b);
  expect([await run('b'), await run('a'), await run('b')]).toEqual([b, a, b]);
});

it('starts another worker beside a slow one, and no more than its cap', async () => {
  const run = poolOf();
  const warm = await run('a');
  const controller = new AbortController();
  const slow = run('a', 'obey', controller);
  const others = new Set(await Promise.all(['a', 'b', 'c', 'd'].map((modelId) => run(modelId))));
  expect([others.size, others.has(warm)]).toEqual([1, false]);
  controller.abort();
  expect(await slow).toBe(warm);
});

it.each([
  ['throw', 'worker-crashed'],
  ['exit', 'worker-crashed'],
  ['hoard', 'memory-limit'],
])('fails only the task of a worker that does "%s"', async (behaviour, code) => {
  const run = poolOf({ workers: 1 });
  const [failed, next] = [run('a', behaviour), run('a')];
  await expect(failed).rejects.toMatchObject({ problem: { code } });
  expect(await next).toBeTypeOf('number');
});

it('ends a task at the time limit', async () => {
  const hanging = poolOf({ seconds: 0.1 })('a', 'hang');
  await expect(hanging).rejects.toMatchObject({ problem: { status: 422, code: 'time-limit' } });
});

it('ends a worker that does not stop when told to', async () => {
  const run = poolOf({ workers: 1 });
  const before = await run('a');
  const controller = new AbortController();
  const progress = () => controller.abort(new Error('Cancelled'));
  await expect(run('a', 'hang', { signal: controller.signal, progress })).rejects.toThrow(
    'Cancelled',
  );
  expect(await run('a')).not.toBe(before);
});
