import { setTimeout as pause } from 'node:timers/promises';
import { hashModel } from '@cohedra/geometry';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { seededRandom } from '../support/random';
import { startTestServer, type TestServer } from '../support/server';

let server: TestServer;
beforeAll(async () => {
  server = await startTestServer();
});
afterAll(() => server.stop());

describe('kill -9 of the server during writes', () => {
  it('leaves each acknowledged command in the log exactly once', async () => {
    const { client } = await server.register('Writer');
    const { id } = await client.createModel('Crashes');
    const windows = [client.open(id), client.open(id), client.open(id)];
    const acknowledged: { commandId: string; version: number; hash: string }[] = [];
    let writing = true;
    const writers = windows.map(async (live, writer) => {
      const { created } = await live.run('body.box', {}, { commandId: `box ${writer}` });
      for (let step = 0; writing; step++) {
        const commandId = `${writer}-${step}`;
        const { version, hash } = await live.run(
          'body.transform',
          { body: created[0], translation: [1, 0, 0] },
          { commandId },
        );
        acknowledged.push({ commandId, version, hash });
      }
    });

    try {
      const random = seededRandom(7);
      for (let crash = 0; crash <= 4; crash++) {
        const goal = acknowledged.length + 15;
        await Promise.race([
          expect.poll(() => acknowledged.length, { timeout: 60_000 }).toBeGreaterThan(goal),
          ...writers,
        ]);
        if (crash === 4) break;
        await pause(random() * 20);
        await server.kill();
        await server.start();
      }
      writing = false;
      await Promise.all(writers);

      const api = client.model(id);
      const events = [];
      for (let after: number | null = 0; after !== null;) {
        const page = await api.events({ after });
        events.push(...page.events);
        after = page.next;
      }
      expect(events).toHaveLength(acknowledged.length + windows.length);
      for (const answer of acknowledged) expect(events[answer.version - 1]).toMatchObject(answer);
      // Each command moved a box by 1, so a lost or repeated one would show in the geometry too.
      const head = await api.version();
      expect(head.bodies.reduce((sum, { bounds }) => sum + bounds!.min[0], 0)).toBe(
        acknowledged.length,
      );
      for (const live of windows) {
        expect(hashModel((await live.when(({ version }) => version === head.version)).model)).toBe(
          head.hash,
        );
      }
    } finally {
      writing = false;
      for (const live of windows) live.close();
      await Promise.allSettled(writers);
    }
  });
});
