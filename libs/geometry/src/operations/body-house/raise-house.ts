// The roof is the weighted straight skeleton of the outline. It is what a flat top leaves behind as
// it rises between the roof planes, shrinking and splitting until nothing of it remains.
import { boundsOf, diagonalOf } from '../../numerics/bounds';
import { rationalOf } from '../../numerics/rational';
import { type Boundary, sidesOf } from '../../polyhedron/boundary';
import { directionBetween, lengthOf, planeAt } from '../../polyhedron/exact-vector';
import { type ExactPoint, exactPointOf, meetOf, type Plane } from '../../polyhedron/plane';
import { type Facet, Impasse } from '../../polyhedron/trihedral/facet';
import type { Track } from '../../polyhedron/trihedral/next-contact';
import { type Effort, followMotion } from '../../polyhedron/trihedral/slide-planes';
import type { PlanPoint } from './outline';

export interface HousePlan {
  /** Counter-clockwise. Side `i` runs from corner `i` to the next. */
  readonly corners: readonly PlanPoint[];
  readonly ground: number;
  readonly eaves: number;
  /** Rise over run for each side, or `GABLE`. No two gables may be neighbours. */
  readonly slopes: readonly number[];
}

export const GABLE = Infinity;

/** Each wall and roof face has its side as `parents`. Throws an `Impasse`. */
export function raiseHouse(plan: HousePlan, effort: Effort): Boundary<Facet> {
  const { corners, ground, eaves, slopes } = plan;
  const count = corners.length;
  const [feet, heads] = [ground, eaves].map((z) =>
    corners.map(([x, y]) => exactPointOf([x, y, z])),
  );
  const walls = sidesOf(heads).map(([from, to]) => {
    const [dx, dy] = directionBetween(from, to);
    return planeAt(from, [dy, -dx, 0n]);
  });
  const roofs = walls.map((wall, side) => roofPlane(wall, heads[side], slopes[side]));
  const top = planeAt(exactPointOf([0, 0, heightAboveRoof(plan)]), [0n, 0n, 1n]);
  const hips = heads.map((from, i): Track => {
    const to = meetOf(roofs[(i + count - 1) % count], roofs[i], top);
    if (!to) throw new Impasse('vertex-at-infinity', [i]);
    return { from, to };
  });

  // The vertices are numbered by level: the ground, the eaves, the rising top.
  const at = (level: number, corner: number): number => level * count + (corner % count);
  const round = (level: number): number[] => corners.map((_, corner) => at(level, corner));
  const facet = (plane: Plane, group: string, side: number, loop: number[]): Facet => ({
    plane,
    loops: [loop],
    groups: [group],
    parents: [side],
  });
  const faces = [
    facet(planeAt(feet[0], [0n, 0n, -1n]), 'ground', count, round(0).reverse()),
    ...walls.map((wall, i) => {
      const gable = slopes[i] === GABLE ? [at(2, i + 1), at(2, i)] : [];
      return facet(wall, 'walls', i, [at(0, i), at(0, i + 1), at(1, i + 1), ...gable, at(1, i)]);
    }),
    ...roofs.flatMap((roof, i) =>
      slopes[i] === GABLE
        ? []
        : facet(roof, 'roof', i, [at(1, i), at(1, i + 1), at(2, i + 1), at(2, i)]),
    ),
    facet(top, 'roof', count + 1, round(2)),
  ];
  const resting = [...feet, ...heads].map((point) => ({ from: point, to: point }));
  return followMotion({ tracks: [...resting, ...hips], faces }, 'largest', effort);
}

function roofPlane(wall: Plane, onEaves: ExactPoint, slope: number): Plane {
  if (slope === GABLE) return wall;
  const [rise, length] = [rationalOf(slope), lengthOf(wall)];
  const outward = rise.numerator * length.denominator;
  return planeAt(onEaves, [
    wall[0] * outward,
    wall[1] * outward,
    length.numerator * rise.denominator,
  ]);
}

/** By this height every roof plane has crossed the whole outline. */
function heightAboveRoof({ corners, eaves, slopes }: HousePlan): number {
  const span = diagonalOf(boundsOf(corners.flatMap(([x, y]) => [x, y, 0])));
  const steepest = slopes.reduce(
    (most, slope) => (slope === GABLE ? most : Math.max(most, slope)),
    0,
  );
  return Math.ceil(eaves + steepest * span) + 1;
}
