import { describe, expect, it } from 'vitest';
import { formatId, parseId } from '../../core/ids';
import { existsIn } from '../../operation/selection';
import { boxData } from '../body-box/box-data';
import { collisionsOf } from '../../polyhedron/collisions';
import { polyhedronToData } from '../../polyhedron/polyhedron-to-mesh';
import { baseSolidOf } from '../../polyhedron/solid';
import {
  benchWithHouse,
  CROSS,
  ELL,
  measuresOf,
  meshDataFrom,
  prism,
  randomFrom,
  RECTANGLE,
  TEE,
  together,
  turned,
  YOU,
} from '../../polyhedron/testing/solids';
import { Workbench } from '../../testing/workbench';
import { superstructureInsert } from '../superstructure-insert/superstructure-insert';
import { polyhedronTrihedralize } from './polyhedron-trihedralize';

const offsetsOf = (distance: number, ...places: number[][]) => ({
  offsets: [{ at: places.map((near) => ({ near })), distance }],
});
const shift = (bench: Workbench, distance: number, ...places: number[][]) =>
  bench.run(polyhedronTrihedralize, offsetsOf(distance, ...places));
const measures = (bench: Workbench) => measuresOf(baseSolidOf(bench.polyhedron));
const hipRoof = () => benchWithHouse({ outline: RECTANGLE, roof: 'hipped' });
const ENDS = [
  [1, 3, 4],
  [9, 3, 4],
];
/** Raises a plane of slope 1 by a half. */
const HALF = Math.SQRT1_2 / 2;

describe('polyhedron.trihedralize', () => {
  it('shifts by true distances, keeps the ids of what survives and records what was split', () => {
    const bench = hipRoof();
    const before = bench.polyhedron;
    const { report, patch } = shift(bench, HALF, ...ENDS);
    expect(bench.facts).toMatchObject({ vertices: 14, faces: 9, closed: true });
    expect(bench.facts.volume).toBeCloseTo(3115 / 12, 11);
    expect(report.summary).toBe('Shifted 2 faces and split 4 vertices.');
    expect(report.notes[0]).toMatch(/^New edges lie between (f1\.\d+ and f1\.\d+[;.] ?){4}$/);
    expect([...bench.polyhedron.faces.keys()]).toEqual([...before.faces.keys()]);
    const gone = [...before.vertices.keys()].filter((id) => !bench.polyhedron.vertices.has(id));
    expect(patch.lineage.map(({ parent }) => parent).sort()).toEqual([...gone, ...gone].sort());
    expect(gone).toHaveLength(4);
  });

  it('is undone exactly by the opposite shift, even a tiny one', () => {
    for (const distance of [0.3, -1e-20]) {
      const bench = benchWithHouse({ outline: ELL, roof: 'hipped' });
      shift(bench, distance, [9, 2, 4], [3, 7, 4]);
      expect(bench.facts.vertices).toBeGreaterThan(15);
      shift(bench, -distance, [9, 2, 4], [3, 7, 4]);
      expect(measures(bench)).toBe('15/26/13 752/3');
    }
  });

  it('says why there is nothing to split, and changes nothing', () => {
    const { report, patch } = hipRoof().run(polyhedronTrihedralize);
    expect(report.summary).toContain(
      '4 vertices have more than three faces, but their planes meet in one point',
    );
    expect(patch.changed).toEqual([]);
    expect(benchWithHouse().run(polyhedronTrihedralize).report.summary).toContain(
      'all vertices already have three faces',
    );
  });

  it('lets a triangle stand for its face, and gives lineage from the mesh', () => {
    const { positions, triangles } = polyhedronToData(hipRoof().polyhedron);
    const bench = new Workbench().addMesh({ positions, triangles });
    const { mesh } = bench;
    const { report, patch } = shift(bench, HALF, ...ENDS);
    expect(bench.facts.volume).toBeCloseTo(3115 / 12, 11);
    expect(report.notes[0]).toContain('converted');
    expect(patch.lineage.filter(({ kind }) => kind === 'face')).toHaveLength(mesh.faces.size);
    expect(patch.lineage.every(({ kind, parent }) => existsIn(mesh, { kind, id: parent }))).toBe(
      true,
    );
  });

  it('moves a face that is named twice by its last distance', () => {
    const bench = benchWithHouse();
    const offsets = [1, 2, 2].flatMap((distance) => offsetsOf(distance, [5, 4, 0]).offsets);
    const { report } = bench.run(polyhedronTrihedralize, { offsets });
    expect(measures(bench)).toBe('10/15/7 560');
    expect(report.notes).toEqual(['Took the last of several distances for 1 face.']);
  });

  it('merges faces that are shifted along one plane, with lineage', () => {
    const bench = benchWithHouse({ outline: CROSS, eaves: 2 });
    const arm = [-2, 2].flatMap((x) => [-0.5, 0.5].map((y) => [x, y, 2.5]));
    const { report, patch } = shift(bench, HALF, ...arm);
    expect(bench.facts).toMatchObject({ vertices: 34, faces: 19 });
    expect(bench.facts.volume).toBeCloseTo(337 / 6, 11);
    expect(report.figures.mergedFaces).toBe(4);
    expect(patch.lineage.filter(({ kind }) => kind === 'face')).toHaveLength(4);
  });

  it('removes a face that is pushed out of the solid', () => {
    const bench = new Workbench().addMesh(
      meshDataFrom(
        prism(
          [
            [0, 0],
            [2, 0],
            [2, 1],
            [1, 2],
            [0, 2],
          ],
          0,
          2,
        ),
      ),
    );
    expect(shift(bench, 1, [1.5, 1.5, 1]).report.notes).toContain('1 face vanished.');
    expect(measures(bench)).toBe('8/12/6 8');
  });

  it('closes a step exactly, and refuses to go past it', () => {
    const bench = new Workbench().addMesh(meshDataFrom(prism(ELL, 0, 1)));
    expect(bench.refusal(polyhedronTrihedralize, offsetsOf(7, [4, 7, 0.5])).code).toBe(
      'vertex-at-infinity',
    );
    shift(bench, 6, [4, 7, 0.5]);
    expect(measures(bench)).toBe('8/12/6 100');
  });

  it('carries the border between two groups on one plane along', () => {
    const window = { name: 'window', members: { face: Uint32Array.of(6, 7) } };
    const bench = new Workbench().addMesh({
      ...boxData([0, 0, 0], [3, 3, 3], 3),
      groups: [window],
    });
    const alone = { offsets: [{ at: [{ group: 'window' }], distance: 1 }] };
    expect(bench.refusal(polyhedronTrihedralize, alone).code).toBe('vertex-at-infinity');
    shift(bench, 0.5, [0, 0.5, 1.5], [0, 2.5, 2.5], [1.5, 0, 1.5]);
    expect(measures(bench)).toBe('12/17/7 147/4');
  });

  it.each([
    ['solid-vanishes', prism(RECTANGLE, 0, 4), offsetsOf(-4, [5, 3, 4])],
    ['solid-vanishes', prism(RECTANGLE, 0, 4), offsetsOf(-5, [5, 3, 4])],
    ['collision', prism(YOU, 0, 1), offsetsOf(5, [4, 7, 0.5])],
    [
      'collision',
      together(
        prism(RECTANGLE, 0, 1),
        prism(
          [
            [1, 1],
            [2, 1],
            [1, 2],
          ],
          2,
          3,
        ),
      ),
      offsetsOf(1.5, [8, 3, 1]),
    ],
  ])('refuses with %s, naming triangles of the mesh', (code, polygons, params) => {
    const bench = new Workbench().addMesh(meshDataFrom(polygons));
    const refusal = bench.refusal(polyhedronTrihedralize, params);
    expect(refusal.code).toBe(code);
    expect(refusal.elements.length).toBeGreaterThan(0);
    expect(refusal.elements.every((id) => existsIn(bench.mesh, parseId(id)!))).toBe(true);
  });

  it('shifts any two roof faces of houses, also where rounding has left tiny steps', () => {
    const cross = CROSS.map(([x, y]) => [2 * x, 2 * y]);
    const rounded = cross.map((corner) => turned(corner, 0.3).map((x) => Number(x.toFixed(3))));
    const random = randomFrom(1);
    for (const outline of [ELL, TEE, YOU, cross, rounded]) {
      for (const roof of ['gabled', 'hipped']) {
        const bench = benchWithHouse({ outline, roof });
        const { model, polyhedron } = bench;
        const roofs = [...polyhedron.faces].filter(([, { groups }]) => groups[0] === 'roof');
        for (let trial = 0; trial < 8; trial++) {
          const offsets = [0.3, trial % 2 ? 0.3 : 0.2].map((size) => ({
            at: [{ id: formatId('face', roofs[Math.floor(random() * roofs.length)][0]) }],
            distance: random() < 0.5 ? size : -size,
          }));
          bench.model = model;
          bench.run(polyhedronTrihedralize, { offsets });
          expect(collisionsOf(baseSolidOf(bench.polyhedron))).toEqual([]);
        }
      }
    }
  });

  it('keeps superstructures as parameters, and names those that the shift spoils', () => {
    const bench = benchWithHouse();
    bench.run(superstructureInsert, {
      kind: 'chimney',
      center: [1.5, 1.5],
      width: 1,
      depth: 1,
      heights: [7.5],
    });
    const { superstructures } = bench.polyhedron;
    expect(shift(bench, 1, [10, 4, 1]).report.notes).toEqual([]);
    expect(bench.facts.volume).toBeCloseTo(443, 10);
    expect(shift(bench, -3, [0, 4, 1]).report.notes.join()).toContain('s2.0 is left out');
    expect(bench.polyhedron.superstructures).toEqual(superstructures);
  });
});
