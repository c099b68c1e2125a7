import { decodePatch } from '@cohedra/geometry';
import { describe, expect, it } from 'vitest';
import { logWithBlock, near } from './testing/memory-log';
import { verifyHistory } from './verify';

const noFile = () => Promise.reject(new Error('This history imports nothing'));

async function history() {
  const log = await logWithBlock();
  await log.run('Ada', 'vertex.remove', near(2, 2, 10));
  await log.run('Ben', 'edge.fillet', { ...near(5, 10, 0), rings: 2 }, 1);
  await log.own('Ada', 'undo');
  return log;
}

describe('verifyHistory', () => {
  it('passes a true history', async () => {
    expect(await verifyHistory(await history(), 4, noFile)).toEqual({
      events: 4,
      mismatches: [],
      otherRevisions: [],
    });
  });

  it('finds an intent that does not give its outcome', async () => {
    const log = await history();
    log.events[2] = { ...log.events[2], resolved: { ...log.events[2].resolved, rings: 1 } };
    expect((await verifyHistory(log, 4, noFile)).mismatches).toMatchObject([
      { version: 3, type: 'edge.fillet' },
    ]);
  });

  it('finds a patch that does not give its hash', async () => {
    const log = await history();
    log.events[3] = { ...log.events[3], hash: log.events[0].hash };
    expect((await verifyHistory(log, 4, noFile)).mismatches).toMatchObject([{ version: 4 }]);
  });

  it('lists a patch that cannot be read, and what follows it', async () => {
    const log = await history();
    log.patchAt = async (version) =>
      version === 3 ? decodePatch(Uint8Array.of(9)) : log.patches[version - 1];
    expect((await verifyHistory(log, 4, noFile)).mismatches).toMatchObject([
      { version: 3 },
      { version: 4 },
    ]);
  });

  it('lists events of another revision apart', async () => {
    const log = await history();
    log.events[2] = { ...log.events[2], revision: 0, resolved: {} };
    expect(await verifyHistory(log, 4, noFile)).toMatchObject({
      mismatches: [],
      otherRevisions: [{ version: 3 }],
    });
  });
});
