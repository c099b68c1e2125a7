import type { SparseMatrix } from './sparse-matrix';

/** Cutting a piece this small saves nothing. */
const SMALL_PIECE = 16;

/**
 * An order of elimination that keeps the Cholesky factor of a symmetric matrix sparse: nested
 * dissection by level sets (George and Liu 1978). Each connected piece of the matrix's graph is
 * cut across its length, and the unknowns of the cut go after all others of the piece.
 */
export function nestedDissection(matrix: SparseMatrix): Uint32Array {
  const { columnCount, starts, columns } = matrix;
  const order = new Uint32Array(columnCount);
  const isPlaced = new Uint8Array(columnCount);
  const seenIn = new Uint32Array(columnCount);
  const level = new Uint32Array(columnCount);
  let unplaced = columnCount;
  let sweeps = 0;

  /** The unplaced unknowns connected to `root`, breadth first. Sets their levels. */
  const sweepFrom = (root: number): number[] => {
    const piece = [root];
    seenIn[root] = ++sweeps;
    level[root] = 0;
    for (const node of piece) {
      for (let at = starts[node]; at < starts[node + 1]; at++) {
        const next = columns[at];
        if (isPlaced[next] || seenIn[next] === sweeps) continue;
        seenIn[next] = sweeps;
        level[next] = level[node] + 1;
        piece.push(next);
      }
    }
    return piece;
  };
  const leadsOn = (node: number): boolean =>
    columns
      .subarray(starts[node], starts[node + 1])
      .some((next) => !isPlaced[next] && level[next] > level[node]);

  for (let seed = 0; seed < columnCount; seed++) {
    while (!isPlaced[seed]) {
      const reached = sweepFrom(seed);
      const piece = sweepFrom(reached[reached.length - 1]);
      const depth = level[piece[piece.length - 1]];
      const middle = Math.min(level[piece[piece.length >>> 1]], depth - 1);
      const cut =
        piece.length <= SMALL_PIECE || depth < 2
          ? piece
          : piece.filter((node) => level[node] === middle && leadsOn(node));
      for (const node of cut) {
        order[--unplaced] = node;
        isPlaced[node] = 1;
      }
    }
  }
  return order;
}
