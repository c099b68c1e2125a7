import { randomUUID } from 'node:crypto';
import { CohedraClient } from '@cohedra/sdk';
import { describe, expect, it } from 'vitest';
import { query, type TestServer } from '../support/server';
import { newModel, problemOf, send, useServer } from './testing/requests';
import { connect } from './testing/sockets';

const PASSWORD = 'a long test password';

function signUp(server: TestServer, invitation?: string, email = `${randomUUID()}@example.test`) {
  const client = new CohedraClient({ url: server.url });
  const session = client.register({ name: 'Guest', email, password: PASSWORD, invitation });
  return session.then(() => client);
}

describe('with open sign-up', async () => {
  const server = await useServer();
  const login = (json: object, headers = {}) => send(server, 'POST /auth/login', { json, headers });

  it('registers, signs in whatever the case of the address, and signs out one session', async () => {
    const json = { name: 'Ada', email: 'Ada@Example.test', password: 'crème brûlée' };
    const first = await send(server, 'POST /auth/register', { json });
    const second = await login({
      email: 'ADA@example.test',
      password: json.password.normalize('NFD'),
    });
    expect([first.status, second.status]).toEqual([201, 200]);
    expect(second.body.account).toMatchObject({ name: 'Ada', email: 'ada@example.test' });
    expect((await send(server, 'POST /auth/register', { json })).body.code).toBe('email-taken');

    expect((await send(server, 'POST /auth/logout', first.body)).status).toBe(204);
    expect((await send(server, 'GET /auth/me', first.body)).status).toBe(401);
    expect((await send(server, 'GET /auth/me', second.body)).body).toEqual(second.body.account);
  });

  it('stores no password or token, and lets a session expire', async () => {
    const [ada, bob] = [await server.register('Ada'), await server.register('Bob')];
    const { token } = await (await newModel(ada)).invite({ role: 'viewer' });
    const tables = ['account', 'session', 'invitation'];
    const rows = await Promise.all(
      tables.map((table) => query(server.databaseUrl, `TABLE ${table}`)),
    );
    for (const secret of [ada.password, ada.token, token])
      expect(JSON.stringify(rows)).not.toContain(secret);
    const hashes = rows[0].map((row) => row.password_hash);
    expect(new Set(hashes).size).toBe(hashes.length);
    expect(hashes[0]).toMatch(/^scrypt\$32768\$8\$3\$/);

    const expire = 'UPDATE session SET expires_at = now() WHERE account_id = $1';
    await query(server.databaseUrl, expire, [bob.account.id]);
    expect((await problemOf(bob.client.me())).code).toBe('unauthenticated');
  });

  it('throttles failed sign-ins, even sent at once, by address and account', async () => {
    const { email, password } = await server.register('Target');
    const unknown = await login({ email: 'nobody@example.test', password });
    const answers = await Promise.all(
      Array.from({ length: 16 }, () => login({ email, password: 'x' })),
    );
    const failed = answers.filter(({ status }) => status === 401);
    expect(failed[0].body).toEqual(unknown.body);
    // Two are hashed at a time, so one more may have begun before the tenth failure.
    expect([10, 11]).toContain(failed.length);

    const blocked = await login({ email, password });
    expect(blocked.body.code).toBe('rate-limited');
    expect(Number(blocked.headers.get('retry-after'))).toBeGreaterThan(60);
    expect((await login({ email, password }, { 'x-forwarded-for': '192.0.2.7' })).status).toBe(200);
  });

  it('takes the cookie from its own pages only', async () => {
    const { email, password, token } = await server.register('Browser');
    const setCookie = (await login({ email, password })).headers.get('set-cookie')!;
    expect(setCookie).toMatch(/HttpOnly; SameSite=Lax/);
    const cookie = setCookie.split(';')[0];
    const create = async (headers: Record<string, string>) =>
      (await send(server, 'POST /models', { json: { name: 'Part' }, headers })).status;
    const origin = 'http://elsewhere.test';

    expect(await create({ cookie })).toBe(201);
    expect(await create({ cookie, origin: server.url })).toBe(201);
    expect(await create({ cookie, origin })).toBe(403);
    expect(await create({ cookie, origin: 'null' })).toBe(403);
    expect(await create({ cookie, 'sec-fetch-site': 'same-site' })).toBe(403);
    expect(await create({ authorization: `Bearer ${token}`, origin })).toBe(201);
    expect((await login({ email, password }, { origin })).body.code).toBe('cross-origin');

    const own = await connect(server, { headers: { cookie, origin: server.url } });
    expect(own.socket.connected).toBe(true);
    const foreign = connect(server, { headers: { cookie, origin } });
    await expect(foreign).rejects.toMatchObject({ code: 'cross-origin' });
  });

  it('lets an invitation serve one person, once', async () => {
    const owner = await server.register('Owner');
    const model = await newModel(owner);
    const { token } = await model.invite({ role: 'viewer' });
    expect((await owner.client.acceptInvitation(token)).role).toBe('owner');

    const guests = [await signUp(server), await signUp(server)];
    const outcomes = await Promise.allSettled(guests.map((one) => one.acceptInvitation(token)));
    expect(outcomes.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
    const guest = guests[outcomes.findIndex(({ status }) => status === 'fulfilled')];
    expect(await guest.acceptInvitation(token)).toMatchObject({ id: model.id, role: 'viewer' });

    await model.removeMember((await guest.me()).id);
    expect((await problemOf(guest.acceptInvitation(token))).code).toBe('invitation-not-found');
    const late = await model.invite({ role: 'editor' });
    await query(server.databaseUrl, 'UPDATE invitation SET expires_at = now() - $1::interval', [
      '1s',
    ]);
    expect((await problemOf(guest.acceptInvitation(late.token))).code).toBe('invitation-not-found');
  });
});

describe('with sign-up by invitation', async () => {
  const server = await useServer({ COHEDRA_SIGNUP: 'invite' });

  it('admits the first person by the link in its log, and the others by theirs', async () => {
    const link = /\/invite#(\S+)/.exec(server.output)![1];
    for (const invitation of [undefined, 'made-up'])
      expect((await problemOf(signUp(server, invitation))).code).toBe('invitation-required');

    const first = await signUp(server, link, 'first@example.test');
    expect(await first.health()).toEqual({ status: 'ok', signup: 'invite' });
    expect((await problemOf(first.acceptInvitation(link))).code).toBe('invitation-without-model');
    expect((await problemOf(signUp(server, link))).code).toBe('invitation-required');

    const { id } = await first.createModel('Part');
    const { token } = await first.model(id).invite({ role: 'editor' });
    expect((await problemOf(signUp(server, token, 'first@example.test'))).code).toBe('email-taken');
    const outcomes = await Promise.allSettled([signUp(server, token), signUp(server, token)]);
    const admitted = outcomes.flatMap((one) => (one.status === 'fulfilled' ? [one.value] : []));
    expect(admitted).toHaveLength(1);
    expect(await admitted[0].acceptInvitation(token)).toMatchObject({ id, role: 'editor' });
    expect(await query(server.databaseUrl, 'SELECT FROM account')).toHaveLength(2);
  });
});
