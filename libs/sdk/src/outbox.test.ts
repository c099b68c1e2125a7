import { describe, expect, it, vi } from 'vitest';
import { ApiError, ConnectionError } from './api-error';
import type { ModelApi } from './model-api';
import { type CommandStore, Outbox, type RejectedCommand, type StoredCommand } from './outbox';

/** A server that can be away, and a store that outlives each window. */
class World {
  online = false;
  readonly received: string[] = [];
  readonly kept = new Map<string, StoredCommand>();
  readonly store: CommandStore = {
    list: async () => [...this.kept.values()].reverse(),
    put: async (command) => void this.kept.set(command.request.commandId, command),
    remove: async (commandId) => void this.kept.delete(commandId),
  };

  open() {
    const lifetime = new AbortController();
    const window = {
      waiting: [] as string[],
      rejected: [] as RejectedCommand[],
      close: () => lifetime.abort(),
    };
    const run = async ({ commandId }: { commandId: string }) => {
      if (!this.online) throw new ConnectionError();
      this.received.push(commandId);
      if (commandId !== 'bad') return { version: this.received.length };
      throw new ApiError({ type: '', title: '', status: 409, code: 'reference-lost', detail: '' });
    };
    const outbox = new Outbox({ run } as unknown as ModelApi, this.store, lifetime.signal, {
      waitingChanged: (waiting) =>
        (window.waiting = waiting.map(({ request }) => request.commandId)),
      rejected: (rejection) => window.rejected.push(rejection),
    });
    const send = (commandId: string, mustWait = true) =>
      outbox
        .send({ kind: 'operation', request: { commandId, type: 'body.box', params: {} } }, mustWait)
        .catch((error: unknown) => error);
    return Object.assign(window, { outbox, send });
  }
}

describe('Outbox', () => {
  it('sends what waited once and in order, after a reload too', async () => {
    const world = new World();
    const first = world.open();
    for (const commandId of ['a', 'bad', 'c']) void first.send(commandId);
    await vi.waitFor(() => expect(first.waiting).toEqual(['a', 'bad', 'c']));
    first.close();

    const second = world.open();
    const last = second.send('d', false);
    await vi.waitFor(() => expect(second.waiting).toEqual(['a', 'bad', 'c', 'd']));
    world.online = true;
    expect(await last).toEqual({ version: 4 });
    expect([world.received, second.waiting]).toEqual([['a', 'bad', 'c', 'd'], []]);
    expect(second.rejected).toMatchObject([
      { command: { request: { commandId: 'bad' } }, problem: { status: 409 } },
    ]);

    // The refused one is shown again, and not sent again, until it is discarded.
    const third = world.open();
    await vi.waitFor(() => expect(third.rejected).toMatchObject(second.rejected));
    third.outbox.discard('bad');
    expect([world.received.length, world.kept.size]).toEqual([4, 0]);
  });

  it('queues a command whose first try gets no answer, and lets it be discarded', async () => {
    const world = new World();
    const window = world.open();
    const answers = [window.send('a', false), window.send('b', false)];
    await vi.waitFor(() => expect(window.waiting).toEqual(['a', 'b']));
    window.outbox.discard('a');
    world.online = true;
    await Promise.all(answers);
    expect([world.received, world.kept.size, window.rejected]).toEqual([['b'], 0, []]);
  });

  it('keeps nothing of a command that is answered at once, even with a refusal', async () => {
    const world = new World();
    world.online = true;
    const window = world.open();
    expect(await window.send('bad', false)).toBeInstanceOf(ApiError);
    expect([world.kept.size, window.rejected]).toEqual([0, []]);
  });
});
