import type { Polyhedron } from './polyhedron';
import { baseSolidOf, type Solid } from './solid';
import { derive } from './superstructures/derive';

const solids = new WeakMap<Polyhedron, Solid>();

/**
 * The boundary that users see and export: the base solid with its superstructures. One that cannot
 * be built on this base is left out, and `checkSuperstructures` says why.
 */
export function solidOf(polyhedron: Polyhedron): Solid {
  if (polyhedron.superstructures.size > 0) return derive(polyhedron).solid;
  let solid = solids.get(polyhedron);
  if (!solid) solids.set(polyhedron, (solid = baseSolidOf(polyhedron)));
  return solid;
}
