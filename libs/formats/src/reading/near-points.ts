import { TripleIndex } from './triple-index';

/** In tolerances. Wide cells mean that most points need only look in their own. */
const CELL_WIDTH = 8;

/**
 * Gathers some vertices round leaders: each follows the first leader within `tolerance`, or
 * becomes one. So no vertex is further than that from its leader, however they chain.
 * @returns for each of `vertices`, at its own index, its leader.
 */
export function leadersOf(
  positions: Float64Array,
  vertices: Uint32Array,
  tolerance: number,
): Uint32Array {
  const leaders = new Uint32Array(positions.length / 3);
  const cells = new TripleIndex();
  // The leaders of each cell, as a linked list that ends in -1.
  const lastInCell = new Int32Array(vertices.length).fill(-1);
  const earlierInCell = new Int32Array(leaders.length);
  const width = CELL_WIDTH * tolerance;
  // Cells are centred on the first vertex, lest a flat mesh lie on the wall between two layers.
  const origin = positions.subarray(3 * vertices[0], 3 * vertices[0] + 3);
  const cellOf = (vertex: number, axis: number, shift: number): number =>
    Math.floor((positions[3 * vertex + axis] - origin[axis] + shift) / width + 0.5);

  const firstNear = (vertex: number, cell: number, best: number): number => {
    for (let other = cell < 0 ? -1 : lastInCell[cell]; other >= 0; other = earlierInCell[other]) {
      if (other < best && distanceBetween(positions, vertex, other) <= tolerance) best = other;
    }
    return best;
  };

  for (const vertex of vertices) {
    let leader = vertex;
    for (let x = cellOf(vertex, 0, -tolerance); x <= cellOf(vertex, 0, tolerance); x++) {
      for (let y = cellOf(vertex, 1, -tolerance); y <= cellOf(vertex, 1, tolerance); y++) {
        for (let z = cellOf(vertex, 2, -tolerance); z <= cellOf(vertex, 2, tolerance); z++) {
          leader = firstNear(vertex, cells.find(x, y, z), leader);
        }
      }
    }
    leaders[vertex] = leader;
    if (leader !== vertex) continue;
    const cell = cells.add(cellOf(vertex, 0, 0), cellOf(vertex, 1, 0), cellOf(vertex, 2, 0));
    earlierInCell[vertex] = lastInCell[cell];
    lastInCell[cell] = vertex;
  }
  return leaders;
}

export function distanceBetween(positions: Float64Array, a: number, b: number): number {
  const x = positions[3 * a] - positions[3 * b];
  const y = positions[3 * a + 1] - positions[3 * b + 1];
  const z = positions[3 * a + 2] - positions[3 * b + 2];
  return Math.sqrt(x * x + y * y + z * z);
}
