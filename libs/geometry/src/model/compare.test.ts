import { describe, expect, it } from 'vitest';
import { bodyBox } from '../operations/body-box/body-box';
import { bodyDelete } from '../operations/body-delete/body-delete';
import { bodyHouse } from '../operations/body-house/body-house';
import { bodyTransform } from '../operations/body-transform/body-transform';
import { superstructureInsert } from '../operations/superstructure-insert/superstructure-insert';
import { localEdit } from '../testing/random-edits';
import { Workbench } from '../testing/workbench';
import { type BodyDifference, compareModels } from './compare';
import { distanceMeter, largestDistance } from './distances';

const countsOf = ({ elements }: BodyDifference, kind: keyof BodyDifference['elements']) =>
  [elements[kind].added, elements[kind].removed, elements[kind].moved].map(({ length }) => length);

describe('comparing versions', () => {
  it('counts the elements of a mesh that were added, removed and moved', () => {
    const bench = new Workbench();
    bench.run(bodyBox, { divisions: 4 });
    const [before, box] = [bench.model, bench.mesh];
    bench.run(localEdit, { action: 'split', pick: 7 });
    const [split] = compareModels(before, bench.model);
    expect([countsOf(split, 'vertex'), countsOf(split, 'face')]).toEqual([
      [1, 0, 0],
      [3, 1, 0],
    ]);
    expect(largestDistance(box, bench.mesh)).toBeLessThan(1e-15);

    bench.run(bodyTransform, { scale: 2 });
    const [scaled] = compareModels(before, bench.model);
    expect([countsOf(scaled, 'vertex'), countsOf(scaled, 'face')]).toEqual([
      [1, 0, 97],
      [3, 1, 191],
    ]);
    expect([scaled.volumeChange, scaled.areaChange]).toEqual([
      expect.closeTo(7),
      expect.closeTo(18),
    ]);
    expect(largestDistance(box, bench.mesh)).toBeCloseTo(Math.sqrt(3), 12);
  });

  it('lists only the bodies that differ, and sees superstructures', () => {
    const bench = new Workbench();
    bench.run(bodyBox, { name: 'same' });
    bench.run(bodyBox, { name: 'gone' });
    bench.run(bodyHouse, { roof: 'gabled', slope: 1 });
    const [before, house] = [bench.model, bench.polyhedron];
    bench.run(superstructureInsert, {
      kind: 'chimney',
      center: [1.5, 1.5],
      width: 1,
      depth: 1,
      heights: [7.5],
    });
    bench.run(bodyDelete, { body: 'gone' });
    const [gone, roofed, ...others] = compareModels(before, bench.model);
    expect([gone.status, gone.volumeChange, countsOf(gone, 'face'), others]).toEqual([
      'removed',
      -1,
      [0, 12, 0],
      [],
    ]);
    expect([
      roofed.volumeChange,
      countsOf(roofed, 'superstructure'),
      countsOf(roofed, 'face'),
    ]).toEqual([3, [1, 0, 0], [0, 0, 0]]);
    expect(distanceMeter(house)([5, 4, 9])).toBe(2);
    expect(largestDistance(house, bench.polyhedron)).toBeCloseTo(3.5 / Math.SQRT2, 12);
  });
});
