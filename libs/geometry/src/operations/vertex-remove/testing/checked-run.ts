import { expect } from 'vitest';
import type { Mesh } from '../../../mesh/mesh';
import type { Workbench } from '../../../testing/workbench';
import { vertexRemove } from '../vertex-remove';
import { deviationBetween, faultsOf, isBorder, lineDrift } from './oracles';

/** The oracles' own rounding, which on a national grid is a millionth of a millimetre. */
const ROUNDING = 1e-6;

/** Expects every promise of vertex removal to hold between two meshes. */
export function expectWithin(original: Mesh, result: Mesh, tolerance: number) {
  const measured = deviationBetween(original, result);
  expect(measured.largest / tolerance).toBeLessThanOrEqual(1 + ROUNDING);
  expect(measured.pastBound / tolerance).toBeLessThanOrEqual(ROUNDING);
  expect(lineDrift(original, result, isBorder) / tolerance).toBeLessThanOrEqual(1 + ROUNDING);
  expect(faultsOf(original, result)).toEqual([]);
  return measured;
}

/** Simplifies the newest body, and checks the result against the mesh that it had. */
export function simplify(bench: Workbench, tolerance: number, params = {}) {
  const before = bench.mesh;
  const result = bench.run(vertexRemove, { body: bench.body.name, tolerance, ...params });
  const { largest } = expectWithin(before, bench.mesh, tolerance);
  expect(result.report.figures.deviation).toBeGreaterThanOrEqual(largest - ROUNDING * tolerance);
  return result;
}
