import { randomUUID } from 'node:crypto';
import type { JsonObject } from '@cohedra/geometry';
import { previewSchema, type Problem, problemSchema, type RewriteSpec } from '@cohedra/protocol';
import { ApiError, CohedraClient, type ModelApi } from '@cohedra/sdk';
import { afterAll, beforeAll, expect } from 'vitest';
import { createDatabase, TestServer } from '../../support/server';

export type Person = Awaited<ReturnType<TestServer['register']>>;

/** One server for the tests of a file or a `describe`. It must end cleanly, having logged no defect. */
export async function useServer(settings: Record<string, string> = {}, databaseUrl?: string) {
  const server = new TestServer(databaseUrl ?? (await createDatabase()), settings);
  beforeAll(async () => void (await server.start()));
  afterAll(async () => {
    expect(await server.stop()).toBe(0);
    expect(server.output).not.toMatch(/error/i);
  });
  return server;
}

interface Request {
  token?: string;
  json?: unknown;
  body?: string | Uint8Array;
  headers?: Record<string, string>;
}

/** @param route such as `GET /models`. Any error answer is checked to be a problem document. */
export async function send(server: TestServer, route: string, request: Request = {}) {
  const [method, path] = route.split(' ');
  const { token, json, body = JSON.stringify(json), headers } = request;
  const response = await fetch(`${server.url}/api/v1${path}`, {
    method,
    body: body as BodyInit,
    headers: { ...(token && { authorization: `Bearer ${token}` }), ...headers },
  });
  const text = await response.text();
  const type = response.headers.get('content-type') ?? '';
  const answer = /^application\/(problem\+)?json/.test(type) ? JSON.parse(text) : text;
  if (response.status >= 400) {
    expect(type).toContain('application/problem+json');
    expect(problemSchema.parse(answer).status).toBe(response.status);
  }
  return { status: response.status, headers: response.headers, body: answer };
}

export async function problemOf(request: Promise<unknown>): Promise<Problem> {
  try {
    await request;
  } catch (error) {
    if (error instanceof ApiError) return error.problem;
    throw error;
  }
  throw new Error('The request succeeded');
}

export function run(model: ModelApi, type: string, params: JsonObject = {}, baseVersion?: number) {
  return model.run({ commandId: randomUUID(), type, params, baseVersion });
}

/** Commands and previews on one branch. */
export function on(model: ModelApi, branch = 'main') {
  const spec = (type: RewriteSpec['type'], params: object) => ({ type, params }) as RewriteSpec;
  return {
    run: (type: string, params: JsonObject = {}) =>
      model.run({ commandId: randomUUID(), branch, type, params }),
    preview: async (type: RewriteSpec['type'], params: object) =>
      previewSchema.parse(await model.preview({ ...spec(type, params), branch })),
    rewrite: (type: RewriteSpec['type'], params: object, expectedHash?: string) =>
      model.rewrite({ ...spec(type, params), commandId: randomUUID(), branch, expectedHash }),
  };
}

export const near = (...point: number[]) => ({ at: [{ near: point }] });

/** A cube of side 10 with a vertex at every whole coordinate. */
export const BLOCK = { name: 'Block', size: [10, 10, 10], divisions: 10 };

/** The owner's handle on a new model, shared as the roles say. */
export async function newModel(owner: Person, roles: { editor?: Person; viewer?: Person } = {}) {
  const model = owner.client.model((await owner.client.createModel('Bracket')).id);
  for (const role of ['editor', 'viewer'] as const) {
    if (roles[role]) await model.setMember({ email: roles[role].email, role });
  }
  return model;
}

/** The same person and model, through another server process. */
export function through(server: TestServer, { token }: Person, { id }: ModelApi) {
  return new CohedraClient({ url: server.url, token }).model(id);
}

export async function expectVerified(model: ModelApi, events: number) {
  expect(await model.verify()).toEqual({ events, mismatches: [], otherRevisions: [] });
}

/** Long enough for a crowded machine. Nothing is measured by it. */
export const PATIENTLY = { timeout: 60_000, interval: 20 };

export const TETRAHEDRON = new TextEncoder().encode(
  'o Tetrahedron\nv 0 0 0\nv 3 0 0\nv 0 2 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 1 4 3\n',
);

/** A box whose patches are too large for the event row. */
export const FINE_BOX = { name: 'Fine', divisions: 24, size: [1.1, 1.2, 1.3] };
