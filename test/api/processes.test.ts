import { UNDO } from '@cohedra/history';
import { beforeAll, describe, expect, it } from 'vitest';
import * as Y from 'yjs';
import { query } from '../support/server';
import { hold, stallLargePatches } from './testing/locks';
import {
  expectVerified,
  FINE_BOX,
  newModel,
  on,
  PATIENTLY,
  type Person,
  problemOf,
  run,
  send,
  through,
  useServer,
} from './testing/requests';
import { connect, descriptionOf, edit, openLive } from './testing/sockets';

const first = await useServer();
const second = await useServer({}, first.databaseUrl);
let ada: Person;

beforeAll(async () => {
  ada = await first.register('Ada');
});

async function onBoth() {
  const here = await newModel(ada);
  return [here, through(second, ada, here)];
}

describe('two processes on one database', () => {
  it('write one log, with each command in it once', async () => {
    const both = await onBoth();
    await run(both[0], 'body.box', { name: 'Shared' });
    const commands = Array.from({ length: 60 }, (_, i) => ({
      commandId: `command ${i}`,
      type: i % 3 ? 'body.transform' : 'body.box',
      params: i % 3 ? { body: 'Shared', translation: [1, 0, 0] } : { size: [1, 1, i + 1] },
    }));
    // Each takes half, and every fifth command goes to both.
    const answers = await Promise.all(
      commands.map((one, i) =>
        Promise.all((i % 5 ? [both[i % 2]] : both).map((m) => m.run(one as never))),
      ),
    );

    const { events } = await both[1].events({ after: 1 });
    expect(events).toHaveLength(60);
    answers.forEach((copies, i) => {
      const { version, hash, report } = events.find((e) => e.commandId === `command ${i}`)!;
      for (const copy of copies) expect(copy).toMatchObject({ version, hash, report });
    });
    const { bodies } = await both[0].version();
    expect([bodies.length, bodies[0].bounds?.min]).toEqual([21, [40, 0, 0]]);
    await expectVerified(both[0], 61);
  });

  it('number the versions of two branches in one count, each branch in one line', async () => {
    const both = await onBoth();
    await run(both[0], 'body.box');
    await both[1].createBranch({ name: 'idea' });
    await Promise.all(
      Array.from({ length: 40 }, (_, i) =>
        on(both[i % 2], i % 4 < 2 ? 'main' : 'idea').run('body.transform', {
          translation: i % 4 < 2 ? [1, 0, 0] : [0, 1, 0],
        }),
      ),
    );
    for (const [branch, corner] of [
      ['main', [20, 0, 0]],
      ['idea', [0, 20, 0]],
    ] as const) {
      const { events } = await both[0].events({ branch, after: 1 });
      const parents = [1, ...events.slice(0, -1).map(({ version }) => version)];
      expect(events.map(({ parentVersion }) => parentVersion)).toEqual(parents);
      expect((await both[1].version(branch)).bodies[0].bounds?.min).toEqual(corner);
    }
    await expectVerified(both[0], 41);
  });

  it('undo an event once, and give a name once, when both are asked at the same time', async () => {
    const both = await onBoth();
    for (let i = 0; i < 2; i++) await run(both[0], 'body.box');
    const race = async (requests: () => Promise<unknown>[]) => {
      const lock = await hold(first, `SELECT FROM model WHERE id = '${both[0].id}' FOR UPDATE`);
      const outcomes = Promise.allSettled(requests());
      await lock.whenBlocking(2);
      await lock.release();
      return (await outcomes).flatMap((one) =>
        one.status === 'rejected' ? [one.reason.problem.code] : [],
      );
    };
    expect(await race(() => both.map((model) => on(model).rewrite(UNDO, { version: 1 })))).toEqual([
      'already-undone',
    ]);
    const label = { name: 'same' };
    expect(await race(() => [both[0].createBranch(label), both[1].nameVersion(label)])).toEqual([
      'name-taken',
    ]);
    await expectVerified(both[0], 3);
  });

  it('keep no version that lost the race for its number', async () => {
    const both = await onBoth();
    const lock = await hold(first, `SELECT FROM model WHERE id = '${both[0].id}' FOR UPDATE`);
    const racing = Promise.all(
      both.map((model, i) => run(model, 'body.box', { size: [1, 1, i + 1] })),
    );
    await lock.whenBlocking(2);
    await lock.release();
    const winner = (await racing).find(({ version }) => version === 1)!;
    for (const model of both) expect((await model.version(1)).hash).toBe(winner.hash);
    await expectVerified(both[0], 2);
  });

  it("decide a slow command again after the other's edit to its body", async () => {
    const [here, there] = await onBoth();
    await run(here, 'body.box', FINE_BOX);
    const stall = await stallLargePatches(first);
    const slow = problemOf(run(here, 'body.transform', { scale: 2 }, 1));
    await stall.whenBlocking();
    await run(there, 'body.delete');
    await stall.release();
    expect(await slow).toMatchObject({ code: 'reference-lost', event: { version: 2 } });
  });

  it("bring a socket up to the other's commits and changes of access when it asks", async () => {
    const [here, there] = await onBoth();
    const bob = await second.register('Bob');
    await here.setMember({ email: bob.email, role: 'editor' });
    const modelId = here.id;
    const { ask, heard, join } = await connect(first, bob);
    await join(modelId);

    await run(there, 'body.box');
    await there.setMember({ email: bob.email, role: 'viewer' });
    expect((await ask('head', { modelId })).value).toEqual({ version: 1 });
    expect(heard('role')).toMatchObject([{ role: 'viewer' }]);
    await run(there, 'body.box');
    await run(here, 'body.box');
    await expect
      .poll(() => heard('state'), PATIENTLY)
      .toMatchObject([{ version: 1 }, { version: 3 }]);

    await there.removeMember(bob.account.id);
    expect((await ask('head', { modelId })).problem.status).toBe(404);
    expect(heard('closed')).toHaveLength(1);
  });

  it("lose none of each other's notes to compaction", async () => {
    const [{ id: modelId }] = await onBoth();
    const write = async (server: typeof first, letter: string) => {
      const { ask, join } = await connect(server, ada);
      await join(modelId);
      const document = new Y.Doc();
      for (let i = 0; i < 60; i++) {
        const update = edit((text) => text.insert(0, letter), document);
        expect((await ask('notes', { modelId, update })).ok).toBe(true);
      }
      return join;
    };
    for (const join of await Promise.all([write(first, 'a'), write(second, 'b')])) {
      const letters = descriptionOf((await join(modelId)).notes).split('');
      expect(letters.sort().join('')).toBe('a'.repeat(60) + 'b'.repeat(60));
    }
  });
});

describe('a process', () => {
  it('answers 503 while the database is away, and recovers', async () => {
    const model = await newModel(ada);
    await run(model, 'body.box', FINE_BOX);
    const live = await openLive(ada, model.id);
    const name = new URL(first.databaseUrl).pathname.slice(1);
    const admin = (text: string) => query(process.env.COHEDRA_TEST_POSTGRES!, text);
    const others = `datname = '${name}' AND query NOT LIKE 'BEGIN; LOCK%'`;
    const stall = await stallLargePatches(first);
    const underWay = problemOf(run(model, 'body.transform', { scale: 2 }));
    await stall.whenBlocking();

    await admin(`ALTER DATABASE ${name} ALLOW_CONNECTIONS false`);
    await admin(`SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_activity WHERE ${others}`);
    const { client, email, password } = ada;
    const failing = [client.health(), client.models(), client.login({ email, password })];
    for (const problem of await Promise.all([underWay, ...failing.map(problemOf)]))
      expect(problem).toMatchObject({ status: 503, code: 'database-unavailable' });
    await expect(connect(first, ada)).rejects.toMatchObject({ status: 503 });
    expect((await send(first, 'GET /health')).headers.get('retry-after')).toBe('1');
    const retried = live.run('body.transform', { scale: 3 });

    await stall.release();
    await admin(`ALTER DATABASE ${name} ALLOW_CONNECTIONS true`);
    expect((await retried).version).toBe(2);
    await expectVerified(model, 2);
  });

  it('stops with a job and a socket open, and a retry then commits once', async () => {
    const [here, there] = await onBoth();
    const box = { commandId: 'box', type: 'body.box', params: FINE_BOX };
    const answer = await there.run(box);
    await (await connect(second, ada)).join(here.id);
    const stall = await stallLargePatches(second);
    const scale = { commandId: 'scale', type: 'body.transform', params: { scale: 2 } };
    const cutOff = there.run(scale).catch((error: unknown) => error);
    await stall.whenBlocking();
    expect(await second.stop()).toBe(0);
    expect(await cutOff).toBeInstanceOf(Error);

    await stall.release();
    await second.start();
    expect(await there.run(box)).toEqual(answer);
    expect((await there.run(scale)).version).toBe(2);
  });
});
