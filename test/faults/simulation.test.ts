import { factsOf, formatId, hashModel, type JsonObject, validateModel } from '@cohedra/geometry';
import { ApiError, type LiveModel } from '@cohedra/sdk';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { seededRandom } from '../support/random';
import { startTestServer, type TestServer } from '../support/server';
import { UnreliableNetwork } from './unreliable-network';

const CLIENTS = 5;
const COMMANDS_EACH = 40;

let server: TestServer;
beforeAll(async () => {
  server = await startTestServer();
});
afterAll(() => server.stop());

/** What a person might do next, given only what their own window shows. */
function nextCommand(live: LiveModel, random: () => number, commandId: string) {
  const pick = <Item>(items: ArrayLike<Item>) => items[Math.floor(random() * items.length)];
  const run = (type: string, params: JsonObject) => live.run(type, params, { commandId });
  const [block] = live.state.model.bodies.values();
  const vertices = block.shape.kind === 'mesh' ? block.shape.vertices.toRows().ids : [];
  const onBlock = { body: 'b1.0' };
  const roll = random();
  // Everyone goes for the same few vertices, so that commands collide.
  const contested = { id: formatId('vertex', pick(vertices.slice(100, 103))) };
  if (roll < 0.3) return run('vertex.remove', { ...onBlock, at: [contested] });
  if (roll < 0.45)
    return run('vertex.remove', { ...onBlock, at: [{ id: formatId('vertex', pick(vertices)) }] });
  if (roll < 0.5) {
    return run('vertex.remove', {
      ...onBlock,
      tolerance: 0.05,
      at: [{ near: [16 * random(), 16 * random(), 16], radius: 2 }],
    });
  }
  if (roll < 0.56)
    return run('edge.fillet', {
      ...onBlock,
      rings: 1,
      at: [{ near: [8, pick([0, 16]), pick([0, 16])] }],
    });
  if (roll < 0.7) {
    const center = [pick([1, 3, 5, 7, 9]), pick([1, 3, 5, 7])];
    return run('superstructure.insert', {
      body: 'b2.0',
      kind: 'chimney',
      center,
      width: 0.8,
      depth: 0.8,
      heights: [8],
    });
  }
  if (roll < 0.75) return run('body.rename', { body: pick(['b1.0', 'b2.0']), name: commandId });
  if (roll < 0.8) return run('body.box', { corner: [30, 0, 0], divisions: pick([1, 20]) });
  return roll < 0.93 ? live.undo({ commandId }) : live.redo({ commandId });
}

describe('five clients on a faulty network', () => {
  it.concurrent.each([1, 2])('all end on the hash of the server (seed %i)', async (seed) => {
    const { client } = await server.register('Owner');
    const api = client.model((await client.createModel('Simulation')).id);
    await api.run({
      commandId: 'block',
      type: 'body.box',
      params: { size: [16, 16, 16], divisions: 16 },
    });
    await api.run({ commandId: 'house', type: 'body.house', params: { roof: 'gabled', slope: 1 } });

    const network = new UnreliableNetwork();
    const acknowledged = new Map<string, { version: number; hash: string }>();
    const refusals: number[] = [];
    const editors = await Promise.all(
      Array.from({ length: CLIENTS }, (_, i) => server.register(`Editor ${i}`)),
    );
    for (const { email } of editors) await api.setMember({ email, role: 'editor' });
    const windows = editors.map(({ token }, i) =>
      network.open(server.url, token, api.id, seededRandom(100 * seed + i)),
    );
    try {
      await Promise.all(
        windows.map(async (live, i) => {
          const random = seededRandom(1000 * seed + i);
          await live.when(({ version }) => version >= 2);
          for (let step = 0; step < COMMANDS_EACH; step++) {
            const commandId = `${i}-${step}`;
            try {
              acknowledged.set(commandId, await nextCommand(live, random, commandId));
            } catch (error) {
              if (!(error instanceof ApiError) || ![409, 422].includes(error.status)) throw error;
              refusals.push(error.status);
            }
          }
        }),
      );
      network.healed = true;

      const head = await api.version();
      const { events } = await api.events({ limit: 1000 });
      for (const live of windows) {
        const state = await live.when(
          ({ version, connection }) => version === head.version && connection === 'live',
        );
        expect(hashModel(state.model)).toBe(head.hash);
        expect(state.bodies).toEqual(head.bodies);
        expect(state.log.events.map(({ type, author }) => [type, author])).toEqual(
          events.map(({ type, author }) => [type, author]),
        );
      }

      expect(new Set(events.map(({ commandId }) => commandId)).size).toBe(events.length);
      for (const [commandId, { version, hash }] of acknowledged)
        expect(events[version - 1]).toMatchObject({ commandId, hash });
      expect(events).toHaveLength(acknowledged.size + 2);
      for (const { version, hash } of events) {
        const model = await windows[0].modelAt(version);
        validateModel(model);
        expect(hashModel(model)).toBe(hash);
        for (const body of model.bodies.values())
          expect(factsOf(body)).toMatchObject({ closed: true, misorientedEdges: 0 });
      }
      expect(await api.verify()).toEqual({
        events: head.version,
        mismatches: [],
        otherRevisions: [],
      });

      // The run did real work, of every kind, under every fault.
      expect(acknowledged.size).toBeGreaterThan((CLIENTS * COMMANDS_EACH) / 3);
      expect(new Set(events.map(({ type }) => type)).size).toBeGreaterThanOrEqual(7);
      expect(refusals).toContain(409);
      for (const count of Object.values(network.faults)) expect(count).toBeGreaterThan(0);
    } finally {
      for (const live of windows) live.close();
    }
  });
});
