import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { factorCholesky, solveLeastSquares } from './sparse-cholesky';
import { multiplyVector, type SparseEntry, sparseMatrixOf } from './sparse-matrix';

/** The Laplacian of a graph, plus `shift` on the diagonal. */
function laplacian(size: number, edges: number[][], shift: number) {
  const rows = Array.from({ length: size }, (_, i) => new Map([[i, shift]]));
  const addTo = (i: number, j: number, by: number) => rows[i].set(j, (rows[i].get(j) ?? 0) + by);
  for (const [i, j] of edges) {
    addTo(i, i, 1);
    addTo(j, j, 1);
    addTo(i, j, -1);
    addTo(j, i, -1);
  }
  return sparseMatrixOf(
    rows.map((row) => [...row]),
    size,
  );
}

function gridEdges(n: number) {
  return Array.from({ length: n * n }, (_, i) => [
    ...(i % n > 0 ? [[i, i - 1]] : []),
    ...(i >= n ? [[i, i - n]] : []),
  ]).flat();
}

describe('factorCholesky', () => {
  it('solves systems on any graph, connected or not', () => {
    const edges = fc.array(fc.tuple(fc.nat(59), fc.nat(59)), { maxLength: 200, size: 'max' });
    const unknowns = fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 60, maxLength: 60 });
    const solves = fc.property(edges, unknowns, (graph, x) => {
      const matrix = laplacian(60, graph, 0.5);
      const solution = factorCholesky(matrix)!.solve(multiplyVector(matrix, x));
      return x.every((value, i) => Math.abs(solution[i] - value) < 1e-10);
    });
    fc.assert(solves, { seed: 1 });
  });

  it('fills a grid with far less than its band', () => {
    const n = 100;
    expect(factorCholesky(laplacian(n * n, gridEdges(n), 1))!.fill).toBeLessThan((n * n * n) / 4);
  });

  it('leaves the hub of a star to the last, where it causes no fill', () => {
    const spokes = Array.from({ length: 499 }, (_, i) => [0, i + 1]);
    expect(factorCholesky(laplacian(500, spokes, 1))!.fill).toBe(499);
  });

  it('gives nothing for a singular or an indefinite matrix', () => {
    expect(factorCholesky(laplacian(25, gridEdges(5), 0))).toBeUndefined();
    expect(factorCholesky(laplacian(25, gridEdges(5), -0.1))).toBeUndefined();
  });

  it('accepts a system without unknowns', () => {
    expect(factorCholesky(sparseMatrixOf([], 0))!.solve([])).toHaveLength(0);
  });
});

describe('solveLeastSquares', () => {
  const lineThrough = (xs: number[]) =>
    sparseMatrixOf(
      xs.map((x): SparseEntry[] => [
        [1, x],
        [0, 1],
      ]),
      2,
    );

  it('fits a line', () => {
    const [[intercept, slope]] = solveLeastSquares(lineThrough([1, 2, 3, 4]), [[6, 5, 7, 10]])!;
    expect(intercept).toBeCloseTo(3.5, 12);
    expect(slope).toBeCloseTo(1.4, 12);
  });

  it('gives nothing where many lines fit', () => {
    expect(solveLeastSquares(lineThrough([2, 2, 2]), [[1, 2, 3]])).toBeUndefined();
  });
});
