import type { ElementId } from '../../core/ids';
import type { Reference } from '../../operation/parameters';
import { selectSuperstructures } from '../../operation/selection';
import type { Body } from '../../model/model';
import type { Polyhedron, Superstructure } from '../../polyhedron/polyhedron';

/** The superstructures that references name, in id order, and the polyhedron that holds them. */
export function pickObjects(
  body: Body,
  at: readonly Reference[],
): { polyhedron: Polyhedron; picked: [ElementId, Superstructure][] } {
  const ids = new Set(selectSuperstructures(body, at));
  if (body.shape.kind !== 'polyhedron')
    throw new TypeError('Only a polyhedron has superstructures');
  return {
    polyhedron: body.shape,
    picked: [...body.shape.superstructures].filter(([id]) => ids.has(id)),
  };
}
