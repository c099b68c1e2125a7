import { afterEach, expect, it, vi } from 'vitest';
import { refresher } from './refreshing';

afterEach(() => vi.useRealTimers());

it('runs once for a burst, never twice at once, and tells a run that it is out of date', async () => {
  vi.useFakeTimers();
  const runs: { isCurrent: () => boolean; finish: () => void }[] = [];
  const { ask, stop } = refresher(
    (isCurrent) => new Promise((finish) => runs.push({ isCurrent, finish })),
  );
  for (let i = 0; i < 50; i++) ask();
  await vi.runAllTimersAsync();
  expect(runs.map(({ isCurrent }) => isCurrent())).toEqual([true]);
  ask();
  await vi.runAllTimersAsync();
  expect(runs.map(({ isCurrent }) => isCurrent())).toEqual([false]);
  runs[0].finish();
  await vi.runAllTimersAsync();
  expect(runs.map(({ isCurrent }) => isCurrent())).toEqual([false, true]);
  ask();
  stop();
  runs[1].finish();
  await vi.runAllTimersAsync();
  expect(runs).toHaveLength(2);
});
