import type { ElementId } from '../../core/ids';
import type { Polyhedron } from '../polyhedron';
import { clashOf } from './contact';
import { derive, refusalOf } from './derive';
import { requireAllowedHeights, requireOneRoofPlane, requireSizes } from './rules';

export interface SuperstructureProblem {
  readonly id: ElementId;
  /** A whole sentence, with the numbers that break the rule. */
  readonly problem: string;
  /** That of the refusal which inserting the object would give. */
  readonly code: string;
  /** Whether it is part of the solid all the same. */
  readonly built: boolean;
}

/** The objects that cannot be built on the present base solid, and those that break a rule. */
export function checkSuperstructures(polyhedron: Polyhedron): SuperstructureProblem[] {
  if (polyhedron.superstructures.size === 0) return [];
  const { host, placements, leftOut } = derive(polyhedron);
  return [...polyhedron.superstructures.keys()].flatMap((id) => {
    const placement = placements.get(id);
    const refusal =
      leftOut.get(id) ??
      (placement &&
        refusalOf(() => {
          requireOneRoofPlane(placement);
          requireSizes(placement.object);
          requireAllowedHeights(host, placement);
        }));
    if (!refusal) return [];
    return [{ id, problem: refusal.message, code: refusal.code, built: !leftOut.has(id) }];
  });
}

/** The objects whose support shares an area, or a lone point, with that of another. Ascending. */
export function overlappingSuperstructures(polyhedron: Polyhedron): ElementId[] {
  if (polyhedron.superstructures.size < 2) return [];
  const placed = [...derive(polyhedron).placements];
  return placed
    .filter(([id, one]) => placed.some(([otherId, other]) => otherId !== id && clashOf(one, other)))
    .map(([id]) => id);
}
