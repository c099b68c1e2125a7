import { expect, it } from 'vitest';
import {
  expectWithin,
  simplify,
} from '../../libs/geometry/src/operations/vertex-remove/testing/checked-run';
import {
  diagonalOfMesh,
  isSharperThan,
  lineDrift,
} from '../../libs/geometry/src/operations/vertex-remove/testing/oracles';
import { describeCorpus, openCorpusFile } from '../support/corpus';

describeCorpus('vertex.remove on real files', () => {
  it.each([
    ['fandisk.obj', 622],
    ['rocker-arm.obj', 5946],
  ])(
    'leaves fewer triangles of %s than CGAL, at a thousandth of its diagonal',
    async (name, cgal) => {
      const bench = await openCorpusFile(`surfaces/${name}`);
      simplify(bench, 0.001 * diagonalOfMesh(bench.mesh));
      expect(bench.mesh.faces.size).toBeLessThan(cgal);
    },
  );

  it.each(['fandisk.obj', 'featuretype.STL', 'plate_holes.STL'])(
    'keeps the sharp edges of %s',
    async (name) => {
      const bench = await openCorpusFile(`surfaces/${name}`);
      const original = bench.mesh;
      const tolerance = 0.002 * diagonalOfMesh(original);
      simplify(bench, tolerance);
      const drift = lineDrift(original, bench.mesh, isSharperThan(60), isSharperThan(30));
      expect(drift).toBeLessThanOrEqual(tolerance);
    },
  );

  it.each([
    'surfaces/hinge.stl',
    'surfaces/psu-cover-DELTA.stl',
    'formats/obj/spider.obj',
    'formats/obj/suzanne.obj',
  ])('stays within each larger tolerance of the original %s', async (path) => {
    const bench = await openCorpusFile(path);
    const original = bench.mesh;
    for (const share of [0.002, 0.01]) {
      const tolerance = share * diagonalOfMesh(original);
      expect(simplify(bench, tolerance).report.figures.removedVertices).toBeGreaterThan(0);
      expectWithin(original, bench.mesh, tolerance);
    }
  });
});
