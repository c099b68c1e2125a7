import { once } from 'node:events';
import { type IncomingMessage, request } from 'node:http';
import { json as readJson } from 'node:stream/consumers';
import { OPERATIONS } from '@cohedra/geometry';
import { LIMITS } from '@cohedra/protocol';
import { CohedraClient } from '@cohedra/sdk';
import { beforeAll, describe, expect, it } from 'vitest';
import { z } from 'zod';
import {
  expectVerified,
  newModel,
  type Person,
  problemOf,
  run,
  send,
  TETRAHEDRON,
  useServer,
} from './testing/requests';

const server = await useServer();
let ada: Person;

beforeAll(async () => {
  ada = await server.register('Ada');
});

describe('a request', () => {
  it.each([
    ['{"commandId": ', 400, 'malformed-json'],
    [new Uint8Array([0x22, 0xff, 0x22]), 400, 'malformed-json'],
    ['null', 400, 'invalid-request'],
    ['', 400, 'invalid-request'],
    [`{"type": "body.box", "commandId": "${'x'.repeat(129)}"}`, 400, 'invalid-request'],
    ['{"type": "body.box", "commandId": "a", "baseVersion": 1e10}', 400, 'invalid-request'],
    ['{"type": "body.box", "commandId": "a", "params": []}', 400, 'invalid-request'],
    [`{"params": ${'['.repeat(100_000)}`, 400, 'json-too-deep'],
    [`"${'x'.repeat(LIMITS.jsonBytes)}"`, 413, 'too-large'],
    [`{"type": "\\"${'['.repeat(50)}", "commandId": "a"}`, 422, 'unknown-operation'],
    [
      '{"type":"body.box","commandId":"a","params":{"size":[1e999,1,1]}}',
      422,
      'invalid-parameters',
    ],
  ])('with bad body %# gets its problem', async (body, status, code) => {
    const route = `POST /models/${(await newModel(ada)).id}/operations`;
    expect((await send(server, route, { ...ada, body })).body).toMatchObject({ status, code });
  });

  it('with a bad address or query gets a problem', async () => {
    const { id } = await newModel(ada);
    const answers = await Promise.all(
      [
        'GET /nothing',
        'PUT /models',
        'GET /models/%E0%A4%A',
        `GET /models/${id}/events?after=-1`,
        `GET /models/${id}/events?limit=many`,
        `POST /models/${id}/files`,
      ].map((route) => send(server, route, ada)),
    );
    expect(answers.map(({ status }) => status)).toEqual([404, 404, 400, 400, 400, 400]);
  });

  async function open(path: string, headers: object) {
    const { id } = await newModel(ada);
    return request(`${server.url}/api/v1/models/${id}/${path}`, {
      method: 'POST',
      headers: { authorization: `Bearer ${ada.token}`, ...headers },
    });
  }

  it.each([{}, { expect: '100-continue' }])(
    'with too large a file is refused before any of it is sent (%o)',
    async (headers) => {
      const length = { 'content-length': LIMITS.fileBytes + 1 };
      const upload = await open('files?name=huge.stl', { ...length, ...headers });
      upload.on('continue', () => expect.fail('It was asked for')).flushHeaders();
      const [response] = (await once(upload, 'response')) as [IncomingMessage];
      expect(await readJson(response)).toMatchObject({ status: 413, code: 'too-large' });
      upload.destroy();
    },
  );

  it('that does not state its length is refused once it passes the limit', async () => {
    const sender = await open('operations', { 'transfer-encoding': 'chunked' });
    sender.write(' '.repeat(LIMITS.jsonBytes + 1));
    const [response] = (await once(sender, 'response')) as [IncomingMessage];
    expect(await readJson(response)).toMatchObject({ status: 413 });
    sender.destroy();
  });
});

describe('any text', () => {
  const AWKWARD = [
    '\ud800',
    '\udc00',
    '\ufffd',
    '\\ud800',
    `'; DROP TABLE "event"; --\\`,
    '{a,"b"}',
    'NULL',
    '🏠',
  ];

  it('is a command id of its own, and comes back as sent', async () => {
    const model = await newModel(ada);
    const ids = [...AWKWARD, '\0', '\0'.repeat(128), ' ', '__proto__'];
    for (const commandId of [...ids, ...ids])
      await model.run({ commandId, type: 'body.box', params: {} });
    expect((await model.events()).events.map(({ commandId }) => commandId)).toEqual(ids);
  });

  it('is safe as a name or a parameter, and comes back as sent', async () => {
    const client = new CohedraClient({ url: server.url });
    const name = AWKWARD.join(' ');
    const credentials = { email: `\ud800'"\\@example.test`, password: '\0\ud800 password' };
    await client.register({ name, ...credentials });
    expect((await client.login(credentials)).account).toMatchObject({
      name,
      email: credentials.email,
    });
    const model = client.model((await client.createModel(name)).id);
    for (const text of AWKWARD) {
      await run(model, 'body.box', { name: text });
      await run(model, 'body.transform', { body: text, translation: [-0, 1, 0] });
    }
    await model.upload(TETRAHEDRON, { name: `\0"\r\n.obj` });

    expect(await model.get()).toMatchObject({ name, owner: { name } });
    expect((await model.version()).bodies.map((body) => body.name).slice(0, -1)).toEqual(AWKWARD);
    const { events } = await model.events();
    expect(events[0]).toMatchObject({ params: { name: AWKWARD[0] }, author: { name } });
    expect(events.at(-1)!.params.name).toBe(`\0"\r\n.obj`);
    expect((await problemOf(run(model, 'body.delete', { body: '\0' }))).detail).toContain('"\0"');
    await expectVerified(model, events.length);
  });
});

describe('the description of the API', () => {
  it('gives every operation with a JSON Schema of its parameters', async () => {
    const { operations } = (await send(server, 'GET /operations')).body;
    const listed = new Map<string, { params: never }>(operations.map((o: never) => [o['type'], o]));
    expect([...listed.keys()]).toEqual(OPERATIONS.map(({ type }) => type));
    const box = z.fromJSONSchema(listed.get('body.box')!.params);
    const accepted = [{ name: 'Plate' }, { divisions: 0 }].map((one) => box.safeParse(one).success);
    expect(accepted).toEqual([true, false]);
  });

  it('is OpenAPI with a schema for each command, path parameter and answer', async () => {
    const document = (await send(server, 'GET /openapi.json')).body;
    const { schemas } = document.components;
    for (const [, name] of JSON.stringify(document).matchAll(/"\$ref":"([^"]*)"/g))
      expect(Object.keys(schemas).map((key) => `#/components/schemas/${key}`)).toContain(name);
    for (const { type, params } of OPERATIONS.filter(({ readsFile }) => !readsFile)) {
      expect(schemas.Command.oneOf).toContainEqual({ $ref: `#/components/schemas/${type}` });
      expect(Object.keys(schemas[type].properties.params.properties)).toEqual(
        Object.keys(params.shape),
      );
    }
    for (const path of Object.keys(document.paths)) {
      for (const method of Object.keys(document.paths[path])) {
        const { parameters, responses } = document.paths[path][method];
        const inPath = parameters.flatMap((p: never) =>
          p['in'] === 'path' ? `{${p['name']}}` : [],
        );
        expect(inPath).toEqual(path.match(/\{\w+\}/g) ?? []);
        expect(responses['204'] ?? (responses['200'] ?? responses['201']).content).toBeDefined();
      }
    }
  });

  it('is true of the answers that it describes', async () => {
    const { paths } = (await send(server, 'GET /openapi.json')).body;
    const model = await newModel(ada);
    await run(model, 'body.box');
    const version = '/models/{modelId}/versions/{version}';
    const routes = ['/health', '/auth/me', '/operations', '/models', version, `${version}/replay`];
    for (const route of [...routes, '/models/{modelId}/events', '/models/{modelId}/members']) {
      const { schema } = paths[`/api/v1${route}`].get.responses['200'].content['application/json'];
      const path = route.replace('{modelId}', model.id).replace('{version}', '1');
      const { body } = await send(server, `GET ${path}`, ada);
      expect(z.fromJSONSchema(schema).safeParse(body).error, route).toBeUndefined();
    }
  });

  it('has a page that loads nothing from elsewhere', async () => {
    const url = `${server.url}/api/docs`;
    const page = await fetch(url);
    const policy = page.headers.get('content-security-policy');
    expect(policy).toContain("default-src 'self'");
    expect(policy).not.toContain('upgrade-insecure-requests');
    const links = [...(await page.text()).matchAll(/(?:src|href)="([^"]+)"/g)];
    expect(links.length).toBeGreaterThan(3);
    for (const [, link] of links) {
      const address = new URL(link, url);
      expect(address.origin).toBe(server.url);
      expect((await fetch(address, { method: 'HEAD' })).status).toBe(200);
    }
  });
});

it('an unknown address outside the API also gets a problem', async () => {
  for (const path of ['/api/v2/models', '/missing.png', '/assets/missing.js']) {
    const response = await fetch(server.url + path);
    expect(await response.json()).toMatchObject({ status: 404, code: 'not-found' });
  }
});

it('/health also answers at the root', async () => {
  expect(await (await fetch(`${server.url}/health`)).json()).toMatchObject({ status: 'ok' });
});
