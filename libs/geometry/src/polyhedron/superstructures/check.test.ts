import { expect, it } from 'vitest';
import { validatePolyhedron } from '../validate-polyhedron';
import { bodyTransform } from '../../operations/body-transform/body-transform';
import { polyhedronTrihedralize } from '../../operations/polyhedron-trihedralize/polyhedron-trihedralize';
import { makePolyhedron, type Superstructure } from '../polyhedron';
import { solidOf } from '../solid-of';
import { checkSuperstructures, overlappingSuperstructures } from './check';
import { HOSTS } from './testing/hosts';
import { CHIMNEY, DORMER, GLASS_ROOF, over, Site, TERRACE } from './testing/site';

/** Objects with the ids 0, 1, … that no operation has checked. */
function furnished(host: keyof typeof HOSTS, objects: object[]) {
  return makePolyhedron({
    ...Site.with(HOSTS[host]).polyhedron,
    superstructures: objects.map((params, id) => [
      id,
      { direction: [0, 1], ...params } as unknown as Superstructure,
    ]),
  });
}

function builtIds(polyhedron: ReturnType<typeof furnished>) {
  validatePolyhedron(polyhedron);
  const sources = solidOf(polyhedron).faces.map(({ source }) => source);
  return [...new Set(sources.filter(({ kind }) => kind !== 'face').map(({ id }) => id))].sort();
}

it('leaves out what cannot be built, and builds what only breaks a rule', () => {
  const polyhedron = furnished('gabled', [
    { ...CHIMNEY, heights: [4.5] },
    { ...GLASS_ROOF, center: [-3, 2] },
    { ...TERRACE, heights: [-1] },
    { ...DORMER, center: [7, 3.5] },
    over('chimney', [9, 10], [1, 2], 6),
    over('chimney', [9, 10], [6, 7], 8),
    { ...GLASS_ROOF, heights: [] },
  ]);
  expect(builtIds(polyhedron)).toEqual([3, 4, 5]);
  expect(checkSuperstructures(polyhedron).map(({ id, code, built }) => [id, code, built])).toEqual([
    [0, 'chimney-too-low', false],
    [1, 'outside-outline', false],
    [2, 'cuts-through', false],
    [3, 'dormer-across-faces', true],
    [4, 'chimney-too-low', true],
    [6, 'invalid-heights', false],
  ]);
});

it('builds the older of two that overlap, and names both', () => {
  const polyhedron = furnished('gabled', [
    GLASS_ROOF,
    CHIMNEY,
    { ...GLASS_ROOF, center: [3.5, 3] },
  ]);
  expect(builtIds(polyhedron)).toEqual([0, 1]);
  expect(overlappingSuperstructures(polyhedron)).toEqual([0, 2]);
});

it('finds the one object among several that pinches the solid', () => {
  const touching = {
    kind: 'chimney',
    center: [4.9, 3.3],
    direction: [3, 4],
    width: 1,
    depth: 1,
    heights: [8],
  };
  const polyhedron = furnished('stepped', [CHIMNEY, touching, GLASS_ROOF, TERRACE]);
  expect(builtIds(polyhedron)).toEqual([0, 2, 3]);
});

it('follows a roof face that is shifted, and comes back with it', () => {
  const site = Site.with();
  for (const params of [{ ...CHIMNEY, heights: [7.3] }, DORMER]) site.insert(params);
  const { volume } = site;
  const shift = (distance: number) => {
    site.run(polyhedronTrihedralize, { offsets: [{ at: [{ near: [4, 2, 5] }], distance }] });
    return checkSuperstructures(site.polyhedron);
  };
  expect(shift(0.2)).toMatchObject([{ code: 'chimney-too-low', built: true }]);
  expect(shift(-0.2)).toEqual([]);
  expect(site.volume).toBe(volume);
});

it('keeps the objects of a scaled house, flush ones included', () => {
  const site = Site.with();
  for (const params of [over('chimney', [9, 10], [0, 1], 8), { ...TERRACE, heights: [4] }, DORMER])
    site.insert(params);
  const { counts, facts } = site;
  site.run(bodyTransform, { scale: 1 / 3, translation: [0.1, 1 / 7, 0] });
  expect(site.counts).toEqual(counts);
  expect(site.facts.volume).toBeCloseTo(facts.volume! / 27, 10);
  const tooSmall = { code: 'size-out-of-range', built: true };
  expect(checkSuperstructures(site.polyhedron)).toMatchObject([tooSmall, tooSmall]);
});
