import { expect, it } from 'vitest';
import { HOSTS } from '../../polyhedron/superstructures/testing/hosts';
import { Site } from '../../polyhedron/superstructures/testing/site';
import type { JsonObject } from '../../core/json';
import { bodyTransform } from '../body-transform/body-transform';
import { superstructureInsert } from './superstructure-insert';

const KINDS = ['chimney', 'terrace', 'glassRoof', 'dormer'];

function suggested(site: Site, params: JsonObject) {
  return superstructureInsert.suggest!({ body: site.body, at: [], params });
}

it.each(['gabled', 'hipped', 'stepped'] as const)(
  'finds free spots for every kind on the %s host',
  (host) => {
    const site = Site.with(HOSTS[host]);
    for (const kind of [...KINDS.toReversed(), 'chimney']) site.insert(suggested(site, { kind }));
    expect(site.facts.superstructures).toBe(5);
  },
);

it('proposes round figures in the middle of the largest slope', () => {
  expect(suggested(Site.with(), {})).toEqual({
    kind: 'dormer',
    center: [5, 2],
    width: 2,
    depth: 2,
    heights: [0.8, 2],
  });
  expect(suggested(Site.with(), { kind: 'chimney', center: [1.5, 1.5] }).heights).toEqual([7.3]);
});

// The least sizes are 0.3 × 0.3, 2 × 1, 1 × 1 and 1 × 1; a dormer must also stay below the ridge.
it.each([
  ['chimney', [0.15, 0.15]],
  ['terrace', [1, 0.5]],
  ['terrace', [5, 4]],
  ['glassRoof', [9.5, 7.5]],
  ['dormer', [0.5, 0.5]],
  ['dormer', [5, 3.5]],
])('fits a %s into the last possible place, at %j', (kind, center) => {
  const site = Site.with();
  const params = suggested(site, { kind, center });
  expect(params.center).toEqual(center);
  site.insert(params);
});

it.each([0.3, 0.43, 2.5, 6])('fits a dormer to a roof of pitch %d', (pitch) => {
  const site = Site.with();
  site.run(bodyTransform, { axisScale: [1, 1, pitch], rotation: [0, 0, 17] });
  site.insert(suggested(site, { kind: 'dormer' }));
});

it('keeps a width and depth that fit, and replaces those that do not', () => {
  const site = Site.with();
  const wish = { kind: 'dormer', center: [5, 2], width: 3.3, depth: 1.7 };
  expect(suggested(site, wish)).toMatchObject(wish);
  site.insert(suggested(site, { ...wish, kind: 'chimney' }));
});

it('scales its proposals for a house in millimetres', () => {
  const site = Site.with();
  site.run(bodyTransform, { scale: 1000 });
  const params = suggested(site, { kind: 'chimney', center: [1500, 1500], checkSizes: false });
  expect(params).toMatchObject({ width: 600, heights: [7300] });
  for (const kind of KINDS)
    site.insert({ ...suggested(site, { kind, checkSizes: false }), checkSizes: false });
});

it('proposes something whose refusal explains, where nothing fits', () => {
  const site = Site.with(HOSTS.flat);
  expect(site.refuse(suggested(site, { kind: 'dormer' })).code).toBe('dormer-slope');
  expect(suggested(site, { kind: 'chimney', center: 'here', width: -1 }).width).toBe(0.6);
});
