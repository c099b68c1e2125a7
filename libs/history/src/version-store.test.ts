import { hashModel } from '@cohedra/geometry';
import { describe, expect, it } from 'vitest';
import { logWithBlock } from './testing/memory-log';
import { encodeSnapshot, HashMismatch, VersionStore } from './version-store';

async function longLog() {
  const log = await logWithBlock();
  while (log.head < 50) await log.run('Ada', 'body.rename', { name: `name ${log.head}` });
  return log;
}

const range = (after: number, upTo: number) =>
  Array.from({ length: upTo - after }, (_, i) => after + i + 1);

describe('VersionStore', () => {
  it('goes on from the nearest version that it holds, and forgets old ones', async () => {
    const log = await longLog();
    const asked: number[][] = [];
    const store = new VersionStore(async (version, versions) => {
      const held = Math.max(0, ...versions);
      asked.push([version, held]);
      return { start: held, patches: range(held, version).map((step) => log.stepTo(step)) };
    });
    for (const version of [10, 50, 49, 2])
      expect(hashModel(await store.modelAt(version))).toBe(log.events[version - 1].hash);
    expect(asked).toEqual([
      [10, 0],
      [50, 10],
      [2, 0],
    ]);
  });

  it('starts from a snapshot', async () => {
    const log = await longLog();
    const snapshot = { ...log.stepTo(48), bytes: encodeSnapshot(log.models[48]) };
    const store = new VersionStore(async () => ({
      start: 48,
      snapshot,
      patches: [log.stepTo(49), log.stepTo(50)],
    }));
    expect(hashModel(await store.modelAt(50))).toBe(log.hash);
  });

  it('never gives a model that lacks its recorded hash', async () => {
    const log = await longLog();
    const store = new VersionStore(async () => ({
      start: 0,
      patches: [{ ...log.stepTo(1), hash: log.hash }],
    }));
    await expect(store.modelAt(1)).rejects.toBeInstanceOf(HashMismatch);
    expect(store.peek(1)).toBeUndefined();
  });
});
