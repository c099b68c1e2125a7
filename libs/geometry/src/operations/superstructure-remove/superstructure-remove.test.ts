import { expect, it } from 'vitest';
import {
  CHIMNEY,
  DORMER,
  GLASS_ROOF,
  Site,
  TERRACE,
} from '../../polyhedron/superstructures/testing/site';
import { superstructureRemove } from './superstructure-remove';

it('restores the host exactly', () => {
  const site = Site.with();
  const { hash, solid } = site;
  const [chimney, ...others] = [CHIMNEY, GLASS_ROOF, TERRACE, DORMER].map((params) =>
    site.insert(params),
  );

  const { report } = site.run(superstructureRemove, { at: [{ id: chimney }] });
  expect(report.summary).toBe('Removed a chimney from "house".');
  expect(site.volume).toBe('2363/6');
  site.run(superstructureRemove, { at: others.map((id) => ({ id })) });
  expect([site.hash, site.solid]).toEqual([hash, solid]);
});

it('takes the object nearest a point', () => {
  const site = Site.with();
  site.insert(CHIMNEY);
  site.insert(DORMER);
  site.run(superstructureRemove, { at: [{ near: [7, 1, 5] }] });
  expect(site.volume).toBe('403');
});

it('refuses when there is nothing to remove', () => {
  const refusal = Site.with().refusal(superstructureRemove, { at: [{ near: [0, 0, 0] }] });
  expect(refusal.code).toBe('empty-selection');
});
