import { beforeAll, expect, it } from 'vitest';
import { stallLargePatches } from './testing/locks';
import {
  FINE_BOX,
  newModel,
  type Person,
  problemOf,
  run,
  send,
  useServer,
} from './testing/requests';

const server = await useServer({ COHEDRA_JOB_MEGABYTES: '96' });
let ada: Person;

beforeAll(async () => {
  ada = await server.register('Ada');
});

it('a job that needs too much memory fails alone', async () => {
  const model = await newModel(ada);
  const problem = await problemOf(run(model, 'body.box', { divisions: 300 }));
  expect(problem).toMatchObject({ status: 422, code: 'memory-limit' });
  expect(problem.detail).toContain('96 MB');
  expect((await run(model, 'body.box')).version).toBe(1);
});

it("a model's queue is bounded, and holds up no other model", async () => {
  const [model, other] = [await newModel(ada), await newModel(ada)];
  await run(model, 'body.box', FINE_BOX);
  await stallLargePatches(server);
  const enqueue = (commandId: number) =>
    send(server, `POST /models/${model.id}/operations`, {
      token: ada.token,
      json: { commandId: String(commandId), type: 'body.transform', params: { scale: 2 } },
      headers: { prefer: 'respond-async' },
    });
  for (let i = 0; i < 1000; i++) expect((await enqueue(i)).status).toBe(202);
  expect((await enqueue(1000)).body).toMatchObject({ status: 429, code: 'too-many-commands' });
  expect((await enqueue(999)).status).toBe(202);
  expect((await run(other, 'body.box')).version).toBe(1);
  // It stops with all of them still waiting.
  expect(await server.stop()).toBe(0);
});
