import { findOperation, formatEdge, Refusal } from '@cohedra/geometry';
import { expect, it } from 'vitest';
import type { Chain } from '../../libs/geometry/src/operations/edge-fillet/sharp-chains';
import {
  checkedFillet,
  everyChain,
  ringsAround,
} from '../../libs/geometry/src/operations/edge-fillet/testing/fillet-checks';
import type { Workbench } from '../../libs/geometry/src/testing/workbench';
import { describeCorpus, openCorpusFile } from '../support/corpus';

const pick = ([a, b]: Chain) => ({ id: formatEdge([a, b]) });

/** Fillets one chain, checks the result, and goes back to the model as it was. */
function tryChain(bench: Workbench, chain: Chain, rings: number) {
  const { model, mesh } = bench;
  const params = { at: [pick(chain)], rings };
  const { report, moved } = checkedFillet(bench, params, { searchWholeMesh: false });
  const zone = ringsAround(mesh, chain, rings);
  expect(moved.filter(({ id }) => !zone.has(id))).toEqual([]);
  expect(report.figures.edges).toBe(chain.length - 1);
  bench.model = model;
  return report.figures;
}

describeCorpus('edge.fillet on real files', () => {
  it.each([
    ['fandisk.obj', 35, [1, 2, 3, 5]],
    ['joint.off', 22, [3]],
  ])('rounds each chain of %s', async (file, count, ringCounts) => {
    const bench = await openCorpusFile(`surfaces/${file}`);
    const chains = everyChain(bench.mesh);
    expect(chains).toHaveLength(count);
    for (const rings of ringCounts) {
      for (const chain of chains) {
        expect(tryChain(bench, chain, rings).worstQualityAfter).toBeGreaterThan(0.05);
      }
    }
  });

  it.each(['fandisk.obj', 'joint.off'])('rounds all chains of %s at once', async (file) => {
    const bench = await openCorpusFile(`surfaces/${file}`);
    const edgeCount = (chains: Chain[]) => chains.reduce((sum, { length }) => sum + length - 1, 0);
    const chains = everyChain(bench.mesh);
    const { report } = checkedFillet(bench, { at: chains.map(pick), rings: 3 });
    expect(report.figures.edges).toBe(edgeCount(chains));
    expect(edgeCount(everyChain(bench.mesh))).toBeLessThan(edgeCount(chains) / 10);
  });

  it('gives the same fillet on a turned part at national-grid coordinates', async () => {
    const bench = await openCorpusFile('surfaces/fandisk.obj');
    const chains = everyChain(bench.mesh).slice(0, 5);
    const changes = chains.map((chain) => tryChain(bench, chain, 3).volumeChange);
    bench.run(findOperation('body.transform'), {
      rotation: [10, 20, 30],
      translation: [85_000, 5_447_000, 30],
    });
    chains.forEach((chain, i) => {
      expect(tryChain(bench, chain, 3).volumeChange / changes[i]).toBeCloseTo(1, 3);
    });
  });

  it.each([
    ['7_8ths_cube.stl', 0],
    ['part1.stl', 0],
    ['featuretype.STL', 0],
    ['plate_box.stl', 0],
    ['lion.off', 0],
    ['cow.obj', 0],
    ['fandisk.obj', 0.0005],
  ])(
    'gives a sound result or a useful refusal on %s, simplified by %d',
    async (file, tolerance) => {
      const bench = await openCorpusFile(`surfaces/${file}`);
      if (tolerance > 0) bench.run(findOperation('vertex.remove'), { tolerance });
      const chains = everyChain(bench.mesh);
      expect(chains.length).toBeGreaterThan(0);
      for (const chain of chains.filter((_, i) => i % Math.ceil(chains.length / 25) === 0)) {
        try {
          tryChain(bench, chain, 2);
        } catch (error) {
          if (!(error instanceof Refusal)) throw error;
          expect(['mesh-too-coarse', 'fillet-folds', 'fillet-intersects']).toContain(error.code);
          expect(error.elements.length).toBeGreaterThan(0);
          if (error.hint?.includes('"rings": 1')) tryChain(bench, chain, 1);
        }
      }
    },
  );
});
