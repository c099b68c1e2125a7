import { expect, it } from 'vitest';
import { type Claim, Lanes } from './lanes';

function claims() {
  const lanes = new Lanes();
  const held = new Map<string, Claim>();
  return {
    held,
    claim: (name: string, wanted: string[], signal?: AbortSignal) =>
      lanes.claim(wanted, signal).then((claim) => held.set(name, claim)),
    async granted() {
      await new Promise((resolve) => setImmediate(resolve));
      return [...held.keys()];
    },
  };
}

it('grants each lane in order, and lets nobody pass a claim that waits', async () => {
  const { held, claim, granted } = claims();
  void claim('first', ['a']);
  void claim('wide', ['a', 'b']);
  void claim('behind', ['b']);
  void claim('apart', ['c']);
  expect(await granted()).toEqual(['first', 'apart']);
  held.get('first')!.release();
  expect(await granted()).toEqual(['first', 'apart', 'wide']);
  held.get('wide')!.release();
  expect(await granted()).toContain('behind');
});

it('widens a claim only to lanes that nobody holds', async () => {
  const { held, claim, granted } = claims();
  await claim('one', ['a']);
  await claim('other', ['b']);
  expect(held.get('one')!.widen(['b', 'c'])).toBe(false);
  expect(held.get('one')!.widen(['a', 'd'])).toBe(true);
  void claim('c', ['c']);
  void claim('d', ['d']);
  expect(await granted()).toEqual(['one', 'other', 'c']);
});

it('frees the way when a waiting claim is given up, but not a granted one', async () => {
  const { claim, granted } = claims();
  const controller = new AbortController();
  await claim('holder', ['a'], controller.signal);
  const wide = claim('wide', ['a', 'b'], controller.signal);
  void claim('b', ['b']);
  void claim('a', ['a']);
  controller.abort(new Error('Given up'));
  await expect(wide).rejects.toThrow('Given up');
  expect(await granted()).toEqual(['holder', 'b']);
});
