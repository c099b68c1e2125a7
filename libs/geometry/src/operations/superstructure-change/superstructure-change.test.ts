import { expect, it } from 'vitest';
import { formatId } from '../../core/ids';
import { CHIMNEY, DORMER, GLASS_ROOF, Site } from '../../polyhedron/superstructures/testing/site';
import { bodyTransform } from '../body-transform/body-transform';
import { superstructureChange } from './superstructure-change';

function siteWith(params: object) {
  const site = Site.with();
  const at = [{ id: site.insert(params) }];
  return {
    site,
    at,
    object: () => [...site.polyhedron.superstructures.values()][0],
    suggested: () => superstructureChange.suggest!({ body: site.body, at, params: {} }),
  };
}

it('changes what is given, and keeps the rest and the id', () => {
  const { site, at, object } = siteWith(DORMER);
  site.run(superstructureChange, { at, heights: [0, 2] });
  expect(site.volume).toBe('404');
  site.run(superstructureChange, { at, center: [7.5, 2], width: 3 });
  expect(site.volume).toBe('406');
  expect(object()).toMatchObject({ depth: 2, heights: [0, 2] });
  const ids = [...site.polyhedron.superstructures.keys()];
  expect(ids.map((id) => formatId('superstructure', id))).toEqual([at[0].id]);
});

it('turns an object with the roof when it moves to another face', () => {
  const { site, at, object, suggested } = siteWith(DORMER);
  site.run(superstructureChange, { ...suggested(), at, center: [7, 6] });
  expect([object().direction, site.volume]).toEqual([[0, -1], '1207/3']);
});

it('keeps a direction that was chosen', () => {
  const { site, at, object, suggested } = siteWith({ ...CHIMNEY, direction: [3, 4] });
  expect(suggested().direction).toEqual([3, 4]);
  site.run(superstructureChange, { at, center: [5, 6] });
  expect(object().direction).toEqual([3, 4]);
});

it.each([
  { scale: 1, rotation: [0, 0, 0] },
  { scale: 1000, rotation: [0, 0, 30] },
])('suggests values that change nothing, at scale $scale', (transform) => {
  const { site, at, object, suggested } = siteWith(DORMER);
  site.run(bodyTransform, transform);
  const { hash } = site;
  const { center, width, depth, heights } = object();
  expect(suggested()).toEqual({ center, width, depth, heights, checkSizes: transform.scale === 1 });
  site.run(superstructureChange, { ...suggested(), at });
  expect(site.hash).toBe(hash);
});

it('refuses as inserting does, also against a younger object', () => {
  const { site, at } = siteWith(CHIMNEY);
  const glass = site.insert(GLASS_ROOF);
  const refusalOf = (params: object) => site.refusal(superstructureChange, { at, ...params });
  expect(refusalOf({ heights: [7.2] }).code).toBe('chimney-too-low');
  expect(refusalOf({ center: [3, 2] })).toMatchObject({
    code: 'supports-overlap',
    elements: [glass],
  });
  expect(refusalOf({ at: [...at, { id: glass }] }).code).toBe('several-superstructures');
});
