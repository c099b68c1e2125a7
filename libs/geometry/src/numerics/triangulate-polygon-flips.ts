import { incircle } from 'robust-predicates';
import { type Plan, turn } from './triangulate-polygon-ring';

const FLIPS_PER_TRIANGLE = 100;

/**
 * Flips diagonals until the triangles are constrained Delaunay, which makes their
 * least angle as large as it can be. That removes the slivers along nearly straight sides.
 *
 *         c                c
 *        / \              /|\
 *       a---b     →      a | b
 *        \ /              \|/
 *         d                d
 */
export function flipToDelaunay(plan: Plan, triangles: number[]): void {
  const { x, y } = plan;
  const twins = twinsOf(triangles, x.length);
  const link = (side: number, twin: number): void => {
    twins[side] = twin;
    if (twin >= 0) twins[twin] = side;
  };
  const pending = twins.filter((twin, side) => twin > side);
  let flipsLeft = (FLIPS_PER_TRIANGLE * triangles.length) / 3;
  for (let i = 0; i < pending.length && flipsLeft > 0; i++) {
    const ab = pending[i];
    const ba = twins[ab];
    if (ba < 0) continue;
    const [bc, ad] = [nextSide(ab), nextSide(ba)];
    const [ca, db] = [nextSide(bc), nextSide(ad)];
    const [a, b, c, d] = [triangles[ab], triangles[ba], triangles[ca], triangles[db]];
    if (incircle(x[a], y[a], x[b], y[b], x[c], y[c], x[d], y[d]) <= 0) continue;
    if (turn(plan, d, b, c) <= 0 || turn(plan, c, a, d) <= 0) continue;

    triangles[ab] = d;
    triangles[ba] = c;
    const [beyondDb, beyondCa] = [twins[db], twins[ca]];
    link(ab, beyondDb);
    link(ba, beyondCa);
    link(ca, db);
    pending.push(ab, bc, ba, ad);
    flipsLeft--;
  }
}

/** Side `s` starts at corner `triangles[s]`. */
function nextSide(side: number): number {
  return side % 3 === 2 ? side - 2 : side + 1;
}

/** For each side, the one that runs back along it, or -1. */
function twinsOf(triangles: readonly number[], cornerCount: number): number[] {
  const twins = triangles.map(() => -1);
  const unpaired = new Map<number, number>();
  triangles.forEach((from, side) => {
    const to = triangles[nextSide(side)];
    const twin = unpaired.get(to * cornerCount + from);
    if (twin === undefined) {
      unpaired.set(from * cornerCount + to, side);
    } else {
      unpaired.delete(to * cornerCount + from);
      [twins[side], twins[twin]] = [twin, side];
    }
  });
  return twins;
}
