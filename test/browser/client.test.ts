import { newCommandId } from '@cohedra/sdk';
import type { Browser } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect, it } from 'vitest';
import { describeBrowser, launchBrowser } from '../support/browser';
import { startTestServer, type TestServer } from '../support/server';
import { blockFile } from './testing/parts';
import { Person } from './testing/person';

const HOSTILE = '<img src=x onerror=alert(1)>';
const RED = [0xff, 0x3b, 0x3b];
const PATIENT = { timeout: 60_000, interval: 200 };

describeBrowser('the client', () => {
  let server: TestServer;
  let browser: Browser;
  let user: Person;
  let colleague: Awaited<ReturnType<TestServer['register']>>;

  /** Opens, as the user, a model of the colleague's that holds a block. */
  async function openShared(role: 'editor' | 'viewer', name = 'Shared') {
    const api = colleague.client.model((await colleague.client.createModel(name)).id);
    const run = (type: string, params) => api.run({ commandId: newCommandId(), type, params });
    await run('body.box', { name, size: [10, 10, 10], divisions: 10 });
    await api.setMember({ email: user.email, role });
    await user.page.goto(`${server.url}/models/${api.id}`);
    await user.seesVersion(1);
    return { api, run };
  }

  beforeAll(async () => {
    [server, browser] = await Promise.all([startTestServer(), launchBrowser()]);
    colleague = await server.register(HOSTILE);
    user = await (await Person.arrive(browser, server.url, 'User')).register();
  });

  afterEach(() => {
    expect(user.errors.splice(0)).toEqual([]);
  });

  afterAll(async () => {
    await Promise.all([server.stop(), browser.close()]);
  });

  it('is read-only for a viewer, and follows changes of role', async () => {
    const { api } = await openShared('viewer');
    await user.drop(await blockFile());
    await user.page.keyboard.press('Delete');
    for (const name of ['Import', 'Undo', 'Fillet', 'Apply'])
      expect(await user.button(name).count()).toBe(0);
    expect(await user.page.getByLabel('Description').isEditable()).toBe(false);

    await api.setMember({ email: user.email, role: 'editor' });
    await user.open('Duplicate');
    await user.apply();
    expect((await api.events()).events.map(({ type }) => type)).toEqual([
      'body.box',
      'body.duplicate',
    ]);

    await api.removeMember((await user.client.me()).id);
    await user.page.getByText('This model is not open').waitFor();
  });

  it('explains a refusal and highlights its cause', async () => {
    await openShared('editor');
    await user.look('Isometric');
    expect(await user.pixelsNear(RED)).toBe(0);
    await user.open('Fillet');
    // Nothing is sharp in the middle of a side.
    await user.click([5.5, 0, 5]);
    const previewed = await user.form.getByRole('alert').innerText();
    expect(previewed).toMatch(/sharp/);
    await expect.poll(() => user.pixelsNear(RED), PATIENT).toBeGreaterThan(20);

    await user.field('Preview').uncheck();
    await expect.poll(() => user.pixelsNear(RED), PATIENT).toBe(0);
    await user.button('Apply').click();
    expect(await user.form.getByRole('alert').innerText()).toBe(previewed);
    await expect.poll(() => user.pixelsNear(RED), PATIENT).toBeGreaterThan(20);
  });

  it('keeps the input of a command that conflicts, and names who was first', async () => {
    const { api, run } = await openShared('editor');
    await user.look('Isometric');
    await user.open('Remove vertices');
    await user.click([4, 0, 6]);
    await user.field('Tolerance').fill('0.125');
    const picked = await user.status('Selection').innerText();
    await run('vertex.remove', { at: [{ near: [4, 0, 6] }] });
    await user.seesVersion(2);

    await user.button('Apply').click();
    expect(await user.form.getByRole('alert').innerText()).toContain(
      `${HOSTILE}'s vertex.remove (version 2)`,
    );
    expect(await user.field('Tolerance').inputValue()).toBe('0.125');
    expect(await user.form.innerText()).toContain(picked);

    await user.click([7, 0, 3]);
    await user.page.keyboard.press('Enter');
    await user.seesVersion(3);
    expect((await api.events({ after: 2 })).events[0].params.tolerance).toBe(0.125);
  });

  it('shows hostile names as text', async () => {
    const { api } = await openShared('editor', HOSTILE);
    const live = colleague.client.open(api.id);
    await live.when(({ connection }) => connection === 'live');
    live.description.insert(0, HOSTILE);
    live.setPresence({
      cursor: [5, 5, 10],
      operation: HOSTILE,
      selection: { body: HOSTILE, elements: [HOSTILE] },
    });
    await user.page
      .getByLabel(`Cursor of ${HOSTILE}`)
      .getByText(`${HOSTILE} · ${HOSTILE}`)
      .waitFor();
    await expect
      .poll(() => user.page.getByLabel('Description').inputValue(), PATIENT)
      .toBe(HOSTILE);
    live.close();
    await user.button('Share').click();
    await user.page.getByLabel('Members').getByText(HOSTILE).waitFor();

    expect(await user.page.title()).toContain(HOSTILE);
    expect(await user.page.getByRole('listbox', { name: 'Bodies' }).innerText()).toBe(HOSTILE);
    expect(await user.page.locator('img[src=x]').count()).toBe(0);
  });

  it('imports several files, packs a glTF with its buffer, and says why one failed', async () => {
    await openShared('editor');
    const gltf = {
      asset: { version: '2.0' },
      scenes: [{ nodes: [0] }],
      nodes: [{ name: 'Sail', mesh: 0 }],
      meshes: [{ primitives: [{ attributes: { POSITION: 0 } }] }],
      accessors: [{ bufferView: 0, componentType: 5126, count: 3, type: 'VEC3' }],
      bufferViews: [{ buffer: 0, byteLength: 36 }],
      buffers: [{ uri: 'data/sail.bin', byteLength: 36 }],
    };
    await user.drop(
      { name: 'broken.obj', bytes: 'v 0 0 0\nf 1 2 3\n' },
      {
        name: 'sail.bin',
        bytes: new Uint8Array(Float32Array.of(0, 0, 0, 4, 0, 0, 0, 3, 0).buffer),
      },
      { name: 'sail.gltf', bytes: JSON.stringify(gltf) },
    );
    await user.seesVersion(2);
    expect(await user.page.getByRole('alert').innerText()).toMatch(
      /Could not import broken\.obj.*line 2/s,
    );
    expect((await user.api.version()).bodies[1]).toMatchObject({ name: 'Sail', area: 6 });
  });

  it('makes a model from a sample, renames it and deletes it', async () => {
    await user.page.goto(server.url);
    await user.button(/^Hipped house/).click();
    await user.page.getByRole('group', { name: 'Superstructures' }).getByText('Chimney').waitFor();
    await user.page.goBack();

    await user.button('Actions for Hipped house').click();
    await user.page.getByRole('menuitem', { name: 'Rename' }).click();
    await user.page.getByRole('textbox', { name: 'Name' }).fill('Villa');
    await user.button('Rename').click();
    await user.button('Actions for Villa').click();
    await user.page.getByRole('menuitem', { name: 'Delete' }).click();
    await user.button('Delete').click();
    await user.page.getByRole('link', { name: 'Villa' }).waitFor({ state: 'detached' });
    expect((await user.client.models()).filter(({ role }) => role === 'owner')).toEqual([]);
  });
});
