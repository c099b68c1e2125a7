import type { Polyhedron } from './polyhedron';
import { baseSolidOf, type Solid } from './solid';

const solids = new WeakMap<Polyhedron, Solid>();

/** The boundary that users see and export. */
export function solidOf(polyhedron: Polyhedron): Solid {
  let solid = solids.get(polyhedron);
  if (!solid) solids.set(polyhedron, (solid = baseSolidOf(polyhedron)));
  return solid;
}
