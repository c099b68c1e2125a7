import { formatId } from '../core/ids';
import { Refusal } from '../core/refusal';
import { sideOf } from './plane';
import type { Polyhedron } from './polyhedron';
import { baseSolidOf, type Solid, type SolidFace } from './solid';
import { solidOf } from './solid-of';

/** Checks the invariants of `Polyhedron`, with and without its superstructures. */
export function validatePolyhedron(polyhedron: Polyhedron): void {
  validateSolid(baseSolidOf(polyhedron));
  if (polyhedron.superstructures.size > 0) validateSolid(solidOf(polyhedron));
}

export function validateSolid({ points, faces }: Solid): void {
  const sides = new Map<string, SolidFace>();
  for (const face of faces) {
    for (const loop of face.loops) {
      loop.forEach((from, i) => {
        if (from < 0 || sideOf(points[from], face.plane) !== 0)
          throw fault(face, 'has a corner off its plane');
        sides.set(`${from} ${loop[(i + 1) % loop.length]}`, face);
      });
    }
  }
  for (const [side, face] of sides) {
    if (!sides.has(side.split(' ').reverse().join(' '))) throw fault(face, 'has an open edge');
  }
}

function fault({ source }: SolidFace, problem: string): Refusal {
  const element = formatId(source.kind, source.id);
  return new Refusal('invalid-polyhedron', `The face ${element} ${problem}.`, {
    elements: [element],
  });
}
