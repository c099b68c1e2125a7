import { describe, expect, it } from 'vitest';
import { meshFromData } from '../../mesh/mesh-data';
import { attributeKey, FACE_DEVIATION } from '../../mesh/table-keys';
import { Workbench } from '../../testing/workbench';
import { bodyTransform } from './body-transform';
import { CHIMNEY, DORMER, furnishedMesh, house } from './testing/furnished-shapes';

const SKEW = { rotation: [17, -130, 284.5], axisScale: [-1, 2, 0.3], pivot: [1, 2, 3] };
const withRoofObjects = () => new Workbench().addShape((ids) => house(ids, [CHIMNEY, DORMER]));

describe('body.transform on a mesh', () => {
  it('scales, then turns, about the pivot, and then moves', () => {
    const bench = new Workbench().addShape(furnishedMesh);
    const { report } = bench.run(bodyTransform, {
      axisScale: [3, 1, 1],
      rotation: [0, 0, 90],
      pivot: [2, 0, 0],
      translation: [0, 0, 10],
    });
    expect(bench.facts.bounds).toEqual({ min: [-1, -6, 10], max: [2, 0, 14] });
    expect(report.summary).toBe('Scaled, turned and moved "body".');
  });

  it('comes back to the same bytes after four quarter turns, or two mirrorings', () => {
    const bench = new Workbench().addShape(furnishedMesh);
    const { hash } = bench;
    for (const degrees of [90, -270, 450, 90])
      bench.run(bodyTransform, { rotation: [degrees, 0, 0] });
    expect(bench.hash).toBe(hash);
    for (let i = 0; i < 2; i++) bench.run(bodyTransform, { axisScale: [1, -1, 1] });
    expect(bench.hash).toBe(hash);
  });

  it('turns points by the right-hand rule about x, then y, then z', () => {
    const point = { positions: Float64Array.of(0, 2, 0), triangles: new Uint32Array(0) };
    const bench = new Workbench().addShape((ids) => meshFromData(point, ids, { kind: 'points' }));
    bench.run(bodyTransform, { rotation: [90, 90, 30] });
    const expected = [Math.sqrt(3), 1, 0];
    bench.facts.bounds!.min.forEach((value, i) => expect(value).toBeCloseTo(expected[i], 14));
  });

  it('keeps ids, groups and polygons, and keeps a mirrored body outward', () => {
    const bench = new Workbench().addShape(furnishedMesh);
    const before = bench.mesh;
    bench.run(bodyTransform, SKEW);
    expect(bench.facts).toMatchObject({ closed: true, faces: 24, groups: ['beam', 'load'] });
    expect(bench.facts.volume).toBeCloseTo(24 * 0.6, 10);
    for (const [key, table] of before.tables) {
      expect(bench.mesh.table(key).toRows().ids).toEqual(table.toRows().ids);
    }
  });

  it('keeps mirrored tetrahedra positive', () => {
    const bench = new Workbench().addMesh({
      positions: Float64Array.of(0, 0, 0, 6, 0, 0, 0, 1, 0, 0, 0, 1),
      triangles: new Uint32Array(0),
      tetrahedra: Uint32Array.of(0, 1, 2, 3),
    });
    bench.run(bodyTransform, { axisScale: [1, 1, -1] });
    expect(bench.facts.volume).toBe(1);
  });

  it('moves zones, and grows them and deviations by the largest factor', () => {
    const bench = new Workbench().addShape(furnishedMesh);
    bench.run(bodyTransform, { axisScale: [-4, 2, 1], translation: [0, 0, 1] });
    expect([...bench.mesh.table('zone').toRows().values]).toEqual([-4, 2, 1, 1]);
    expect([...bench.mesh.table(attributeKey(FACE_DEVIATION)).toRows().values]).toEqual([0.5]);
  });

  it('keeps the normals of points square to their surface', () => {
    const normal = { kind: 'vertex', width: 3, name: 'normal' } as const;
    const data = {
      positions: Float64Array.of(1, 1, 0),
      triangles: new Uint32Array(0),
      attributes: [{ ...normal, values: Float64Array.of(3, 4, 0) }],
    };
    const bench = new Workbench().addShape((ids) => meshFromData(data, ids, { kind: 'points' }));
    bench.run(bodyTransform, { axisScale: [-9, 16, 1], translation: [7, 7, 7] });
    const { values } = bench.mesh.table(attributeKey(normal)).toRows();
    [-4, 3, 0].forEach((expected, axis) => expect(values[axis]).toBeCloseTo(expected, 14));
  });

  it('suggests the middle of the body as pivot, and refuses to flatten it', () => {
    const bench = new Workbench().addShape(furnishedMesh);
    const suggested = bodyTransform.suggest!({ body: bench.body, at: [], params: {} });
    expect(suggested).toEqual({ pivot: [1, 1.5, 2] });
    expect(bench.refusal(bodyTransform, { axisScale: [1, 0, 1] }).code).toBe('invalid-parameters');
  });
});

describe('body.transform on a polyhedron', () => {
  it('stays a valid, outward polyhedron under any map', () => {
    const bench = new Workbench().addShape(house);
    bench.run(bodyTransform, SKEW);
    expect(bench.facts).toMatchObject({ kind: 'polyhedron', closed: true, faces: 7 });
    expect(bench.facts.volume).toBeCloseTo(240, 9);
  });

  it('is undone exactly by the opposite turn, move and scale', () => {
    const bench = new Workbench().addShape(house);
    const { hash } = bench;
    bench.run(bodyTransform, { rotation: [0, 33.3, 0], scale: 0.1 });
    bench.run(bodyTransform, { translation: [85000.1, 447000.7, 0.3] });
    bench.run(bodyTransform, { translation: [-85000.1, -447000.7, -0.3] });
    bench.run(bodyTransform, { rotation: [0, -33.3, 0], scale: 10 });
    expect(bench.hash).toBe(hash);
  });

  it('takes superstructures along', () => {
    const bench = withRoofObjects();
    const volume = bench.facts.volume!;
    bench.run(bodyTransform, {
      scale: 2,
      axisScale: [-1, 1, 1],
      rotation: [0, 0, 90],
      translation: [0.1, 0, 10],
    });
    expect([...bench.polyhedron.superstructures.values()]).toEqual([
      { ...CHIMNEY, center: [-2.9, -3], direction: [-1, 0], width: 0.8, depth: 1, heights: [25] },
      { ...DORMER, center: [-3.9, -14], direction: [-1, 0], width: 4, depth: 4, heights: [2, 4] },
    ]);
    bench.run(bodyTransform, { rotation: [0, 0, 37] });
    expect(bench.facts.closed).toBe(true);
    expect(bench.facts.volume).toBeCloseTo(8 * volume, 8);
  });

  it('says when superstructures outgrow their rules', () => {
    const bench = withRoofObjects();
    expect(bench.run(bodyTransform, { scale: 1.5 }).report.notes).toEqual([]);
    const { notes } = bench.run(bodyTransform, { scale: 100 }).report;
    expect(notes).toEqual([expect.stringContaining('s1.0'), expect.stringContaining('s1.1')]);
  });

  it.each([{ rotation: [10, 0, 0] }, { axisScale: [2, 2, 1] }, { axisScale: [1, 1, -1] }])(
    'refuses %j where there are superstructures',
    (params) => {
      expect(withRoofObjects().refusal(bodyTransform, params)).toMatchObject({
        code: 'superstructures-cannot-follow',
        elements: ['s1.0', 's1.1'],
      });
    },
  );
});
