/** Compressed rows: row `i` has the entries from `starts[i]` up to before `starts[i + 1]`. */
export interface SparseMatrix {
  readonly columnCount: number;
  readonly starts: Uint32Array;
  readonly columns: Uint32Array;
  readonly values: Float64Array;
}

/** A column and the value in it. */
export type SparseEntry = readonly [number, number];

/** A row may list its columns in any order, but each only once. */
export function sparseMatrixOf(
  rows: readonly (readonly SparseEntry[])[],
  columnCount: number,
): SparseMatrix {
  const starts = new Uint32Array(rows.length + 1);
  rows.forEach((row, i) => (starts[i + 1] = starts[i] + row.length));
  const columns = new Uint32Array(starts[rows.length]);
  const values = new Float64Array(columns.length);
  let at = 0;
  for (const row of rows) {
    for (const [column, value] of row) {
      columns[at] = column;
      values[at++] = value;
    }
  }
  return { columnCount, starts, columns, values };
}

export function transpose({ columnCount, starts, columns, values }: SparseMatrix): SparseMatrix {
  const turned = {
    columnCount: starts.length - 1,
    starts: new Uint32Array(columnCount + 1),
    columns: new Uint32Array(columns.length),
    values: new Float64Array(columns.length),
  };
  for (const column of columns) turned.starts[column + 1]++;
  for (let i = 0; i < columnCount; i++) turned.starts[i + 1] += turned.starts[i];
  const next = turned.starts.slice();
  for (let row = 0; row < turned.columnCount; row++) {
    for (let at = starts[row]; at < starts[row + 1]; at++) {
      const to = next[columns[at]]++;
      turned.columns[to] = row;
      turned.values[to] = values[at];
    }
  }
  return turned;
}

/** Row by row, after Gustavson 1978. */
export function multiply(left: SparseMatrix, right: SparseMatrix): SparseMatrix {
  const { columnCount } = right;
  const starts = new Uint32Array(left.starts.length);
  const columns: number[] = [];
  const values: number[] = [];
  const latestEntry = new Int32Array(columnCount).fill(-1);
  for (let row = 0; row + 1 < starts.length; row++) {
    for (let i = left.starts[row]; i < left.starts[row + 1]; i++) {
      const inner = left.columns[i];
      for (let j = right.starts[inner]; j < right.starts[inner + 1]; j++) {
        const column = right.columns[j];
        if (latestEntry[column] < starts[row]) {
          latestEntry[column] = columns.push(column) - 1;
          values.push(0);
        }
        values[latestEntry[column]] += left.values[i] * right.values[j];
      }
    }
    starts[row + 1] = columns.length;
  }
  return {
    columnCount,
    starts,
    columns: new Uint32Array(columns),
    values: new Float64Array(values),
  };
}

export function multiplyVector(matrix: SparseMatrix, vector: ArrayLike<number>): Float64Array {
  const { starts, columns, values } = matrix;
  const product = new Float64Array(starts.length - 1);
  for (let row = 0; row < product.length; row++) {
    for (let at = starts[row]; at < starts[row + 1]; at++) {
      product[row] += values[at] * vector[columns[at]];
    }
  }
  return product;
}
