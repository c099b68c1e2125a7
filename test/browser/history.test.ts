// Two people change the history of one house. Each step builds on the last.
import { readFileSync } from 'node:fs';
import { newCommandId } from '@cohedra/sdk';
import type { Browser } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect, it } from 'vitest';
import { describeBrowser, launchBrowser } from '../support/browser';
import { startTestServer, type TestServer } from '../support/server';
import { Person } from './testing/person';

const DORMER = { kind: 'dormer', center: [7, 2], width: 2, depth: 2, heights: [1, 2] };
const CHIMNEY = { kind: 'chimney', center: [1.5, 1.5], width: 1, depth: 1, heights: [7.5] };
/** The volumes of the bare house, and of the chimney for each unit of its width. */
const [HOUSE, CHIMNEY_PER_WIDTH] = [400, 3];
const API = '**/api/v1/**';
const PATIENT = { timeout: 60_000, interval: 200 };

describeBrowser('the history', () => {
  let server: TestServer;
  let browser: Browser;
  let owner: Person;
  let guest: Person;

  const run = (person: Person, type: string, params, branch?: string) =>
    person.api.run({ commandId: newCommandId(), type, params, branch });
  const volumeAt = async (version: number) => (await owner.api.version(version)).bodies[0].volume;
  const eventAt = async (version: number) =>
    (await owner.api.events({ after: version - 1, limit: 1 })).events[0];

  async function bothSee(version: number) {
    for (const person of [owner, guest]) await person.seesVersion(version);
    expect(await guest.shownHash()).toBe((await owner.api.version(version)).hash);
  }

  beforeAll(async () => {
    [server, browser] = await Promise.all([startTestServer(), launchBrowser()]);
    [owner, guest] = await Promise.all(
      ['Owner', 'Guest'].map(async (name) =>
        (await Person.arrive(browser, server.url, name)).register(),
      ),
    );
    const { id } = await owner.client.createModel('House');
    await owner.client.model(id).setMember({ email: guest.email, role: 'editor' });
    for (const { page } of [owner, guest]) await page.goto(`${server.url}/models/${id}`);
    await run(owner, 'body.house', { roof: 'gabled', slope: 1 });
    await run(guest, 'superstructure.insert', DORMER);
    await run(guest, 'superstructure.insert', CHIMNEY);
    await run(owner, 'superstructure.change', { at: [{ id: 's2.0' }], depth: 2.5 });
    await bothSee(4);
  });

  afterEach(() => {
    expect([...owner.errors.splice(0), ...guest.errors.splice(0)]).toEqual([]);
  });

  afterAll(async () => {
    await Promise.all([server.stop(), browser.close()]);
  });

  it('amends an operation, and carries the later work over it', async () => {
    await owner.actOn(2, 'Amend…');
    expect(await owner.field('Width').inputValue()).toBe('2');
    expect(await owner.button('Continue').isDisabled()).toBe(true);
    await owner.field('Width').fill('3');
    expect(await owner.preview()).toContain('3 × 2 dormer');
    await owner.button('Continue').click();
    expect(await owner.dryRun.getByLabel('Run again').innerText()).toMatch(/Owner\s+version 4/);
    await owner.commit('Amend');

    await bothSee(5);
    expect((await eventAt(5)).params).toEqual({ version: 2, params: { width: 3 } });
    await guest.page.getByRole('group', { name: 'Superstructures' }).getByText('3 × 2.5').waitFor();
    expect(await guest.event(2).innerText()).toContain('Amended');
  });

  it("undoes a colleague's old event, with the work that would fail", async () => {
    await owner.actOn(2, 'Undo…');
    expect(await owner.dryRun.getByLabel('Would fail').innerText()).toMatch(
      /Owner\s+version 4.*nothing in the place of its s2\.0/s,
    );
    const undo = owner.dryRun.getByRole('button', { name: 'Undo', exact: true });
    expect(await undo.isDisabled()).toBe(true);

    await run(guest, 'body.rename', { body: 'b1.0', name: 'Cottage' });
    await owner.dryRun.getByText('The branch has moved on').waitFor();
    await owner.dryRun.getByLabel('Undo the failing work too').check();
    await owner.commit('Undo');
    await bothSee(7);
    expect(await volumeAt(7)).toBeCloseTo(HOUSE + CHIMNEY_PER_WIDTH, 9);
    expect(await guest.history.filter({ hasText: 'Undone' }).count()).toBe(2);

    await guest.actOn(2, 'Redo…');
    await guest.commit('Redo');
    await bothSee(8);
    expect((await eventAt(8)).hash).toBe((await eventAt(6)).hash);
  });

  it('opens the dry run when Ctrl+Z would break later work, and picks again there', async () => {
    await run(guest, 'superstructure.insert', { ...CHIMNEY, center: [5, 6.5] });
    await run(owner, 'superstructure.change', { at: [{ id: 's9.0' }], width: 2 });
    await bothSee(10);
    await guest.look('Top');
    await guest.page.keyboard.press('Control+z');
    await guest.button('Pick again').click();
    await guest.form.getByText('Pick again.').waitFor();
    await guest.click([1.5, 1.5, 7.5]);
    await guest.button('Continue').click();
    await guest.dryRun.getByText('Picked again').waitFor();
    await guest.commit('Undo');

    await bothSee(11);
    expect((await eventAt(11)).params.repicks).toEqual([
      { version: 10, params: { at: [{ id: 's3.0' }] } },
    ]);
    expect(await volumeAt(11)).toBeCloseTo((await volumeAt(8))! + CHIMNEY_PER_WIDTH, 9);
  });

  it('branches, and merges with a conflict', async () => {
    await guest.actOn(11, 'Branch from here…');
    await guest.page.keyboard.type('Wide chimney');
    await guest.button('Create branch').click();
    await guest.button('Branch: Wide chimney').waitFor();
    const chimney = { at: [{ id: 's3.0' }] };
    await run(guest, 'superstructure.change', { ...chimney, width: 2.5 }, 'Wide chimney');
    await run(guest, 'body.rename', { body: 'b1.0', name: 'Villa' }, 'Wide chimney');
    await run(owner, 'superstructure.change', { ...chimney, width: 1 });
    await Promise.all([guest.seesVersion(13), owner.seesVersion(14)]);

    await owner.button('Branch: main').click();
    await owner.page.getByRole('menuitem', { name: 'Merge a branch…' }).click();
    const conflict = owner.dryRun.getByLabel('Conflict 1');
    expect(await conflict.innerText()).toMatch(
      /Width 1\s+Owner\s+version 14.*Width 2\.5\s+Guest\s+version 12/s,
    );
    expect(await owner.dryRun.getByLabel('Comes in').innerText()).toContain('Villa');
    expect(await owner.button('Merge').isDisabled()).toBe(true);
    const [amber, green] = [
      [0xf0, 0xb5, 0x52],
      [0x5c, 0x9e, 0x88],
    ];
    await expect.poll(() => owner.pixelsNear(amber), PATIENT).toBeGreaterThan(100);
    expect(await owner.pixelsNear(green, 20)).toBeLessThan(100);
    await conflict.getByRole('button', { name: 'Theirs' }).click();
    await expect.poll(() => owner.pixelsNear(green, 20), PATIENT).toBeGreaterThan(1000);
    await owner.commit('Merge');

    await owner.seesVersion(15);
    expect((await owner.api.version(15)).bodies[0].name).toBe('Villa');
    expect(await volumeAt(15)).toBeCloseTo((await volumeAt(13))!, 9);
  });

  it('names and filters versions, and steps along the line of a branch', async () => {
    await owner.actOn(11, 'Name this version…');
    await owner.page.keyboard.type('Approved');
    await owner.button('Save name').click();
    await guest.event(11).getByText('Approved').waitFor();

    await owner.button('Filter the history').click();
    await owner.page.getByLabel('Filter by author').selectOption('Guest');
    await owner.page.getByLabel('Filter by type').selectOption('Rename');
    await owner.page.getByText('2 of 15 events').waitFor();
    await owner.button('Filter the history').click();

    await owner.event(14).click();
    await owner.page.keyboard.press('[');
    await owner.seesVersion(11);
    await owner.page.keyboard.press(']');
    await owner.seesVersion(14);
    await owner.page.keyboard.press('End');
  });

  it('opens the link to a version after signing in, and gives a viewer only what reads', async () => {
    await guest.event(12).click();
    await guest.page.waitForURL(/version=12/);
    const viewer = await server.register('Viewer');
    await owner.api.setMember({ email: viewer.email, role: 'viewer' });
    const visitor = await Person.arrive(browser, guest.page.url(), 'Viewer');
    await visitor.signIn(viewer);
    await visitor.seesVersion(12);
    await visitor.button('Branch: Wide chimney').waitFor();
    await visitor.button('More actions').click();
    await visitor.page.getByRole('menuitem', { name: 'Copy link' }).waitFor();
    expect(await visitor.page.getByRole('menuitem').allInnerTexts()).toEqual([
      'Compare with the version before',
      'Compare with the latest',
      'Copy link',
    ]);
    await visitor.page.context().close();
  });

  it('keeps commands made without a connection through a reload, and sends them once', async () => {
    const waiting = owner.page
      .getByRole('list', { name: 'Waiting commands' })
      .getByRole('listitem');
    await owner.page.route(API, (route) => route.abort());
    for (const operation of ['Cylinder', 'Box', 'Rename']) {
      await owner.open(operation);
      if (operation === 'Rename') await owner.field('Name').fill('Manor');
      await owner.apply();
    }
    await waiting.first().getByRole('button', { name: 'Discard' }).click();
    await expect.poll(() => waiting.count(), PATIENT).toBe(2);
    await run(guest, 'body.delete', { body: 'b1.0' });

    await owner.page.reload();
    await owner.page.getByText('The server does not answer').waitFor();
    await owner.page.unroute(API);
    const refused = owner.page.getByLabel('Refused command');
    expect(await refused.innerText()).toMatch(/Rename was refused.*Guest/s);
    await refused.getByRole('button', { name: 'Reopen' }).click();
    expect(await owner.field('Name').inputValue()).toBe('Manor');

    await owner.page.reload();
    await owner.seesVersion(17);
    expect(await waiting.count()).toBe(0);
    const { events } = await owner.api.events({ after: 15 });
    expect(events.map(({ type }) => type)).toEqual(['body.delete', 'body.box']);
  });

  it('restores a version, and takes the whole history to a new model', async () => {
    await owner.actOn(15, 'Restore this version…');
    await owner.commit('Restore');
    await owner.seesVersion(18);
    const { hash } = await eventAt(15);
    expect(await owner.shownHash()).toBe(hash);

    await owner.button('Export').click();
    await owner.page.getByLabel('Format').selectOption('cohedra');
    const [download] = await Promise.all([
      owner.page.waitForEvent('download'),
      owner.button('Download').click(),
    ]);
    await guest.page.getByRole('link', { name: 'Models' }).click();
    await guest.button('New model').waitFor();
    await guest.drop({
      name: download.suggestedFilename(),
      bytes: readFileSync(await download.path()),
    });
    await guest.seesVersion(18);
    expect(guest.modelId).not.toBe(owner.modelId);
    expect(await guest.shownHash()).toBe(hash);
  });
});
