import { describe, expect, it } from 'vitest';
import { originOf } from '../../core/ids';
import { shapeToData } from '../../model/model';
import { Workbench } from '../../testing/workbench';
import { CHIMNEY, furnishedMesh, house } from '../body-transform/testing/furnished-shapes';
import { bodyDuplicate } from './body-duplicate';

describe('body.duplicate', () => {
  it('copies every table of a mesh under new ids', () => {
    const bench = new Workbench().addShape(furnishedMesh);
    const original = bench.mesh;
    bench.run(bodyDuplicate);
    expect(bench.body.name).toBe('body copy');
    expect(shapeToData(bench.mesh)).toEqual(shapeToData(original));
    expect([...bench.mesh.tables.keys()]).toEqual([...original.tables.keys()]);
    for (const table of bench.mesh.tables.values()) {
      expect(new Set(table.toRows().ids.map(originOf))).toEqual(new Set([2]));
    }
    const zones = bench.mesh.table('zone').toRows();
    expect([...zones.values]).toEqual([1, 1, 0, 0.25]);
    expect(bench.mesh.vertices.has(zones.ids[0])).toBe(false);
  });

  it('copies a polyhedron with its superstructures, at an offset', () => {
    const bench = new Workbench().addShape((ids) => house(ids, [CHIMNEY]));
    const original = bench.body;
    const { volume } = bench.facts;
    bench.run(bodyDuplicate, { name: 'next door', offset: [12, 0, 1] });
    const { vertices, faces, superstructures } = bench.polyhedron;
    const ids = [...vertices.keys(), ...faces.keys(), ...superstructures.keys()];
    expect(new Set(ids.map(originOf))).toEqual(new Set([2]));
    expect([...superstructures.values()]).toEqual([
      { ...CHIMNEY, center: [13.5, 1.5], heights: [8.5] },
    ]);
    expect(bench.facts.volume).toBeCloseTo(volume!, 9);
    expect(bench.facts.bounds!.min).toEqual([12, 0, 1]);
    expect(bench.model.bodies.get(original.id)).toBe(original);
  });

  it('suggests an offset that clears the original', () => {
    const { body } = new Workbench().addShape(house);
    expect(bodyDuplicate.suggest!({ body, at: [], params: {} })).toEqual({ offset: [12, 0, 0] });
  });
});
