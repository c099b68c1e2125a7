import type { ElementId } from '../../core/ids';
import { makePolyhedron, type Polyhedron, type Superstructure } from '../polyhedron';
import { derive, requireRoom } from './derive';
import { requireShape } from './kinds';
import { place, requireBuildable } from './place';
import { requireAllowedHeights, requireOneRoofPlane, requireSizes } from './rules';

/**
 * The polyhedron with the object added under this id, or put in place of the one that has it.
 * Refuses unless the object keeps the rules and is built, along with all that were built before.
 */
export function admit(
  polyhedron: Polyhedron,
  id: ElementId,
  object: Superstructure,
  { checkSizes }: { readonly checkSizes: boolean },
): Polyhedron {
  const before = derive(polyhedron);
  requireShape(object);
  if (checkSizes) requireSizes(object);
  const placement = place(before.host, object);
  requireOneRoofPlane(placement);
  requireRoom(
    placement,
    [...before.placements].filter(([other]) => other !== id),
  );
  if (checkSizes) requireAllowedHeights(before.host, placement);
  requireBuildable(placement);

  const superstructures = new Map(polyhedron.superstructures).set(id, object);
  const result = makePolyhedron({ ...polyhedron, superstructures });
  for (const [other, refusal] of derive(result).leftOut) {
    if (other === id || !before.leftOut.has(other)) throw refusal;
  }
  return result;
}
