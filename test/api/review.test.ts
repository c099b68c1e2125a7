import { UNDO } from '@cohedra/history';
import {
  blameSchema,
  diffSchema,
  type EventsQuery,
  timelineEventOf,
  packOutline,
} from '@cohedra/protocol';
import type { ModelApi } from '@cohedra/sdk';
import { beforeAll, describe, expect, it } from 'vitest';
import { query } from '../support/server';
import {
  BLOCK,
  near,
  newModel,
  on,
  type Person,
  problemOf,
  run,
  send,
  useServer,
} from './testing/requests';

const server = await useServer();
let ada: Person;
let bob: Person;
/** Version n was made on the nth of January 2020. Nothing is added to it. */
let dated: ModelApi;

beforeAll(async () => {
  [ada, bob] = await Promise.all([server.register('Ada'), server.register('Bob')]);
  dated = await newModel(ada, { editor: bob });
  const bobs = bob.client.model(dated.id);
  await run(dated, 'body.box', BLOCK);
  await run(bobs, 'body.box', { name: 'Pin' });
  await bobs.createBranch({ name: 'idea' });
  await on(bobs, 'idea').run('body.transform', { body: 'Pin', translation: [0, 0, 3] });
  await run(bobs, 'vertex.remove', { body: 'Block', ...near(5, 2, 10) });
  await on(dated, 'idea').run('body.rename', { body: 'Pin', name: 'Peg' });
  await run(dated, 'edge.fillet', { body: 'Block', ...near(5, 0, 10), rings: 2 });
  await on(bobs).rewrite('history.amend', { version: 6, params: { rings: 3 } });
  await on(dated).rewrite(UNDO, { version: 2 });
  await query(
    server.databaseUrl,
    `UPDATE event SET created_at = '2019-12-31T12:00Z'::timestamptz + version * interval '24 hours' WHERE model_id = $1`,
    [dated.id],
  );
});

async function versionsOf(
  model: ModelApi,
  filter: Partial<EventsQuery>,
  betweenPages?: () => Promise<unknown>,
) {
  const versions: number[] = [];
  for (let cursor = {}; ; await betweenPages?.()) {
    const { events, next } = await model.events({ limit: 2, ...filter, ...cursor });
    versions.push(...events.map(({ version }) => version));
    if (next === null) return versions;
    cursor = filter.order === 'newest' ? { before: next } : { after: next };
  }
}

describe('the list of events', () => {
  it.each<[Partial<EventsQuery>, number[]]>([
    [{ author: 'Bob' }, [2, 3, 4, 7]],
    [{ type: 'body.box' }, [1, 2]],
    [{ branch: 'idea' }, [3, 5]],
    [{ body: 'Block' }, [1, 4, 6, 7]],
    [{ body: 'b2.0' }, [2, 3, 5, 8]],
    [{ body: 'Peg' }, [2, 3, 5, 8]],
    [{ since: '2020-01-03', until: '2020-01-06' }, [3, 4, 5]],
    [{ since: '2020-01-03T14:00:00+02:00', until: '2020-01-05T12:00:00Z' }, [3, 4]],
    [{ after: 2, before: 6 }, [3, 4, 5]],
    [{ author: 'Bob', branch: 'main', body: 'Block', since: '2020-01-05' }, [7]],
    [{ since: '2030-01-01' }, []],
    [{ until: '2019-01-01' }, []],
    [{ author: 'Nobody\0' }, []],
    [{ body: 'Nothing\0' }, []],
    [{ type: "'\0", branch: '\0' }, []],
  ])('filters by %j, in pages either way', async (filter, versions) => {
    expect(await versionsOf(dated, filter)).toEqual(versions);
    expect(await versionsOf(dated, { ...filter, order: 'newest' })).toEqual(versions.toReversed());
  });

  it('finds an author by id, and a body by name after the summaries are lost', async () => {
    expect(await versionsOf(dated, { author: ada.account.id })).toEqual([1, 5, 6, 8]);
    await query(server.databaseUrl, 'DELETE FROM branch_body WHERE model_id = $1', [dated.id]);
    expect(await versionsOf(dated, { body: 'Peg' })).toEqual([2, 3, 5, 8]);
    expect((await problemOf(dated.events({ since: 'yesterday' }))).code).toBe('invalid-request');
  });

  it('repeats and skips nothing while events are appended', async () => {
    const model = await newModel(ada);
    const append = () => run(model, 'body.box');
    for (let i = 0; i < 5; i++) await append();
    expect(await versionsOf(model, { order: 'newest' }, append)).toEqual([5, 4, 3, 2, 1]);
    expect(await versionsOf(model, { after: 2 }, append)).toEqual([3, 4, 5, 6, 7, 8, 9, 10]);
  });

  it('has times that never run backwards, even if the clock does', async () => {
    const model = await newModel(ada);
    const ahead = '2999-01-01T00:00:00.000Z';
    await query(server.databaseUrl, 'UPDATE model SET updated_at = $2 WHERE id = $1', [
      model.id,
      ahead,
    ]);
    await run(model, 'body.box');
    expect((await model.events()).events[0].createdAt).toBe(ahead);
  });

  it('has an outline', async () => {
    const { events } = await dated.events({ after: 2 });
    expect(await dated.outline(2)).toEqual(packOutline(2, events.map(timelineEventOf)));
    expect(events).toHaveLength(6);
    expect((await dated.outline(0x7fff_ffff)).rows).toEqual([]);
  });
});

it.each([
  ['main', '2020-01-06T11:59:59.999Z', 4],
  ['main', '2020-01-06T12:00:00Z', 6],
  ['idea', '2020-01-05', 3],
  ['idea', '2020-01-03', 2],
  ['idea', '2030-01-01', 5],
  [4, '2030-01-01', 4],
  ['head', '2019-01-01', 0],
])('the version of %s at %s is %i', async (reference, at, version) => {
  expect(await dated.version(reference, { at })).toEqual(await dated.version(version));
});

describe('a diff', () => {
  it('is from the parent by default, with its lists cut at the limit', async () => {
    const { from, bodies } = diffSchema.parse(await dated.diff(4, { limit: 1 }));
    expect([from, bodies.length, bodies[0].largestDistance]).toEqual([2, 1, expect.closeTo(0, 9)]);
    const { vertex, face } = bodies[0].elements;
    expect(vertex.removed).toEqual({ count: 1, ids: [expect.stringMatching(/^v1\./)] });
    expect([face.removed.count - face.added.count, face.added.ids]).toEqual([2, ['f4.0']]);
    expect(await dated.diff(0)).toEqual({ from: 0, to: 0, bodies: [] });
  });

  it('compares any two versions, also of different branches', async () => {
    expect((await dated.diff('idea', { from: '2' })).bodies).toMatchObject([
      {
        ...{ id: 'b2.0', name: 'Peg', formerName: 'Pin', status: 'changed' },
        ...{ largestDistance: 3, volumeChange: 0, elements: { vertex: { moved: { count: 8 } } } },
      },
    ]);
    const [block, peg] = diffSchema.parse(await dated.diff('main', { from: 'idea' })).bodies;
    expect(block.volumeChange).toBeCloseTo((await dated.version()).bodies[0].volume! - 1000, 9);
    expect(peg).toMatchObject({
      status: 'removed',
      areaChange: -6,
      volumeChange: -1,
      largestDistance: null,
    });
    expect((await problemOf(dated.diff(1, { from: 'nowhere' }))).code).toBe('version-not-found');
  });
});

describe('blame', () => {
  it('names the operations and people behind a face', async () => {
    const { operations } = blameSchema.parse(
      await dated.blame('head', { body: 'Block', element: 'f4.0' }),
    );
    expect(operations).toMatchObject([
      { version: 1, part: 'ancestor', author: { name: 'Ada' }, amendedBy: null },
      { version: 4, part: 'made', author: { name: 'Bob' }, createdAt: '2020-01-04T12:00:00.000Z' },
      { version: 6, part: 'changed', amendedBy: { version: 7, author: { name: 'Bob' } } },
    ]);
    const elsewhere = dated.blame('idea', { body: 'Block', element: 'f4.0' });
    expect((await problemOf(elsewhere)).code).toBe('element-not-found');
  });

  it('covers every face of a body', async () => {
    const { operations, faces } = blameSchema.parse(await dated.blame(4, { body: 'b1.0' }));
    expect(operations.map(({ version }) => version)).toEqual([1, 4]);
    expect(faces!.reduce((sum, [, count]) => sum + count, 0)).toBe(1198);
    expect(faces!.at(-1)).toEqual(['f4.0', expect.any(Number), 4]);
  });
});

describe('an ETag', () => {
  it.each(['', '/export', '/diff', '/replay', '/blame?body=Box'])(
    'of versions/head%s holds until the head moves',
    async (rest) => {
      const model = await newModel(ada);
      const get = (version: string, tag = '', { token } = ada) =>
        send(server, `GET /models/${model.id}/versions/${version}${rest}`, {
          token,
          headers: { 'if-none-match': tag },
        });
      await run(model, 'body.box');
      const { headers } = await get('head');
      const tag = headers.get('etag')!;
      expect(headers.get('cache-control')).toBe('private, no-cache');
      const held = await get('head', `"other", W/${tag}`);
      expect([held.status, held.body, held.headers.get('etag')]).toEqual([304, '', tag]);
      expect((await get('head', tag, bob)).status).toBe(404);

      // This changes no hash, but it is another version.
      await run(model, 'body.transform');
      expect([(await get('head', tag)).status, (await get('1', tag)).status]).toEqual([200, 304]);
    },
  );

  it('differs by format, and no refusal has one', async () => {
    const tagOf = async (search: string) =>
      (await send(server, `GET /models/${dated.id}/versions/2/export?${search}`, ada)).headers.get(
        'etag',
      );
    const tags = await Promise.all(
      ['format=obj', 'format=stl', 'body=Pin', 'body=None'].map(tagOf),
    );
    expect([new Set(tags).size, tags[3]]).toEqual([4, null]);
  });
});
