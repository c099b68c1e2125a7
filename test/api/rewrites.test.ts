import { applyPatch, decodePatch, factsOf, hashModel } from '@cohedra/geometry';
import { AMEND, MERGE, REDO, RESTORE, UNDO, VersionStore } from '@cohedra/history';
import { amendmentSchema, LIMITS } from '@cohedra/protocol';
import type { ModelApi } from '@cohedra/sdk';
import { beforeAll, describe, expect, it } from 'vitest';
import { query } from '../support/server';
import { hold, stallLargePatches } from './testing/locks';
import {
  BLOCK,
  expectVerified,
  FINE_BOX,
  near,
  newModel,
  on,
  PATIENTLY,
  type Person,
  problemOf,
  run,
  send,
  TETRAHEDRON,
  useServer,
} from './testing/requests';

const server = await useServer();
let ada: Person;
let bob: Person;

beforeAll(async () => {
  [ada, bob] = await Promise.all([server.register('Ada'), server.register('Bob')]);
});

async function pair() {
  const model = await newModel(ada, { editor: bob });
  return { model, bobs: bob.client.model(model.id), main: on(model) };
}

const codeOf = async (request: Promise<unknown>) => {
  const { status, code } = await problemOf(request);
  return `${status} ${code}`;
};

const namesAt = async (model: ModelApi, version: string | number) =>
  (await model.version(version)).bodies.map(({ name }) => name);

async function patched(model: ModelApi, head: number, patch: string | null) {
  const start = await new VersionStore((to, held) => model.replay(to, held)).modelAt(head);
  return applyPatch(start, decodePatch(Buffer.from(patch!, 'base64')), head);
}

describe('branches', () => {
  it('start anywhere, share one count of versions, and leave each other alone', async () => {
    const { model, main } = await pair();
    const first = await main.run('body.box', { name: 'A' });
    await main.run('body.box', { name: 'B' });
    const name = 'Träger "2"/\\ %';
    const branch = await model.createBranch({ name, version: 1 });
    expect(branch).toEqual({ name, version: 1, baseVersion: 1, hash: first.hash });
    expect(await model.upload(TETRAHEDRON, { name: 'part.obj', branch: name })).toMatchObject({
      version: 3,
    });
    await model.createBranch({ name: 'twig', version: name });
    await model.createBranch({ name: 'blank', version: 0 });
    await on(model, 'twig').run('body.delete', { body: 'A' });
    await model.undoOwn('undo', { commandId: 'undo', branch: name });

    expect(
      await Promise.all(['head', name, 'twig', 'blank', 3].map((one) => namesAt(model, one))),
    ).toEqual([['A', 'B'], ['A'], ['Tetrahedron'], [], ['A', 'Tetrahedron']]);
    expect((await model.branches()).map((one) => [one.name, one.baseVersion, one.version])).toEqual(
      [
        ['main', 0, 2],
        ['blank', 0, 0],
        [name, 1, 5],
        ['twig', 3, 4],
      ],
    );
    expect((await model.events({ after: 2 })).events).toMatchObject([
      { branch: name, parentVersion: 1 },
      { branch: 'twig', parentVersion: 3 },
      { branch: name, parentVersion: 3, target: 3 },
    ]);
    expect(await codeOf(model.undoEvent(2, { commandId: 'other', branch: 'twig' }))).toBe(
      '422 not-on-branch',
    );
    await expectVerified(model, 5);
  });

  it('that do not exist are refused, and an upload to one leaves no file', async () => {
    const { model } = await pair();
    const nowhere = on(model, 'nowhere');
    const requests = [
      nowhere.run('body.box'),
      nowhere.preview(RESTORE, { version: 0 }),
      model.upload(TETRAHEDRON, { name: 'part.obj', branch: 'nowhere' }),
    ];
    for (const code of await Promise.all(requests.map(codeOf)))
      expect(code).toBe('404 branch-not-found');
    expect(await codeOf(model.createBranch({ name: 'idea', version: 1 }))).toBe(
      '404 version-not-found',
    );
    const blobs = () =>
      query(server.databaseUrl, 'SELECT FROM blob WHERE model_id = $1', [model.id]);
    await expect.poll(blobs, PATIENTLY).toEqual([]);
  });

  it('take many commands at once', async () => {
    const { model, bobs, main } = await pair();
    await main.run('body.box');
    await model.createBranch({ name: 'idea' });
    await Promise.all(
      Array.from({ length: 30 }, (_, i) =>
        i % 3
          ? main.run('body.transform', { translation: [1, 0, 0] })
          : on(bobs, 'idea').run('body.box'),
      ),
    );
    expect((await model.version()).bodies).toMatchObject([{ bounds: { min: [20, 0, 0] } }]);
    expect(new Set(await namesAt(model, 'idea')).size).toBe(11);
    await expectVerified(model, 31);
  });
});

describe('names', () => {
  it('stand for versions, and are never also those of branches', async () => {
    const { model, bobs, main } = await pair();
    await main.run('body.box');
    const named = await bobs.nameVersion({ name: 'For review' });
    expect(named).toMatchObject({ version: 1, author: { name: 'Bob' } });
    await main.run('body.delete');
    expect(await model.names()).toEqual([named]);
    expect(await model.version('For review')).toEqual(await model.version(1));

    for (const name of ['main', 'For review']) {
      expect(await codeOf(model.createBranch({ name }))).toBe('409 name-taken');
      expect(await codeOf(model.nameVersion({ name }))).toBe('409 name-taken');
    }
    for (const name of ['7', 'head', '..', ''])
      expect(await codeOf(model.nameVersion({ name }))).toBe('400 invalid-request');
    expect(await codeOf(model.removeName('main'))).toBe('404 name-not-found');
    await model.removeName('For review');
    expect(await codeOf(model.version('For review'))).toBe('404 version-not-found');
    expect((await model.createBranch({ name: 'For review' })).version).toBe(2);
  });

  it('and branches are limited in number', async () => {
    const { model } = await pair();
    await query(
      server.databaseUrl,
      `WITH named AS (
         INSERT INTO version_name (model_id, name, version, author_id)
         SELECT $1, 'n' || i, 0, $2 FROM generate_series(1, $3::int) i
       )
       INSERT INTO branch (model_id, name, version, hash) SELECT $1, 'b' || i, 0, '' FROM generate_series(2, $4::int) i`,
      [model.id, ada.account.id, LIMITS.versionNames, LIMITS.branches],
    );
    expect(await codeOf(model.nameVersion({ name: 'more' }))).toBe('422 too-many-names');
    expect(await codeOf(model.createBranch({ name: 'more' }))).toBe('422 too-many-branches');
  });
});

describe('undo and redo', () => {
  it('keep independent later work, and do what their preview shows', async () => {
    const { model, bobs, main } = await pair();
    await main.run('body.box', BLOCK);
    await main.run('edge.fillet', { ...near(5, 0, 10), rings: 2 });
    const { hash } = await run(bobs, 'vertex.remove', near(5, 8, 0));
    const preview = await main.preview(UNDO, { version: 2 });
    expect(preview).toMatchObject({
      head: 3,
      counts: { undone: 1, added: 0, runAgain: 0, failed: 0 },
      undone: [{ version: 2, type: 'edge.fillet', author: { name: 'Ada' } }],
    });
    expect(hashModel(await patched(model, 3, preview.patch))).toBe(preview.hash);
    expect(await main.rewrite(UNDO, { version: 2 }, preview.hash)).toMatchObject({
      version: 4,
      hash: preview.hash,
    });
    expect((await model.version()).bodies).toMatchObject([{ volume: 1000, vertices: 601 }]);

    expect(await main.preview(REDO, { version: 2 })).toMatchObject({
      hash,
      added: [{ version: 2 }],
    });
    expect((await on(bobs).rewrite(REDO, { version: 2 })).hash).toBe(hash);
    await expectVerified(model, 5);
  });

  it('are refused if the result is no longer the one previewed', async () => {
    const { model, main } = await pair();
    await main.run('body.box');
    const { hash } = await main.preview(UNDO, { version: 1 });
    await main.run('body.box');
    expect(await codeOf(main.rewrite(UNDO, { version: 1 }, hash))).toBe('409 preview-outdated');
    expect((await model.get()).version).toBe(2);
  });

  it('name the later work that would fail, and take it along if asked', async () => {
    const { model, bobs, main } = await pair();
    await main.run('body.box');
    await run(bobs, 'body.transform', { scale: 2 });
    const { hash } = await on(bobs).rewrite(AMEND, { version: 2, params: { scale: 3 } });
    expect((await main.preview(UNDO, { version: 1 })).failed).toMatchObject([
      { version: 2, author: { name: 'Bob' }, params: { scale: 3 } },
    ]);
    expect(await codeOf(model.undoEvent(1, { commandId: 'undo' }))).toBe('409 later-work-fails');
    await model.undoEvent(1, { commandId: 'undo', dependents: 'undo' });
    expect(await namesAt(model, 'head')).toEqual([]);
    expect((await model.undoEvent(4, { commandId: 'redo' })).hash).toBe(hash);
    await expectVerified(model, 5);
  });
});

describe('an amendment', () => {
  it('carries the later work over, with results too large for its row', async () => {
    const { model, bobs, main } = await pair();
    await main.run('body.box', FINE_BOX);
    await run(bobs, 'body.transform', { scale: 2 });
    const amend = { version: 1, params: { size: [1, 2, 3] } };
    const { hash, runAgain } = await main.preview(AMEND, amend);
    expect(runAgain).toMatchObject([{ version: 1 }, { version: 2, author: { name: 'Bob' } }]);
    await main.rewrite(AMEND, amend, hash);
    expect((await model.version()).bodies[0].volume).toBeCloseTo(48, 9);
    const traces = 'SELECT version FROM event WHERE model_id = $1 AND trace_sha256 IS NOT NULL';
    expect(await query(server.databaseUrl, traces, [model.id])).toContainEqual({ version: 3 });

    expect((await model.amendment(1)).params).toMatchObject({ size: [1, 2, 3] });
    const { head, type, before } = amendmentSchema.parse(await model.amendment(2));
    const [body] = (await patched(model, head, before)).bodies.values();
    expect([type, factsOf(body).volume]).toEqual(['body.transform', expect.closeTo(6, 9)]);
    expect(await codeOf(model.amendment(3))).toBe('422 not-amendable');
    await expectVerified(model, 3);
  });

  it('shows the model to pick on where a reference is lost, and takes the new pick', async () => {
    const { model, main } = await pair();
    await main.run('body.box', BLOCK);
    await main.run('vertex.remove', near(3, 3, 10));
    const amend = { version: 1, params: { divisions: 4 } };
    const { head, failed } = await main.preview(AMEND, amend);
    expect(failed).toMatchObject([{ version: 2, code: 'reference-lost' }]);
    const [body] = (await patched(model, head, failed[0].before)).bodies.values();
    expect(factsOf(body).vertices).toBe(98);
    await main.rewrite(AMEND, { ...amend, repicks: [{ version: 2, params: near(2.5, 2.5, 10) }] });
    expect((await model.version()).bodies[0].vertices).toBe(97);
    await expectVerified(model, 3);
  });
});

it('a restore stores the number that a name stood for, and its retry outlives the name', async () => {
  const { model, main } = await pair();
  const { hash } = await main.run('body.box');
  await model.nameVersion({ name: 'plain' });
  await main.run('body.transform', { scale: 2 });
  expect(await main.preview(RESTORE, { version: 'plain' })).toMatchObject({
    hash,
    undone: [{ version: 2 }],
  });
  const request = { commandId: 'back', type: RESTORE, params: { version: 'plain' } } as const;
  const answer = await model.rewrite(request);
  expect(answer).toMatchObject({ version: 3, hash });
  await model.removeName('plain');
  expect(await model.rewrite(request)).toEqual(answer);
  expect(await codeOf(main.rewrite(RESTORE, { version: 'plain' }))).toBe('404 version-not-found');
  expect((await model.events({ after: 2 })).events[0].resolved).toEqual({ version: 1 });
  await expectVerified(model, 3);
});

it('a merge takes independent edits, and a conflict once a side is chosen', async () => {
  const { model, bobs, main } = await pair();
  await main.run('body.box', BLOCK);
  await bobs.createBranch({ name: 'idea' });
  await on(bobs, 'idea').run('edge.fillet', { ...near(5, 0, 10), rings: 3 });
  await on(bobs, 'idea').run('vertex.remove', near(5, 8, 0));
  await main.run('edge.fillet', { ...near(5, 0, 10), rings: 1 });
  await main.run('vertex.remove', near(5, 10, 5));
  expect(await main.preview(MERGE, { version: 'idea' })).toMatchObject({
    added: [{ version: 3 }],
    conflicts: [
      {
        id: 2,
        ours: [{ version: 4 }],
        theirs: [{ version: 2, author: { name: 'Bob' } }],
        body: 'b1.0',
        choice: null,
      },
    ],
  });
  expect(await codeOf(main.rewrite(MERGE, { version: 'idea' }))).toBe('409 merge-conflict');

  const merge = { version: 'idea', choices: [{ conflict: 2, side: 'theirs' }] };
  await main.rewrite(MERGE, merge, (await main.preview(MERGE, merge)).hash);
  const [[merged], [theirs]] = [
    (await model.version()).bodies,
    (await model.version('idea')).bodies,
  ];
  expect([merged.vertices, merged.volume]).toEqual([600, expect.closeTo(theirs.volume!, 9)]);
  expect((await model.events({ after: 5 })).events).toMatchObject([
    { parentVersion: 5, mergedVersion: 3 },
  ]);
  expect(await codeOf(main.rewrite(MERGE, merge))).toBe('422 nothing-to-merge');
  await expectVerified(model, 6);
});

describe('a slow rewrite', () => {
  /** Undoing version 3, or restoring version 2, has a large patch. */
  async function movedBox() {
    const { model, bobs, main } = await pair();
    await main.run('body.box', FINE_BOX);
    await main.run('body.box', { name: 'Small' });
    await main.run('body.transform', { body: 'Fine', translation: [1, 0, 0] });
    await model.createBranch({ name: 'idea' });
    const nudge = (branch: string) =>
      on(bobs, branch).run('body.transform', { body: 'Small', translation: [1, 0, 0] });
    return { model, bobs, main, nudge };
  }

  it('holds up no other body or branch, and is committed after them', async () => {
    const { model, bobs, main, nudge } = await movedBox();
    const stall = await stallLargePatches(server);
    const slow = main.rewrite(UNDO, { version: 3 });
    await stall.whenBlocking();
    await nudge('main');
    await on(bobs, 'idea').run('body.delete', { body: 'Fine' });
    await stall.release();
    expect((await slow).version).toBe(6);
    expect((await model.version()).bodies.map(({ bounds }) => bounds?.min[0])).toEqual([0, 1]);
    await expectVerified(model, 6);
  });

  it('that was overtaken makes the commands wait that would overtake it again, and no others', async () => {
    const { model, main, nudge } = await movedBox();
    const stall = await stallLargePatches(server);
    const slow = main.rewrite(RESTORE, { version: 2 });
    await stall.whenBlocking();
    await nudge('main');
    // It counts as slow only if it has taken a while.
    await query(server.databaseUrl, 'SELECT pg_sleep(0.3)');
    // This lock is next in line, so it stalls the second decision.
    const next = hold(server, 'LOCK TABLE blob_part IN EXCLUSIVE MODE');
    await stall.whenBlocking(2);
    await stall.release();
    const again = await next;
    await again.whenBlocking();

    const json = { commandId: 'late', type: 'body.transform', params: { body: 'Small', scale: 2 } };
    const request = { token: bob.token, json, headers: { prefer: 'respond-async' } };
    const late = (await send(server, `POST /models/${model.id}/operations`, request)).body;
    await expect.poll(async () => (await model.job(late.id)).stage, PATIENTLY).not.toBe('Waiting');
    expect((await nudge('idea')).version).toBe(5);
    await again.release();
    expect(await slow).toMatchObject({ version: 6, hash: (await model.version(2)).hash });
    await expect.poll(async () => (await model.job(late.id)).result?.version, PATIENTLY).toBe(7);
    await expectVerified(model, 7);
  });
});
