import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { IdAllocator } from '../core/ids';
import { factsOf } from '../model/body-facts';
import { hashModel } from '../model/hash';
import { EMPTY_MODEL } from '../model/model';
import { applyPatch, diffModels } from '../model/patch';
import { decodePatch, encodePatch } from '../model/patch-codec';
import { distance, type Vec3 } from '../numerics/vector';
import { bodyBox } from '../operations/body-box/body-box';
import { boxData } from '../operations/body-box/box-data';
import { localEdit } from '../testing/random-edits';
import { Workbench } from '../testing/workbench';
import type { Mesh } from './mesh';
import { meshFromData, meshToData } from './mesh-data';
import { MeshEdit } from './mesh-edit';
import { polygonsOf } from './polygons';
import { VERTEX_COLOR } from './table-keys';
import { validateMesh } from './validate-mesh';

const edit = fc.record({
  action: fc.constantFrom('split', 'move', 'cut', 'fin', 'flip'),
  pick: fc.nat(),
});
const probe: Vec3 = [0.4, 0.1, 0.9];
const box = { min: [0.2, -1, 0.5], max: [0.7, 0.3, 2] } as const;

function answers(mesh: Mesh) {
  return {
    stars: Array.from(mesh.vertices.toRows().ids, (vertex) =>
      mesh.cellsAt('face', vertex).join(),
    ).join(';'),
    faces: mesh.elementsIn('face', box),
    nearest: mesh.nearest('vertex', probe, (vertex) => distance(mesh.position(vertex), probe)),
  };
}

describe('Mesh', () => {
  it('has the same hash, facts and search results after edits as when read from a snapshot', () => {
    fc.assert(
      fc.property(fc.array(edit, { minLength: 10, maxLength: 25 }), (edits) => {
        const bench = new Workbench();
        bench.run(bodyBox, { divisions: 5 });
        answers(bench.mesh);
        expect(bench.facts.volume).toBeCloseTo(1, 14);
        for (const params of edits) bench.run(localEdit, params);
        const snapshot = applyPatch(
          EMPTY_MODEL,
          decodePatch(encodePatch(diffModels(EMPTY_MODEL, bench.model))),
          0,
        );
        const [body] = snapshot.bodies.values();
        expect(hashModel(snapshot)).toBe(bench.hash);
        expect(factsOf(body)).toEqual(bench.facts);
        expect(answers(body.shape as Mesh)).toEqual(answers(bench.mesh));
      }),
      { seed: 2, numRuns: 25 },
    );
  });

  it('finds what a search of every element finds', () => {
    const { mesh } = new Workbench().addMesh(boxData([0, 0, 0], [1, 1, 1], 9));
    const vertices = [...mesh.vertices.toRows().ids];
    const inBox = vertices.filter((id) =>
      mesh.position(id).every((x, i) => x >= box.min[i] && x <= box.max[i]),
    );
    expect(inBox.length).toBeGreaterThan(10);
    expect(mesh.elementsIn('vertex', box)).toEqual(inBox);
    expect(answers(mesh).nearest?.distance).toBe(
      Math.min(...vertices.map((id) => distance(mesh.position(id), probe))),
    );
  });

  it('measures a small solid on a national grid', () => {
    const { facts } = new Workbench().addMesh(
      boxData([2_683_000.125, 6_398_780.5, 410], [2, 3, 4], 3),
    );
    expect(facts).toMatchObject({ closed: true, faces: 54, triangles: 108, vertices: 56 });
    expect(facts.volume).toBeCloseTo(24, 7);
    expect(facts.area).toBeCloseTo(52, 7);
  });

  it('counts border, non-manifold and misoriented edges', () => {
    const after = (action: string) => {
      const bench = new Workbench();
      bench.run(bodyBox, { divisions: 4 });
      bench.run(localEdit, { action, pick: 0 });
      return bench.facts;
    };
    expect(after('cut')).toMatchObject({ borderEdges: 3, closed: false, volume: null });
    expect(after('fin')).toMatchObject({ borderEdges: 2, nonManifoldEdges: 1 });
    expect(after('flip')).toMatchObject({ misorientedEdges: 3, closed: true, volume: null });
  });

  it('keeps polygons, groups and attributes through lists and edits', () => {
    const data = {
      ...boxData([0, 0, 0], [1, 1, 1], 1),
      groups: [
        {
          name: '__proto__/left',
          properties: { pressure: 2 },
          members: { face: Uint32Array.of(0, 1) },
        },
      ],
      attributes: [{ ...VERTEX_COLOR, values: new Float64Array(24).fill(NaN).fill(0.5, 0, 3) }],
    };
    const bench = new Workbench().addMesh(data);
    expect(meshToData(bench.mesh)).toMatchObject(data);
    expect([...polygonsOf(data)].map(({ loop }) => loop.length)).toEqual([4, 4, 4, 4, 4, 4]);
    bench.run(localEdit, { action: 'split', pick: 0 });
    expect(meshToData(bench.mesh).groups?.[0].members.face).toEqual(Uint32Array.of(0, 11, 12, 13));
    expect(bench.facts.faces).toBe(9);
  });
});

describe('validateMesh', () => {
  const ids = new IdAllocator();
  const mesh = meshFromData(boxData([0, 0, 0], [1, 1, 1], 4), ids);
  const [a, b] = mesh.vertices.toRows().ids;

  it.each([
    ['is still a corner', (draft: MeshEdit) => draft.remove('vertex', a)],
    ['has one corner twice', (draft: MeshEdit) => draft.addCell('face', [a, b, a])],
    ['has a corner that does not exist', (draft: MeshEdit) => draft.addCell('line', [a, 5])],
    ['holds NaN', (draft: MeshEdit) => draft.moveVertex(a, [0, NaN, 0])],
    ['but does not exist', (draft: MeshEdit) => draft.addToGroup('top', 'face', 5)],
  ])('finds an element that %s', (message, spoil) => {
    const draft = new MeshEdit(mesh, ids);
    spoil(draft);
    expect(() => validateMesh(draft.finish().mesh, mesh)).toThrow(message);
    expect(() => validateMesh(draft.finish().mesh)).toThrow();
  });
});
