import { findBody, parseId, surfaceViewOf, type Vec3 } from '@cohedra/geometry';
import { describe, expect, it, vi } from 'vitest';
import { PinTracker } from './pins';
import { dormer, logWithBlock, logWithHouse, MemoryLog, near } from './testing/memory-log';

const about = (...point: number[]) => point.map((value) => expect.closeTo(value, 9));

/** Pins the head. A tracker that has followed the pin before must agree with a new one. */
async function pinned(log: MemoryLog, point: Vec3, element?: string) {
  const tracker = new PinTracker(log);
  const pin = await tracker.place(log.head, { body: log.bodies[0].name, element, point });
  const comments = [{ id: 'c', version: log.head, pin }];
  const at = async (version = log.head) => {
    const pins = await tracker.locate(version, comments);
    expect(await new PinTracker(log).locate(version, comments)).toEqual(pins);
    return pins[0];
  };
  return { pin, at };
}

function expectOnFace(log: MemoryLog, pin: { body: string; element: string; point: Vec3 }) {
  const { id } = parseId(pin.element) as { id: number };
  const view = surfaceViewOf(findBody(log.model, pin.body).shape);
  expect(view.distanceToFace(id, pin.point)).toBeLessThan(1e-9);
}

const TURN = { rotation: [0, 0, 90], translation: [100, 0, 0] };

describe('placing a pin', () => {
  it('takes the nearest face, and puts the point on it', async () => {
    const log = await logWithBlock();
    const { pin } = await pinned(log, [2.2, 3.6, 12]);
    expect(pin).toMatchObject({ body: 'b1.0', point: about(2.2, 3.6, 10) });
    expectOnFace(log, pin);
  });

  it('refuses what the version does not have', async () => {
    const tracker = new PinTracker(await logWithBlock());
    const place = (version: number, element?: string, point: Vec3 = [0, 0, 0]) =>
      tracker.place(version, { body: 'block', element, point });
    await expect(place(0)).rejects.toMatchObject({ code: 'body-not-found' });
    for (const element of ['f2.0', 's1.0', 'b1.0', 'e1.0-1.0', 'roof'])
      await expect(place(1, element)).rejects.toMatchObject({ code: 'element-not-found' });
    await expect(place(1, undefined, [1e300, 0, 0])).rejects.toMatchObject({ code: 'invalid-pin' });
  });
});

describe('while its element lasts', () => {
  it('turns and mirrors with a face, an edge or a vertex', async () => {
    const log = await logWithBlock();
    const face = await pinned(log, [2.2, 3.6, 10]);
    const view = surfaceViewOf(findBody(log.model, 'block').shape);
    const [corners] = view.loopsOf((parseId(face.pin.element) as { id: number }).id);
    const [a, b] = corners.map((id) => `1.${id % 2 ** 28}`);
    const edge = await pinned(log, face.pin.point, `e${a}-${b}`);
    const vertex = await pinned(log, face.pin.point, `v${a}`);
    expect(vertex.pin.point).toEqual(view.position(corners[0]));
    await log.run('Ben', 'body.transform', { ...TURN, axisScale: [1, 1, -2] });
    for (const { pin, at } of [face, edge, vertex]) {
      const [x, y] = pin.point;
      expect(await at()).toEqual({
        ...pin,
        comment: 'c',
        exact: true,
        point: about(100 - y, x, -20),
      });
      expect((await at(1)).point).toEqual(pin.point);
    }
  });

  it('sinks with a fillet', async () => {
    const log = await logWithBlock();
    const { at } = await pinned(log, [5.3, 0.1, 10]);
    await log.run('Ada', 'edge.fillet', { ...near(5, 0, 10), rings: 2 });
    const pin = await at();
    expect(pin.exact).toBe(true);
    expect(pin.point[0]).toBeCloseTo(5.3, 0);
    expect(pin.point[2]).toBeLessThan(9.9);
    expectOnFace(log, pin);
  });

  it('rises with a roof face', async () => {
    const log = await logWithHouse();
    const { pin, at } = await pinned(log, [5, 1, 4]);
    await log.run('Ada', 'polyhedron.trihedralize', {
      offsets: [{ ...near(5, 1, 4), distance: 0.5 }],
    });
    const { point, element, exact } = await at();
    expect([element, exact]).toEqual([pin.element, true]);
    expect(point[2] - point[1]).toBeCloseTo(3 + 0.5 * Math.SQRT2, 6);
    // A quarter of the way from the eaves to the ridge, which has moved towards them.
    expect(point.slice(0, 2)).toEqual(
      [5, (4 - 0.25 * Math.SQRT2) / 4].map((v) => expect.closeTo(v, 6)),
    );
  });

  it('keeps its place on a dormer that is moved and widened', async () => {
    const log = await logWithHouse();
    await log.run('Ada', 'superstructure.insert', dormer);
    const { pin, at } = await pinned(log, [7.5, 0.9, 4.5]);
    expect(pin).toMatchObject({ element: 's2.0', point: about(7.5, 1, 4.5) });
    await log.run('Ben', 'superstructure.change', {
      at: [{ id: 's2.0' }],
      center: [4, 2],
      width: 4,
    });
    expect(await at()).toMatchObject({ element: 's2.0', exact: true, point: about(5, 1, 4.5) });
    expect(await at(1)).toMatchObject({ exact: false, point: about(7.5, 1.25, 4.25) });
  });
});

describe('when its element is replaced', () => {
  it('takes the heir where it was just before, goes on from there, and comes back on undo', async () => {
    const log = await logWithBlock();
    const { pin, at } = await pinned(log, [3.1, 3.2, 10]);
    await log.run('Ben', 'body.transform', TURN);
    await log.run('Ben', 'vertex.remove', near(97, 3, 10));
    await log.run('Ben', 'body.transform', { translation: [0, 0, 5] });
    const heir = await at();
    expect(heir).toMatchObject({ exact: true, point: about(96.8, 3.1, 15) });
    expect(heir.element).toMatch(/^f3\./);
    expectOnFace(log, heir);
    await log.run('Ben', 'vertex.remove', { tolerance: 0.001 });
    expect((await at()).point).toEqual(about(96.8, 3.1, 15));
    expectOnFace(log, await at());
    await log.undo('Ben', 5);
    expect(await at()).toEqual(heir);
    await log.undo('Ben', 3);
    expect(await at()).toMatchObject({ element: pin.element, point: about(96.8, 3.1, 15) });
  });

  it('takes the nearest face where there is no heir', async () => {
    const log = await logWithHouse();
    await log.run('Ada', 'superstructure.insert', dormer);
    const { at } = await pinned(log, [7.5, 1, 4.5]);
    await log.run('Ben', 'superstructure.remove', { at: [{ id: 's2.0' }] });
    await log.run('Ben', 'body.transform', { translation: [1, 0, 0] });
    expect(await at()).toMatchObject({ exact: false, point: about(8.5, 1.25, 4.25) });
    await log.undo('Ben', 3);
    expect(await at()).toMatchObject({ element: 's2.0', exact: true, point: about(8.5, 1, 4.5) });
  });

  it('is found in earlier versions, on other branches and after a restore', async () => {
    const log = await logWithBlock();
    await log.run('Ada', 'body.transform', TURN);
    await log.run('Ada', 'vertex.remove', near(97, 3, 10));
    const { at } = await pinned(log, [96.8, 3.1, 10]);
    const original = { exact: true, point: about(3.1, 3.2, 10) };
    expect(await at(1)).toMatchObject(original);
    await log.on('study', 1).run('Ben', 'vertex.remove', near(3, 3, 10));
    await log.run('Ben', 'body.transform', { scale: 2 });
    expect(await at()).toMatchObject({ exact: true, point: about(6.2, 6.4, 20) });
    expectOnFace(log, await at());
    await log.on('main').restore('Ada', 4);
    expect(await at()).toMatchObject(original);
    expectOnFace(log, await at());
  });

  it('is left out while its body is missing', async () => {
    const log = await logWithBlock();
    const { at } = await pinned(log, [3.1, 3.2, 10]);
    await log.run('Ada', 'vertex.remove', near(3, 3, 10));
    await log.run('Ada', 'body.transform', TURN);
    await log.run('Ada', 'body.delete', {});
    await log.undo('Ada', 4);
    expect([await at(0), await at(4)]).toEqual([undefined, undefined]);
    expect(await at(5)).toMatchObject({ exact: true, point: about(96.8, 3.1, 10) });
  });

  it('follows a conversion', async () => {
    const log = await logWithBlock();
    const { at } = await pinned(log, [3.1, 3.2, 10]);
    await log.run('Ada', 'polyhedron.trihedralize', {
      offsets: [{ ...near(5, 5, 0), distance: 1 }],
    });
    expect((await at()).point).toEqual(about(3.1, 3.2, 10));
    expectOnFace(log, await at());
  });
});

it('reads few versions of a long log for many pins, and one after the next edit', async () => {
  const log = await logWithBlock();
  const placer = new PinTracker(log);
  const comments = [];
  for (let i = 0; i < 20; i++) {
    const pin = await placer.place(1, { body: 'block', point: [3.1 + i / 100, 3.05, 10] });
    comments.push({ id: String(i), version: 1, pin });
  }
  for (let i = 2; i <= 256; i++) {
    if (i === 101) await log.run('Ben', 'vertex.remove', near(3, 3, 10));
    else await log.run('Ben', 'body.rename', { name: `block ${i}` });
  }
  const modelAt = vi.spyOn(log, 'modelAt');
  const versionsRead = () => new Set(modelAt.mock.calls.splice(0).flat());
  const tracker = new PinTracker(log);
  log.reads = 0;
  const pins = await tracker.locate(255, comments);
  expect(pins.map(({ element }) => element.split('.')[0])).toEqual(comments.map(() => 'f101'));
  expect(versionsRead().size).toBeLessThanOrEqual(10);
  expect(await tracker.locate(256, comments)).toEqual(pins);
  expect(versionsRead()).toEqual(new Set([256]));
  expect(log.reads).toBe(1);
});
