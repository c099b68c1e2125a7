import { describe, expect, it } from 'vitest';
import { IdAllocator } from '../core/ids';
import type { MeshData } from '../mesh/mesh-data';
import { polygonsOf } from '../mesh/polygons';
import { pointAt } from '../numerics/vector';
import { boxData } from '../operations/body-box/box-data';
import { bodyConvert } from '../operations/body-convert/body-convert';
import { Workbench } from '../testing/workbench';
import { asPolyhedron } from './as-polyhedron';
import { polyhedronToData } from './polyhedron-to-mesh';
import { baseSolidOf } from './solid';
import {
  benchWithHouse,
  CROSS,
  ELL,
  measuresOf,
  meshDataFrom,
  prism,
  pyramid,
  RECTANGLE,
  TEE,
  together,
  turned,
} from './testing/solids';

function convert(data: MeshData) {
  const bench = new Workbench().addMesh(data);
  const { mesh } = bench;
  const { report } = bench.run(bodyConvert, { to: 'polyhedron' });
  const solid = baseSolidOf(bench.polyhedron);
  return { bench, mesh, solid, notes: report.notes.join(' '), measures: measuresOf(solid) };
}

const trianglesOnly = ({ positions, triangles }: MeshData): MeshData => ({ positions, triangles });
const houseData = (params: object) => polyhedronToData(benchWithHouse(params).polyhedron);

function moved(data: MeshData, move: (place: readonly number[]) => number[]): MeshData {
  const places = Array.from({ length: data.positions.length / 3 }, (_, i) =>
    move(pointAt(data.positions, i)),
  );
  return { ...data, positions: Float64Array.from(places.flat()) };
}

describe('asPolyhedron', () => {
  it('keeps exact planes, groups and vertex ids, from polygons or from triangles', () => {
    const data = houseData({ outline: ELL, roof: 'hipped' });
    for (const source of [data, { ...data, continuesPolygon: undefined }]) {
      const { bench, mesh, measures, notes } = convert(source);
      expect([measures, notes]).toEqual(['15/26/13 752/3', '']);
      expect([...bench.polyhedron.vertices.keys()]).toEqual([...mesh.vertices.toRows().ids]);
      expect(
        [...bench.polyhedron.faces.values()].filter(({ groups }) => groups[0] === 'roof'),
      ).toHaveLength(6);
    }
  });

  it('names the face of each triangle, and is the identity for a polyhedron', () => {
    const bench = new Workbench().addMesh(houseData({}));
    const { polyhedron, faceOf, lineage, notes } = asPolyhedron(bench.body, new IdAllocator());
    for (const triangle of bench.mesh.faces.toRows().ids) {
      const { loops } = polyhedron.faces.get(faceOf(triangle))!;
      expect(loops[0]).toEqual(expect.arrayContaining(bench.mesh.corners('face', triangle)));
      expect(lineage).toContainEqual({ kind: 'face', parent: triangle, child: faceOf(triangle) });
    }
    expect(notes[0]).toContain('converted');
    expect(asPolyhedron({ ...bench.body, shape: polyhedron }, new IdAllocator())).toMatchObject({
      polyhedron,
      notes: [],
    });
  });

  it('merges a grid of polygons, but not across the border of a group', () => {
    const data = boxData([0, 0, 0], [3, 3, 3], 3);
    expect(convert(data).measures).toBe('8/12/6 27');
    const window = { name: 'window', members: { face: Uint32Array.of(8, 9) } };
    const { bench, measures } = convert({ ...data, groups: [window] });
    expect(measures).toBe('12/16/7 27');
    expect([...bench.polyhedron.faces.values()].map(({ loops }) => loops.length)).toContain(2);
    const sizes = [...polygonsOf(polyhedronToData(bench.polyhedron))].map(
      ({ loop }) => loop.length,
    );
    expect(sizes.sort().join('')).toBe('33333333444444');
  });

  it.each([
    ['float32', Math.fround, 0, 1e-6],
    ['six decimals', (x: number) => Number(x.toFixed(6)), 0, 1e-6],
    ['six digits', (x: number) => Number(x.toPrecision(6)), 0, 1e-4],
    ['millimetres', (x: number) => Number(x.toFixed(3)), 0, 1e-3],
    ['millimetres on a national grid', (x: number) => Number(x.toFixed(3)), 446_000, 1e-3],
  ])('finds the faces of turned houses rounded to %s', (_, round, origin, error) => {
    for (const params of [
      {},
      { outline: ELL, roof: 'hipped' },
      { outline: TEE, slope: 0.7 },
      { outline: CROSS },
    ]) {
      for (const angle of [0.3, 1, 2.5]) {
        const house = benchWithHouse(params);
        const data = moved(trianglesOnly(polyhedronToData(house.polyhedron)), (p) =>
          [...turned(p, angle).map((x) => x + origin), p[2] + 0.1].map(round),
        );
        const { bench, solid } = convert(data);
        expect(solid.faces.length).toBeLessThanOrEqual(house.facts.faces);
        expect(Math.abs(bench.facts.volume! / house.facts.volume! - 1)).toBeLessThan(error);
        const walls = ({ faces }: typeof solid) =>
          faces.filter(({ plane }) => plane[2] === 0n).length;
        expect(walls(solid)).toBe(walls(baseSolidOf(house.polyhedron)));
      }
    }
  });

  it('welds on export the tiny edges that fitting made', () => {
    const tilt = ([x, y, z]: readonly number[]) => {
      const [u, v] = turned([x, y], 0.4);
      return [u, ...turned([v, z], 0.7)].map((value) => Number(value.toFixed(6)));
    };
    const { bench, solid, notes } = convert(
      moved(houseData({ outline: RECTANGLE, roof: 'hipped' }), tilt),
    );
    expect(notes).toMatch(/Fitted planes .* split 4 vertices/);
    expect(solid.points).toHaveLength(14);
    const { facts } = new Workbench().addMesh(polyhedronToData(bench.polyhedron));
    expect(facts).toMatchObject({ vertices: 10, faces: 9, closed: true });
    expect(facts.volume).toBeCloseTo(252, 3);
  });

  it('turns inward and inconsistent winding, and keeps a cavity', () => {
    const [outer, inner] = [
      prism(RECTANGLE, 0, 3),
      prism(
        [
          [1, 1],
          [2, 1],
          [2, 2],
          [1, 2],
        ],
        1,
        2,
      ),
    ];
    const inward = { ...outer, loops: outer.loops.map((loop) => loop.toReversed()) };
    expect(convert(meshDataFrom(together(inward, inner)))).toMatchObject({
      measures: '16/24/12 179',
      notes: expect.stringContaining('wound inward'),
    });
    const mixed = { ...outer, loops: outer.loops.with(0, inward.loops[0]) };
    expect(convert(meshDataFrom(mixed))).toMatchObject({
      measures: '8/12/6 180',
      notes: expect.stringContaining('Turned 2 triangles'),
    });
  });

  it('divides a polygon that is far from flat', () => {
    const { places, loops } = prism(RECTANGLE, 0, 3);
    const { bench, mesh, solid, notes } = convert(
      meshDataFrom({ places: places.with(6, [10, 6, 4]), loops }),
    );
    expect(notes).toContain('Divided 1 non-planar polygon');
    expect(solid.faces).toHaveLength(7);
    expect(bench.facts.volume).toBeCloseTo(mesh.tally.enclosedTimesSix.value() / 6, 10);
  });

  it.each([[[1, 0, 0]], [[0, 0, 0]]])('absorbs triangles without area, at %j', (extra) => {
    const { places } = pyramid(
      [
        [0, 0],
        [2, 0],
        [0, 3],
      ],
      [0, 0, 1],
    );
    const loops = [
      [2, 1, 0],
      [0, 1, 4],
      [0, 4, 3],
      [4, 1, 3],
      [1, 2, 3],
      [2, 0, 3],
    ];
    expect(convert(meshDataFrom({ places: [...places, extra], loops })).measures).toBe('4/6/4 1');
  });

  it('refuses what is no solid, naming the cause and the place', () => {
    const box = prism(RECTANGLE, 0, 3);
    const glued = (pairs: Record<number, number>) => {
      const { places, loops } = together(
        box,
        prism(
          RECTANGLE.map(([x, y]) => [x + 10, y + 6]),
          0,
          3,
        ),
      );
      return meshDataFrom({ places, loops: loops.map((loop) => loop.map((v) => pairs[v] ?? v)) });
    };
    const refusalOf = (data: MeshData) => {
      const { code, elements } = new Workbench()
        .addMesh(data)
        .refusal(bodyConvert, { to: 'polyhedron' });
      return [code, elements.length];
    };
    expect(refusalOf(meshDataFrom({ ...box, loops: box.loops.slice(1) }))).toEqual([
      'mesh-not-closed',
      4,
    ]);
    expect(refusalOf(glued({ 8: 2, 12: 6 }))).toEqual(['mesh-not-manifold', 1]);
    expect(refusalOf(glued({ 8: 2 }))).toEqual(['mesh-not-manifold', 1]);
    expect(
      refusalOf(
        meshDataFrom({
          ...box,
          loops: [
            [0, 1, 2],
            [2, 1, 0],
          ],
        }),
      )[0],
    ).toBe('mesh-degenerate');
    expect(refusalOf(boxData([0, 0, 0], [1, 1, 1], 92))).toEqual(['mesh-too-large', 0]);
  });
});

describe('body.convert', () => {
  it('goes to a mesh and back without change, and says when there is nothing to do', () => {
    const bench = benchWithHouse({ outline: CROSS, eaves: 2 });
    expect(bench.run(bodyConvert, { to: 'polyhedron' }).report.summary).toContain('already');
    bench.run(bodyConvert, { to: 'mesh' });
    expect(bench.facts).toMatchObject({ kind: 'mesh', faces: 21, closed: true });
    bench.run(bodyConvert, { to: 'polyhedron' });
    expect(measuresOf(baseSolidOf(bench.polyhedron))).toBe('29/48/21 152/3');
  });
});
