import { describe, expect, it } from 'vitest';
import { formatId } from '../../core/ids';
import { approximatePoint } from '../../polyhedron/plane';
import { checkSuperstructures } from '../../polyhedron/superstructures/check';
import { HOSTS } from '../../polyhedron/superstructures/testing/hosts';
import {
  CHIMNEY,
  DORMER,
  GLASS_ROOF,
  over,
  Site,
  TERRACE,
} from '../../polyhedron/superstructures/testing/site';
import { bodyTransform } from '../body-transform/body-transform';

const HOST_COUNTS = [10, 15, 7, 0];

// prettier-ignore
const KNOWN = [
  ['a chimney', CHIMNEY, [8, 12, 5, 1], '403'],
  ['a glass roof', GLASS_ROOF, [8, 12, 5, 1], '801/2'],
  ['a terrace', TERRACE, [8, 12, 5, 1], '391'],
  ['a gabled dormer', DORMER, [8, 12, 5, 1], '1207/3'],
  ['a shed dormer', { ...DORMER, heights: [0, 2] }, [6, 9, 4, 1], '404'],
  ['a triangular dormer', { ...DORMER, heights: [2, 2] }, [4, 6, 3, 1], '1204/3'],
  ['a chimney across the ridge', over('chimney', [1, 2], [3.5, 4.5], 8), [10, 15, 5, 0], '1605/4'],
  ['a glass roof across the ridge', over('glassRoof', [3, 4], [3, 5], 0.25), [12, 18, 6, 0], '801/2'],
  ['a terrace without a low wall', { ...TERRACE, heights: [4] }, [6, 9, 4, 1], '394'],
] as const;

function permutations<Item>(items: Item[]): Item[][] {
  if (items.length < 2) return [items];
  return items.flatMap((item, i) =>
    permutations(items.toSpliced(i, 1)).map((rest) => [item, ...rest]),
  );
}

describe('on a gabled house', () => {
  it.each(KNOWN)('%s adds the known elements and volume', (_, params, added, volume) => {
    const site = Site.with();
    site.insert(params);
    expect(site.counts).toEqual(HOST_COUNTS.map((count, i) => count + added[i]));
    expect(site.volume).toBe(volume);
    expect(checkSuperstructures(site.polyhedron)).toEqual([]);
  });

  it.each(KNOWN)(
    '%s is the same when the house is turned and far away',
    (_, params, added, volume) => {
      const site = Site.with();
      site.run(bodyTransform, { rotation: [0, 0, 30], translation: [85000.5, 446000.25, 0] });
      const [x, y] = params.center;
      const cos = Math.sqrt(3) / 2;
      site.insert({ ...params, center: [85000.5 + x * cos - y / 2, 446000.25 + x / 2 + y * cos] });
      const [numerator, denominator = 1] = volume.split('/').map(Number);
      expect(site.counts).toEqual(HOST_COUNTS.map((count, i) => count + added[i]));
      expect(site.facts.volume).toBeCloseTo(numerator / denominator, 5);
    },
  );

  it('four objects give one solid in all 24 orders', () => {
    const solids = permutations([CHIMNEY, GLASS_ROOF, TERRACE, DORMER]).map((order) => {
      const site = Site.with();
      for (const params of order) site.insert(params);
      expect([site.counts, site.volume]).toEqual([[42, 63, 27, 4], '2381/6']);
      return { ...site.solid, faces: site.solid.faces.map(({ source: _, ...face }) => face) };
    });
    for (const solid of solids) expect(solid).toEqual(solids[0]);
  });

  it('labels the new faces, and keeps the ids and groups of the old', () => {
    const site = Site.with();
    const vertexIds = site.solid.vertexIds;
    const id = site.insert(DORMER);
    const { points, faces } = site.solid;
    const added = faces.filter(({ source }) => formatId(source.kind, source.id) === id);
    expect(added.map(({ role }) => role).sort()).toEqual([
      'front',
      'left',
      'left roof',
      'right',
      'right roof',
    ]);
    expect(added.every(({ groups }) => groups.join() === 'dormer')).toBe(true);
    expect(site.solid.vertexIds.slice(0, 10)).toEqual(vertexIds);
    expect(site.facts.groups).toEqual(['dormer', 'ground', 'roof', 'wall']);

    const areaOf = (loop: readonly number[], u: number, v: number) =>
      loop.reduce((sum, index, i) => {
        const [a, b] = [index, loop[(i + 1) % loop.length]].map((at) =>
          approximatePoint(points[at]),
        );
        return sum + (a[u] * b[v] - a[v] * b[u]) / 2;
      }, 0);
    expect(areaOf(added.find(({ role }) => role === 'front')!.loops[0], 0, 2)).toBe(3);
    expect(areaOf(faces.find(({ loops }) => loops.length > 1)!.loops[1], 0, 1)).toBe(-3);
  });
});

describe('in special positions', () => {
  // prettier-ignore
  it.each([
    ['a chimney merges into the gable', 'gabled', [over('chimney', [0, 1], [1, 2], 7.5)], [18, 27, 11, 0], '403'],
    ['a chimney at the corner merges into two walls', 'gabled', [over('chimney', [0, 1], [0, 1], 8)], [16, 24, 10, 0], '809/2'],
    ['a dormer merges into the façade', 'gabled', [over('dormer', [6, 8], [0, 2], 1, 2)], [18, 27, 11, 0], '1207/3'],
    ['a terrace opens the façade', 'gabled', [over('terrace', [2, 5], [0, 2], 2)], [18, 27, 11, 0], '388'],
    ['a dormer has its tip on the ridge', 'gabled', [over('dormer', [6, 8], [2, 4], 1, 2)], [18, 29, 13, 0], '1207/3'],
    ['a shed dormer starts at the ridge', 'gabled', [over('dormer', [6, 8], [2, 4], 0, 2)], [16, 25, 11, 0], '404'],
    ['a chimney covers the end of a ridge', 'hipped', [over('chimney', [3.5, 4.5], [3.5, 4.5], 8)], [18, 30, 14, 0], undefined],
    ['two glass roofs share a side', 'gabled', [GLASS_ROOF, over('glassRoof', [4, 5], [1, 3], 0.25)], [22, 34, 15, 1], '401'],
    ['two terraces become one recess', 'gabled', [TERRACE, over('terrace', [5, 8], [5, 7], 3.5)], [22, 34, 15, 1], '382'],
    ['a chimney stands across a step', 'stepped', [over('chimney', [1, 2], [3.5, 4.5], 8)], [24, 36, 14, 0], undefined],
    ['a glass roof stands across a step', 'stepped', [over('glassRoof', [1, 2], [3, 5], 0.5)], undefined, '361'],
    ['a chimney merges into the wall of a yard', 'courtyard', [over('chimney', [5, 6], [2, 3], 6)], [24, 36, 14, 2], '371'],
    ['a chimney stands on the upper of two roofs', 'sheltered', [over('chimney', [1, 2], [2.25, 3.25], 7)], [24, 36, 15, 1], '381'],
  ] as const)('%s', (_, host, objects, counts, volume) => {
    const site = Site.with(HOSTS[host]);
    for (const params of objects) site.insert(params);
    if (counts) expect(site.counts).toEqual(counts);
    if (volume) expect(site.volume).toBe(volume);
  });

  it('finds a façade and a neighbour on a turned house', () => {
    const counts = [0, 30].map((angle) => {
      const site = Site.with();
      site.run(bodyTransform, { rotation: [0, 0, angle] });
      const [cos, sin] = [Math.cos((angle * Math.PI) / 180), Math.sin((angle * Math.PI) / 180)];
      for (const params of [
        over('glassRoof', [0, 1], [0, 2], 0.25),
        over('chimney', [1, 2], [1, 2], 8),
      ]) {
        const [x, y] = params.center;
        site.insert({ ...params, center: [x * cos - y * sin, x * sin + y * cos] });
      }
      return site.counts;
    });
    expect(counts[1]).toEqual(counts[0]);
  });
});

describe('refusals', () => {
  // prettier-ignore
  it.each([
    ['a low chimney', { ...CHIMNEY, heights: [7.2] }, 'chimney-too-low', /top of at least 7\.3,/],
    ['a thick chimney', { ...CHIMNEY, width: 1.5, depth: 1.5 }, 'size-out-of-range', /at most 1, not 1\.5 × 1\.5/],
    ['a shallow terrace', { ...TERRACE, heights: [4.5] }, 'terrace-too-high', /floor of at most 4,/],
    ['a dormer that rises to its front', { ...DORMER, heights: [1, 2.5] }, 'dormer-slope', /from 1 to 2,/],
    ['a dormer across the ridge', { ...DORMER, center: [7, 3.5] }, 'dormer-across-faces', /one roof face/],
    ['a support beyond the outline', { ...CHIMNEY, center: [0.49, 1.5] }, 'outside-outline', /reaches beyond/],
    ['a support beside the house', { ...CHIMNEY, center: [30, 1] }, 'outside-outline', /is not over/],
    ['a terrace on the ground face', { ...TERRACE, heights: [0] }, 'cuts-through', /underside/],
    ['a high glass roof', { ...GLASS_ROOF, heights: [0.81] }, 'height-out-of-range', /0\.2 to 0\.8/],
    ['a steep gable', { ...DORMER, width: 1, heights: [1.5, 2] }, 'height-out-of-range', /at most its width/],
    ['a gable above the front', { ...DORMER, heights: [2, 1] }, 'invalid-heights', /gable height/],
    ['a missing height', { ...DORMER, heights: [2] }, 'invalid-heights', /two heights/],
    ['a null direction', { ...DORMER, direction: [0, 0] }, 'invalid-parameters', /direction/],
    ['a buried chimney, in any unit', { ...CHIMNEY, heights: [5], checkSizes: false }, 'chimney-too-low', /reaches 5/],
    ['a floor above the roof, in any unit', { ...TERRACE, heights: [4.5], checkSizes: false }, 'terrace-too-high', /down to 4/],
    ['a speck, in any unit', { ...CHIMNEY, width: 1e-300, checkSizes: false }, 'size-out-of-range', /precision/],
  ])('%s', (_, params, code, message) => {
    const refusal = Site.with().refuse(params);
    expect(refusal.code).toBe(code);
    expect(refusal.message).toMatch(message);
  });

  it('takes a limit as written', () => {
    const site = Site.with();
    expect(site.refuse({ ...CHIMNEY, heights: [7.2999] }).code).toBe('chimney-too-low');
    site.insert({ ...CHIMNEY, heights: [7.3] });
  });

  it('measures the clearance of a chimney round its corners', () => {
    // The nearest corner is (1, 1), and the hip rises by 1/√2 for each unit along it.
    const refusal = Site.with(HOSTS.hipped).refuse(over('chimney', [0.5, 1], [0.5, 1], 5));
    expect(refusal.message).toContain(
      `at least ${Math.ceil(1000 * (4.3 + 3 / Math.SQRT2)) / 1000},`,
    );
  });

  it('names the neighbour that is overlapped, or touched at a point', () => {
    const site = Site.with();
    const elements = [site.insert(GLASS_ROOF)];
    expect(site.refuse(over('glassRoof', [3, 4], [2, 4], 0.25))).toMatchObject({
      code: 'supports-overlap',
      elements,
    });
    expect(site.refuse(over('chimney', [4, 5], [3, 4], 8))).toMatchObject({
      code: 'non-manifold',
      elements,
    });
  });

  it('leaves the corners beside the tip of a dormer free', () => {
    const site = Site.with();
    site.insert(DORMER);
    site.insert(over('chimney', [7.5, 8.5], [2.75, 3.25], 8));
    expect(site.volume).toBe('1210/3');
  });

  // prettier-ignore
  it.each([
    ['flat', DORMER, 'dormer-slope'],
    ['courtyard', over('glassRoof', [3, 8], [2, 6], 0.25), 'outside-outline'],
    ['sheltered', over('terrace', [2, 5], [2.5, 4.5], 3.5), 'cuts-through'],
    // Its corner lies on the façade, at y = 0.
    ['gabled', { kind: 'terrace', center: [7.5, 1], direction: [3, 4], width: 2, depth: 1, heights: [2] }, 'non-manifold'],
    // Its corner lies on the wall of the step, at (5, 4).
    ['stepped', { kind: 'chimney', center: [4.9, 3.3], direction: [3, 4], width: 1, depth: 1, heights: [8] }, 'non-manifold'],
  ] as const)('the %s host refuses what it cannot carry', (host, params, code) => {
    expect(Site.with(HOSTS[host]).refuse(params).code).toBe(code);
  });

  it('can lift the size rules for a house in millimetres', () => {
    const site = Site.with();
    site.run(bodyTransform, { scale: 1000 });
    const params = over('chimney', [1000, 2000], [1000, 2000], 7500);
    expect(site.refuse(params).hint).toContain('checkSizes');
    site.insert({ ...params, checkSizes: false });
    expect(site.volume).toBe('403000000000');
  });
});
