import { areaNormal, pointAt } from '@cohedra/geometry';
import { describe, expect, it } from 'vitest';
import { type Drawing, IS_HIDDEN, NO_VERTEX } from '../drawing/drawing';
import { paintOf } from '../drawing/painting';
import { block, History } from '../testing/models';
import { boundsOfChange, CHANGE_COLORS, comparisonOf, paintChanges, versionOf } from './comparison';
import { distanceMapOf, planDistances } from './distance-map';
import { sampleSheet, spacingFor } from './distance-samples';
import { runSurvey } from './distance-survey';
import { formatChange } from './figures';

const CHIMNEY = {
  kind: 'chimney',
  center: [5, 2],
  width: 1,
  depth: 1,
  heights: [7.5],
  checkSizes: false,
};

function across(history: History, edit: (history: History) => unknown) {
  const from = { version: history.version, model: history.model };
  edit(history);
  return comparisonOf(from, history, new Map());
}

function measured(comparison: ReturnType<typeof across>) {
  const plan = planDistances(comparison);
  return {
    plan,
    ...distanceMapOf(
      comparison,
      plan,
      runSurvey(plan.survey, () => undefined),
    ),
  };
}

function areaOf(positions: Float32Array, triangle: number) {
  const [a, b, c] = [0, 1, 2].map((corner) => pointAt(positions, 3 * triangle + corner));
  return Math.hypot(...areaNormal(a, b, c)) / 2;
}

/** Of the triangles that are drawn, in one colour if one is given. */
function drawnArea(drawings: ReadonlyMap<number, Drawing>, color?: string) {
  let area = 0;
  for (const { positions, styles } of [...drawings.values()].flatMap(({ faces }) => faces)) {
    for (let triangle = 0; 12 * triangle < styles.length; triangle++) {
      const style = styles.subarray(12 * triangle, 12 * triangle + 4);
      const matches = !color || [0, 1, 2].every((i) => style[i] === paintOf(color)[i]);
      if (matches && !(style[3] & IS_HIDDEN)) area += areaOf(positions, triangle);
    }
  }
  return area;
}

describe('the changes of a comparison', () => {
  it('shows an added chimney, and the same one when it is removed, with its own outline', () => {
    const house = new History().run('body.house');
    const adding = across(house, () => house.run('superstructure.insert', CHIMNEY));
    // Four sides that are 2.5 high on average, and a top.
    expect(drawnArea(paintChanges(adding).kept, CHANGE_COLORS.added)).toBeCloseTo(11, 4);
    expect(drawnArea(paintChanges(adding).removed)).toBe(0);
    const { min, max } = boundsOfChange(adding, house.body.id);
    expect([...min, ...max]).toEqual([4.5, 1.5, 4.5, 5.5, 2.5, 7.5]);

    const { kept, removed } = paintChanges(
      across(house, () => house.run('superstructure.remove', { at: [{ id: 's2.0' }] })),
    );
    expect(drawnArea(kept, CHANGE_COLORS.added)).toBe(0);
    expect(drawnArea(removed, CHANGE_COLORS.removed)).toBeCloseTo(11, 4);
    expect(removed.get(house.body.id)!.features.get(0)!.isOpen).toHaveLength(12);
  });

  it('colours all of a moved body, and keeps the buffers of one that is the same', () => {
    const history = block(2);
    const still = history.body.id;
    history.run('body.duplicate');
    const comparison = across(history, () =>
      history.run('body.transform', { body: history.body.name, translation: [1, 0, 0] }),
    );
    const { kept } = paintChanges(comparison);
    expect(drawnArea(kept, CHANGE_COLORS.moved)).toBeCloseTo(600, 3);
    expect(kept.get(still)!.faces[0]).toBe(comparison.after.get(still)!.faces[0]);
  });
});

describe('the distance map', () => {
  it('finds a removed chimney, and the middle of the roof that it stood on', () => {
    const house = new History().run('body.house').run('superstructure.insert', CHIMNEY);
    const comparison = across(house, () =>
      house.run('superstructure.remove', { at: [{ id: 's2.0' }] }),
    );
    const { largest, surface, former } = measured(comparison);
    expect(largest.before).toBeCloseTo(3 / Math.SQRT2, 5);
    expect(largest.after).toBeGreaterThan(0.47);
    expect(largest.after).toBeLessThan(0.500001);
    expect(drawnArea(surface)).toBeCloseTo(drawnArea(comparison.after), 2);
    expect(drawnArea(former)).toBeGreaterThan(10);
    expect(drawnArea(former)).toBeLessThan(11.001);
  });

  it('measures only the faces that changed, far from the origin too', () => {
    const part = block(12, [5e6, 5e6, 0]);
    const comparison = across(part, () =>
      part.run('edge.fillet', { at: [{ near: [5e6 + 5.2, 5e6, 10] }], rings: 2 }),
    );
    const { moved } = comparison.differences.get(part.body.id)!.elements.face;
    const { survey } = planDistances(comparison);
    expect(survey.tasks.map(({ corners }) => corners.length / 3)).toEqual([
      moved.length,
      moved.length,
    ]);
    expect(moved.length).toBeLessThan(part.mesh.faces.size / 4);
  });

  it('measures a new body to the one that it replaces, and else not at all', () => {
    const replaced = across(block(1), (history) =>
      history.run('body.delete').run('body.box', { size: [10, 10, 12], corner: [0, 0, 0] }),
    );
    expect(measured(replaced).largest.after).toBeCloseTo(2, 5);
    const { largest, hasUnmeasured } = measured(
      across(block(1), (one) => one.run('body.cylinder')),
    );
    expect([largest, hasUnmeasured]).toEqual([{ before: 0, after: 0 }, true]);
  });

  it('cuts slivers into a bounded number of pieces that cover them', () => {
    const count = 2000;
    const sheet = {
      origin: [0, 0, 0] as const,
      positions: Float32Array.from(
        { length: 9 * count },
        (_, i) => [0, 0, 0, 100, 0, 0, 100, 1e-3, 0][i % 9],
      ),
      corners: new Float64Array(3 * count).fill(NO_VERTEX),
    };
    const spacing = spacingFor([sheet], 0);
    const { distances, positions, largest } = sampleSheet(sheet, ([x]) => x, { spacing, noise: 0 });
    const areas = Array.from({ length: distances.length / 3 }, (_, piece) =>
      areaOf(positions, piece),
    );
    expect(areas.length).toBeGreaterThan(count);
    expect(areas.length).toBeLessThanOrEqual(count + 120_000);
    expect(areas.reduce((sum, area) => sum + area)).toBeCloseTo(100, 2);
    expect(largest).toBe(100);
  });
});

it('finds a version by number, branch or name', () => {
  const live = {
    latest: 5,
    branches: [{ name: 'main', version: 4, hash: '', baseVersion: 0 }],
    names: [{ name: 'Sent', version: 2, author: { id: '', name: '' }, createdAt: '' }],
  };
  const found = [0, 5, 6, 'main', 'Sent', 'other'].map((reference) => versionOf(live, reference));
  expect(found).toEqual([0, 5, undefined, 4, 2, undefined]);
});

it.each([
  [2.5, 400, '+2.5 (+0.625%)'],
  [-400, 400, '−400 (−100%)'],
  [1000, 0, '+1,000'],
  [0.001, 1000, '+0.001 (under 0.001%)'],
  [1e-13, 400, 'Same'],
  [0, 0, 'Same'],
])('words a change of %d from %d', (change, before, words) => {
  expect(formatChange(change, before)).toBe(words);
});
