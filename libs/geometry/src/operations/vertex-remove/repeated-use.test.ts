import { describe, expect, it } from 'vitest';
import { MeshEdit } from '../../mesh/mesh-edit';
import { EMPTY_MODEL } from '../../model/model';
import { applyPatch, diffModels } from '../../model/patch';
import { decodePatch, encodePatch } from '../../model/patch-codec';
import { add } from '../../numerics/vector';
import { Workbench } from '../../testing/workbench';
import { bodyTransform } from '../body-transform/body-transform';
import { expectWithin, simplify } from './testing/checked-run';
import { isSharperThan, lineDrift } from './testing/oracles';
import { grid, onCircle, prism, terrain, torus } from './testing/shapes';
import { vertexRemove } from './vertex-remove';

const wavyRing = grid(
  120,
  10,
  (u, v) => onCircle(u, 1 - 0.6 * v, 0.1 * Math.sin(6 * Math.PI * u)),
  1,
);

function fromSnapshot({ model, version }: Workbench) {
  const copy = new Workbench();
  const snapshot = decodePatch(encodePatch(diffModels(EMPTY_MODEL, model)));
  copy.model = applyPatch(EMPTY_MODEL, snapshot, version);
  copy.version = version;
  return copy;
}

describe('vertex.remove used again', () => {
  it.each([
    ['a closed surface', torus(72, 36)],
    ['an open surface', wavyRing],
  ])('simplifies %s further at each larger tolerance, measured from the original', (_, data) => {
    let bench = new Workbench().addMesh(data);
    const original = bench.mesh;
    for (const tolerance of [0.004, 0.008, 0.02, 0.05, 0.12]) {
      const { figures } = simplify(bench, tolerance).report;
      expect(figures.trianglesAfter).toBeLessThan(0.9 * figures.trianglesBefore);
      expectWithin(original, bench.mesh, tolerance);
      bench = fromSnapshot(bench);
    }
  });

  it('does not drift at the same tolerance, nor at a smaller one', () => {
    const bench = new Workbench().addMesh(wavyRing);
    const original = bench.mesh;
    for (const tolerance of [0.02, 0.02, 0.02, 0.015, 0.02, 0.001]) simplify(bench, tolerance);
    expectWithin(original, bench.mesh, 0.02);
  });

  it('keeps the outline of a flat sheet near the original one', () => {
    const bench = new Workbench().addMesh(grid(400, 2, (u, v) => onCircle(u, 1 - 0.6 * v, 0), 1));
    const original = bench.mesh;
    for (let tolerance = 0.0005; tolerance < 0.1; tolerance *= 1.5) {
      bench.run(vertexRemove, { tolerance });
      expectWithin(original, bench.mesh, tolerance);
    }
  });

  it('keeps creases near the original ones', () => {
    const bench = new Workbench().addMesh(prism(128, 10, 20));
    const original = bench.mesh;
    for (const tolerance of [0.05, 0.1, 0.2, 0.4]) simplify(bench, tolerance);
    expect(lineDrift(original, bench.mesh, isSharperThan(70))).toBeLessThanOrEqual(0.4);
  });

  it('gives the same bytes from a snapshot as from the history', () => {
    const bench = new Workbench().addMesh(torus(72, 36));
    const region = (y: number) => ({ at: [{ near: [1.4, y, 0], radius: 0.3 }], tolerance: 0.01 });
    bench.run(vertexRemove, region(0));
    const copy = fromSnapshot(bench);
    for (const params of [region(0.2), { at: [{ near: [1.4, 0, 0] }] }, { tolerance: 0.03 }]) {
      expect(copy.run(vertexRemove, params).bytes).toEqual(bench.run(vertexRemove, params).bytes);
    }
  });

  it('follows a transform', () => {
    const transform = { scale: 3, rotation: [10, 20, 30], translation: [1000, 0, 0] };
    const [bench, original] = [0, 1].map(() => new Workbench().addMesh(wavyRing));
    simplify(bench, 0.01);
    for (const each of [bench, original]) each.run(bodyTransform, transform);
    expect(simplify(bench, 0.06).report.figures.removedVertices).toBeGreaterThan(0);
    expectWithin(original.mesh, bench.mesh, 0.06);
  });

  it('ignores zones that the surface has been moved away from', () => {
    const first = new Workbench().addMesh(terrain(12));
    simplify(first, 0.001, { at: [{ near: [0.5, 0.5, 0], radius: 0.3 }] });
    const { mesh } = first;
    const bench = new Workbench().addShape((ids) => {
      const edit = new MeshEdit(mesh, ids);
      for (const vertex of mesh.vertices.toRows().ids) {
        edit.moveVertex(vertex, add(mesh.position(vertex), [0, 0, 0.01]));
      }
      return edit.finish().mesh;
    });
    bench.version = first.version;
    simplify(bench, 0.001);
    expect(bench.mesh.faces.size).toBe(2);
  });
});
