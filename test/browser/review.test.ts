// Two people review a house through the user interface. Each step builds on the last.
import { randomUUID } from 'node:crypto';
import type { JsonObject, Vec3 } from '@cohedra/geometry';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { Lens } from '../../apps/client/src/viewport/view';
import { describeBrowser, launchBrowser } from '../support/browser';
import { startTestServer, type TestServer } from '../support/server';
import { Person } from './testing/person';

const SIZE = { width: 1000, height: 640 };
const PATIENT = { timeout: 60_000, interval: 200 };

/** The roof rises from z = 3 at y = 0 and y = 8 to a ridge at z = 7. */
const ON_ROOF: Vec3 = [5, 1, 4];
const ON_MOVED_ROOF: Vec3 = [3, 2, 4];
const ON_CHIMNEY: Vec3 = [7.5, 6, 7.5];
const chimney = (x: number) => ({
  ...{ kind: 'chimney', center: [x, 6], width: 1, depth: 1 },
  ...{ heights: [7.5], checkSizes: false },
});

/** As they are shaded on a face that looks at the camera. */
const [GREEN, AMBER, VIOLET, FARTHEST] = [
  [60, 199, 136],
  [230, 156, 58],
  [194, 158, 225],
  [135, 41, 164],
];

describeBrowser('reviewing a model', () => {
  let server: TestServer;
  let browser: Browser;
  let owner: Person;
  let guest: Person;

  const tab = ({ page }: Person, name: string) => page.getByRole('tab', { name });
  const thread = ({ page }: Person) => page.getByRole('article', { name: 'Thread 1' });
  const banner = ({ page }: Person) => page.getByRole('status', { name: 'Following' });
  const follow = ({ page }: Person, { name }: Person) =>
    page.getByRole('list', { name: 'People here' }).getByRole('button', { name }).click();

  /** Waits until the marker's sharp corner is where a view shows the point. */
  async function expectPinAt(person: Person, point: Vec3, { view }: Lens) {
    const gap = async () => {
      const canvas = (await person.page.getByRole('application').boundingBox())!;
      const { x, y, height } = (await person.button('Comment 1').boundingBox())!;
      const wanted = new Lens(view, canvas).project(point)!;
      return Math.hypot(canvas.x + wanted.x - x, canvas.y + wanted.y - y - height);
    };
    await expect.poll(gap, PATIENT).toBeLessThan(2);
  }

  async function run({ api }: Person, type: string, params: JsonObject) {
    const { version } = await api.version();
    await api.run({ commandId: randomUUID(), baseVersion: version, type, params });
  }

  async function setRole(role: 'editor' | 'viewer') {
    await owner.api.setMember({ email: guest.email, role });
  }

  beforeAll(async () => {
    [server, browser] = await Promise.all([startTestServer(), launchBrowser()]);
    owner = await (await Person.arrive(browser, server.url, 'Owner', SIZE)).register();
    guest = await (await Person.arrive(browser, server.url, 'Guest', SIZE)).register();
    const { id } = await owner.client.createModel('House');
    await owner.page.goto(`${server.url}/models/${id}`);
    await setRole('editor');
    await guest.page.goto(owner.page.url());
    await run(owner, 'body.house', { name: 'House' });
    await run(owner, 'superstructure.insert', chimney(2.5));
    await owner.api.nameVersion({ name: 'Surveyed' });
    await run(guest, 'superstructure.remove', { at: [{ id: 's2.0' }] });
    await run(guest, 'superstructure.insert', chimney(7.5));
    await setRole('viewer');
    await Promise.all([owner.seesVersion(4), guest.seesVersion(4)]);
  });

  afterAll(async () => {
    await Promise.all([server.stop(), browser.close()]);
  });

  it('compares the last change at first, with its figures and colours', async () => {
    const { page } = owner;
    await owner.look('Top');
    await tab(owner, 'Compare').click();
    const bodies = page.getByRole('list', { name: 'Bodies that differ' });
    await bodies.getByRole('row', { name: 'Superstructures 1 0 0' }).waitFor();
    // A square metre, 2.5 above the roof at its centre.
    expect(await bodies.locator('dd').first().innerText()).toBe('+2.5 (+0.625%)');
    await expect.poll(() => owner.pixelsNear(GREEN, 20), PATIENT).toBeGreaterThan(400);

    await owner.button('Swap the versions').click();
    await bodies.getByRole('row', { name: 'Superstructures 0 1 0' }).waitFor();
    expect(await bodies.locator('dd').first().innerText()).toMatch(/^−2\.5 /);
    await expect.poll(() => owner.pixelsNear(GREEN, 20), PATIENT).toBe(0);
  });

  it('measures material that was removed, and then material that was added', async () => {
    const key = owner.page.getByRole('region', { name: 'Comparison key' });
    const largest = () => key.locator('dd').allInnerTexts();
    await owner.button('Distance').click();
    // The chimney's outer top edge is 3 above a roof of 45 degrees; the roof is 0.5 from its sides.
    await expect.poll(largest, PATIENT).toEqual([expect.stringMatching(/^0\.(49\d?|5)$/), '2.12']);
    await owner.button('Swap the versions').click();
    await expect.poll(async () => (await largest())[0], PATIENT).toBe('2.12');
    await expect.poll(() => owner.pixelsNear(FARTHEST, 25), PATIENT).toBeGreaterThan(30);
  });

  it('overlays a named version, wipes between the two, and gives way to a form', async () => {
    const { page } = owner;
    await page.getByLabel('From version').fill('Unheard of');
    await page.getByText('There is no such version.').waitFor();
    await page.getByLabel('From version').fill('Surveyed');
    await page.getByRole('row', { name: 'Superstructures 1 1 0' }).waitFor();
    await owner.button('Overlay').click();
    await page.getByLabel('Opacity').fill('0.95');
    await expect.poll(() => owner.pixelsNear(AMBER), PATIENT).toBeGreaterThan(10_000);

    await owner.button('Slider').click();
    const divider = page.getByRole('slider', { name: 'Divider between the versions' });
    /** Whether the roof is other than plain around a chimney's place. */
    const chimneys = async () => {
      const shots: Buffer[] = [];
      for (const x of [2.5, 7.5, 5]) {
        const centre = await owner.pixelOf([x, 6, 7.5]);
        const clip = { x: centre.x - 3, y: centre.y - 3, width: 6, height: 6 };
        shots.push(await page.screenshot({ clip }));
      }
      return shots.slice(0, 2).map((shot) => !shot.equals(shots[2]));
    };
    await divider.press('End');
    await expect.poll(chimneys, PATIENT).toEqual([true, false]);
    await divider.press('Home');
    await expect.poll(chimneys, PATIENT).toEqual([false, true]);
    const { x, y, height } = (await divider.boundingBox())!;
    await owner.drag({ x: x + 12, y: y + height / 3 }, await owner.pixelOf([6, 4, 7]));
    await expect.poll(chimneys, PATIENT).toEqual([true, true]);

    await owner.open('Transform');
    await divider.waitFor({ state: 'detached' });
    await page.keyboard.press('Escape');
  });

  it('tells who made a superstructure, and colours by author and by operation', async () => {
    const { page } = owner;
    const legend = () =>
      page.getByRole('list', { name: 'Legend' }).getByRole('listitem').allInnerTexts();
    await tab(owner, 'Blame').click();
    await expect
      .poll(legend, PATIENT)
      .toEqual([expect.stringMatching(/^Owner/), expect.stringMatching(/^Guest\s+1$/)]);
    await expect.poll(() => owner.pixelsNear(VIOLET, 20), PATIENT).toBeGreaterThan(400);

    await owner.click(ON_CHIMNEY);
    const madeBy = page.getByRole('region', { name: 'Made by' });
    await madeBy.getByRole('button', { name: /chimney.*Guest.*Made it/ }).waitFor();
    await owner.click(ON_ROOF);
    await owner.button('By operation').click();
    await expect
      .poll(legend, PATIENT)
      .toEqual([expect.stringMatching(/^4/), expect.stringMatching(/^1/)]);
    await madeBy.getByRole('button', { name: /Owner.*Made it/ }).click();
    await owner.seesVersion(1);
    await expect.poll(legend, PATIENT).toEqual([expect.stringMatching(/^1/)]);
    await owner.button('Back to latest').click();
  });

  it("pins a viewer's comment, which follows its face through a colleague's transform", async () => {
    const text = 'Is <b>this</b> slope right?';
    const top = await guest.look('Top');
    await guest.page.keyboard.press('c');
    await guest.click(ON_ROOF);
    await guest.page.getByLabel('Write a comment').fill(text);
    await guest.page.keyboard.press('Enter');
    await expectPinAt(guest, ON_ROOF, top);

    await run(owner, 'body.transform', { translation: [-2, 1, 0] });
    await expectPinAt(guest, ON_MOVED_ROOF, top);

    await owner.look('Bottom');
    await owner.page.locator('.pin.behind').waitFor();
    await tab(owner, 'Comments 1').click();
    await thread(owner).getByText(text).click();
    await expectPinAt(owner, ON_MOVED_ROOF, top);
    await owner.page.locator('.pin.behind').waitFor({ state: 'detached' });
    await owner.button(/Open version 4/).click();
    await expectPinAt(owner, ON_ROOF, top);
    await owner.button('Back to latest').click();
  });

  it('keeps a reply that could not be posted, and the thread over a restart', async () => {
    const reply = thread(owner).getByRole('textbox', { name: 'Reply' });
    await server.stop();
    await reply.fill('It is as surveyed.');
    await reply.press('Enter');
    await thread(owner).getByRole('alert').waitFor();
    expect(await reply.inputValue()).toBe('It is as surveyed.');
    await server.start();
    await reply.press('Enter');

    await guest.page.reload();
    await guest.button('Comment 1').click();
    await thread(guest).getByText('It is as surveyed.').waitFor();
    // Only one's own comment has a menu.
    await guest.button('Comment actions').click();
    await guest.page.getByRole('menuitem', { name: 'Edit' }).click();
    await guest.page.getByLabel('Edit the comment').fill('Is the pitch right?');
    await guest.button('Save').click();
    await thread(owner).getByText('Is the pitch right?').waitFor();

    await owner.button('Comment actions').last().click();
    await owner.page.getByRole('menuitem', { name: 'Delete' }).click();
    await owner.button('Delete').last().click();
    await thread(guest).getByText('It is as surveyed.').waitFor({ state: 'detached' });

    await owner.button('Resolve').click();
    await guest.button('Comment 1').waitFor({ state: 'detached' });
    expect(await tab(guest, 'Comments').innerText()).toBe('Comments');
    await guest.page.getByLabel('Show 1 resolved').check();
    await guest.button('Reopen').click();
    await tab(owner, 'Comments 1').waitFor();
  });

  it("follows a colleague's camera, version and branch, without a loop, until one steers", async () => {
    await owner.api.createBranch({ name: 'Before the move', version: 4 });
    await follow(guest, owner);
    await banner(guest).getByText('Following Owner').waitFor();
    const isometric = await owner.look('Isometric');
    await expectPinAt(guest, ON_MOVED_ROOF, isometric);
    await owner.page.keyboard.press('[');
    await guest.seesVersion(4);
    await owner.page.keyboard.press('End');
    await guest.seesVersion(5);

    await follow(owner, guest);
    await banner(guest).getByText('who is following someone too').waitFor();
    for (const person of [owner, guest]) await expectPinAt(person, ON_MOVED_ROOF, isometric);

    const front = await guest.look('Front');
    await banner(guest).waitFor({ state: 'detached' });
    await expectPinAt(owner, ON_MOVED_ROOF, front);
    await owner.page.keyboard.press('Escape');
    await banner(owner).waitFor({ state: 'detached' });

    await follow(owner, guest);
    await guest.button('Branch: main').click();
    await guest.page.getByRole('menuitem', { name: 'Before the move' }).click();
    await owner.button('Branch: Before the move').waitFor();
    await owner.seesVersion(4);
    await guest.page.getByRole('link', { name: 'Models' }).click();
    await owner.page.getByText('Guest has left.').waitFor();
    expect([...owner.errors, ...guest.errors]).toEqual([]);
  });
});
