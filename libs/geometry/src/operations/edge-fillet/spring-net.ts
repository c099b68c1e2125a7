import type { ElementId } from '../../core/ids';
import { solveLeastSquares } from '../../numerics/sparse-cholesky';
import { type SparseEntry, sparseMatrixOf } from '../../numerics/sparse-matrix';
import { add, scale, type Vec3 } from '../../numerics/vector';

/** The force left on one node is `load` plus, for each spring, q × (its far end's shift - the node's). */
export interface Balance {
  readonly node: ElementId;
  /** The stiffness q of the spring to each neighbour. */
  readonly springs: ReadonlyMap<ElementId, number>;
  readonly load?: Vec3;
  /** What its squared force counts for; 1 if left out. */
  readonly weight?: number;
}

/**
 * The shifts of the free nodes that leave the least sum of squared forces (Lou et al. 2015).
 * With balances at the free nodes alone this is the paper's φ1, which pulls the net taut; with
 * those of their blocked neighbours too it is φ2, which blends it into its surroundings.
 * @param given the shifts of blocked nodes, where they are not zero.
 * @returns nothing if the blocked nodes do not hold the net in place.
 */
export function balanceSprings(
  balances: readonly Balance[],
  free: readonly ElementId[],
  given: ReadonlyMap<ElementId, Vec3> = new Map(),
): Map<ElementId, Vec3> | undefined {
  const columnOf = new Map(free.map((node, column) => [node, column]));
  const rightSides = [0, 1, 2].map(() => new Float64Array(balances.length));
  const rows = balances.map(({ node, springs, load = [0, 0, 0], weight = 1 }, row) => {
    const root = Math.sqrt(weight);
    const entries: SparseEntry[] = [];
    let constant = load;
    let total = 0;
    const addTerm = (id: ElementId, factor: number): void => {
      const column = columnOf.get(id);
      const shift = given.get(id);
      if (column !== undefined) entries.push([column, root * factor]);
      else if (shift) constant = add(constant, scale(shift, factor));
    };
    for (const [neighbour, stiffness] of springs) {
      addTerm(neighbour, stiffness);
      total += stiffness;
    }
    addTerm(node, -total);
    rightSides.forEach((side, axis) => (side[row] = -root * constant[axis]));
    return entries;
  });
  const shifts = solveLeastSquares(sparseMatrixOf(rows, free.length), rightSides);
  return (
    shifts && new Map(free.map((node, i) => [node, [shifts[0][i], shifts[1][i], shifts[2][i]]]))
  );
}
