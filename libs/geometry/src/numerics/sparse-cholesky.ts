import { multiply, multiplyVector, type SparseMatrix, transpose } from './sparse-matrix';
import { nestedDissection } from './sparse-ordering';

/** A pivot below this share of its diagonal entry is rounding noise, so the matrix is singular. */
const LEAST_PIVOT = 1e-13;

export interface CholeskyFactor {
  /** The number of entries below the diagonal. */
  readonly fill: number;
  solve(rightSide: ArrayLike<number>): Float64Array;
}

/** L by columns without its unit diagonal, which are the rows of Lᵀ, and D. */
interface Triangle extends SparseMatrix {
  readonly pivots: Float64Array;
}

/**
 * Factors a symmetric matrix, stored whole, as L D Lᵀ in a fill-reducing order. The same matrix
 * always gives the same bytes. Returns nothing unless it is positive definite.
 */
export function factorCholesky(matrix: SparseMatrix): CholeskyFactor | undefined {
  const order = nestedDissection(matrix);
  const rank = new Uint32Array(order.length);
  order.forEach((unknown, position) => (rank[unknown] = position));
  const triangle = eliminate({ ...matrix, columns: matrix.columns.map((i) => rank[i]) }, order);
  if (!triangle) return undefined;
  return {
    fill: triangle.values.length,
    solve: (rightSide) => {
      const ordered = Float64Array.from(order, (unknown) => rightSide[unknown]);
      substitute(triangle, ordered);
      return Float64Array.from(rank, (position) => ordered[position]);
    },
  };
}

/** For each right side b, the x of least |Ax - b|. Returns nothing unless that x is unique. */
export function solveLeastSquares(
  matrix: SparseMatrix,
  rightSides: readonly ArrayLike<number>[],
): Float64Array[] | undefined {
  const turned = transpose(matrix);
  const factor = factorCholesky(multiply(turned, matrix));
  return factor && rightSides.map((side) => factor.solve(multiplyVector(turned, side)));
}

/**
 * The elimination tree, and where each column of L starts. Row k of L has an entry in every
 * column on the tree's paths from the entries of row k of the matrix up to k (Liu 1990).
 */
function analyse(
  matrix: SparseMatrix,
  order: Uint32Array,
): { parent: Int32Array; starts: Uint32Array } {
  const size = order.length;
  const parent = new Int32Array(size).fill(-1);
  const seenIn = new Int32Array(size).fill(-1);
  const starts = new Uint32Array(size + 1);
  for (let k = 0; k < size; k++) {
    for (let at = matrix.starts[order[k]]; at < matrix.starts[order[k] + 1]; at++) {
      for (let j = matrix.columns[at]; j < k && seenIn[j] !== k; j = parent[j]) {
        if (parent[j] < 0) parent[j] = k;
        seenIn[j] = k;
        starts[j + 1]++;
      }
    }
  }
  for (let j = 0; j < size; j++) starts[j + 1] += starts[j];
  return { parent, starts };
}

/** @param matrix has its columns renumbered already; its row `order[k]` is eliminated k-th. */
function eliminate(matrix: SparseMatrix, order: Uint32Array): Triangle | undefined {
  const size = order.length;
  const { parent, starts } = analyse(matrix, order);
  const ends = starts.slice();
  const columns = new Uint32Array(starts[size]);
  const values = new Float64Array(starts[size]);
  const pivots = new Float64Array(size);
  const row = new Float64Array(size);
  const seenIn = new Int32Array(size).fill(-1);
  const pattern = new Uint32Array(size);

  for (let k = 0; k < size; k++) {
    let count = 0;
    for (let at = matrix.starts[order[k]]; at < matrix.starts[order[k] + 1]; at++) {
      if (matrix.columns[at] <= k) row[matrix.columns[at]] = matrix.values[at];
      for (let j = matrix.columns[at]; j < k && seenIn[j] !== k; j = parent[j]) {
        seenIn[j] = k;
        pattern[count++] = j;
      }
    }
    const diagonal = row[k];
    let pivot = diagonal;
    row[k] = 0;
    for (const j of pattern.subarray(0, count).sort()) {
      const entry = row[j];
      const end = ends[j]++;
      row[j] = 0;
      for (let at = starts[j]; at < end; at++) row[columns[at]] -= values[at] * entry;
      columns[end] = k;
      values[end] = entry / pivots[j];
      pivot -= values[end] * entry;
    }
    if (!(pivot > LEAST_PIVOT * Math.abs(diagonal))) return undefined;
    pivots[k] = pivot;
  }
  return { columnCount: size, starts, columns, values, pivots };
}

function substitute({ starts, columns, values, pivots }: Triangle, x: Float64Array): void {
  for (let j = 0; j < x.length; j++) {
    for (let at = starts[j]; at < starts[j + 1]; at++) x[columns[at]] -= values[at] * x[j];
  }
  for (let j = x.length - 1; j >= 0; j--) {
    x[j] /= pivots[j];
    for (let at = starts[j]; at < starts[j + 1]; at++) x[j] -= values[at] * x[columns[at]];
  }
}
