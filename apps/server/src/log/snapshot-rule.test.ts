import { expect, it } from 'vitest';
import { nextSnapshotIn } from './snapshot-rule';

const stepsOf = (first: number, edits: number) =>
  Array.from({ length: edits + 1 }, (_, i) => ({ version: i + 1, size: i === 0 ? first : 0 }));

it('calls for no snapshot after an import alone', () => {
  expect(nextSnapshotIn(stepsOf(5e8, 0))).toBeUndefined();
});

it('spaces snapshots by the size of the model', () => {
  expect(nextSnapshotIn(stepsOf(0, 9000))).toBe(100);
  expect(nextSnapshotIn(stepsOf(0, 9000), 100)).toBe(200);
  expect(nextSnapshotIn(stepsOf(1000 * 32_768, 9000))).toBe(1100);
});

it('moves one that is due just before the end to the end', () => {
  expect(nextSnapshotIn(stepsOf(0, 99))).toBeUndefined();
  expect(nextSnapshotIn(stepsOf(0, 120))).toBe(120);
});
