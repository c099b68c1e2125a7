import type { ElementId } from '../core/ids';
import { Mesh } from '../mesh/mesh';
import { diffMeshes } from '../mesh/mesh-diff';
import { newIntersections } from '../mesh/self-intersections';
import type { Polyhedron } from '../polyhedron/polyhedron';
import {
  checkSuperstructures,
  overlappingSuperstructures,
} from '../polyhedron/superstructures/check';
import type { Shape } from './model';

/**
 * Whether a local change makes faces cross or superstructures collide. Edits that share no
 * element can still meet in space, as across a thin wall, and no witness shows that.
 */
export function makesClash(before: Shape, after: Shape): boolean {
  if (before instanceof Mesh && after instanceof Mesh) {
    const touched = before.cellsTouchedBy('face', diffMeshes(before, after));
    return newIntersections(before, after, touched).length > 0;
  }
  if (before instanceof Mesh || after instanceof Mesh) return false;
  const known = new Set(collisionsIn(before));
  return collisionsIn(after).some((id) => !known.has(id));
}

function collisionsIn(polyhedron: Polyhedron): ElementId[] {
  const unbuilt = checkSuperstructures(polyhedron).filter(({ built }) => !built);
  return [...unbuilt.map(({ id }) => id), ...overlappingSuperstructures(polyhedron)];
}
