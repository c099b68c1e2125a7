import { formatId } from '../core/ids';
import { Refusal } from '../core/refusal';
import { type Boundary, type Fault, type PlanarFace, surfaceFaults } from './boundary';
import { isZeroVector } from './exact-vector';
import { shapeProblem } from './face-shape';
import { type ExactPoint, sideOf } from './plane';
import type { Polyhedron } from './polyhedron';
import { baseSolidOf, type Solid } from './solid';
import { solidOf } from './solid-of';
import { hasPositiveVolume } from './volume';

/** Checks the invariants of `Polyhedron`, with and without its superstructures. */
export function validatePolyhedron(polyhedron: Polyhedron): void {
  validateSolid(baseSolidOf(polyhedron));
  if (polyhedron.superstructures.size > 0) validateSolid(solidOf(polyhedron));
}

/** Exact. Faces that pass through each other are left to `collisionsOf`. */
export function validateSolid(solid: Solid): void {
  const fault = faultsOf(solid).at(0);
  if (fault) {
    const { kind, id } = solid.faces[fault.face].source;
    const element = formatId(kind, id);
    throw invalid(`${kind === 'face' ? 'The face' : 'A face of'} ${element} ${fault.problem}.`, [
      element,
    ]);
  }
  const used = new Set(solid.faces.flatMap(({ loops }) => loops.flat()));
  const unused = solid.points.findIndex((_, point) => !used.has(point));
  if (unused >= 0) {
    const id = solid.vertexIds[unused];
    throw invalid('A vertex belongs to no face.', id === undefined ? [] : [formatId('vertex', id)]);
  }
  if (!hasPositiveVolume(solid)) throw invalid('The faces enclose no positive volume.', []);
}

/** The faults of single faces, or if there are none, those of the way they are joined. */
export function faultsOf({ points, faces }: Boundary): Fault[] {
  const faults = faces.flatMap((planar, face) => {
    const problem = placementProblem(points, planar) ?? shapeProblem(points, planar);
    return problem === undefined ? [] : [{ face, problem }];
  });
  return faults.length > 0 ? faults : surfaceFaults(faces);
}

function placementProblem(
  points: readonly ExactPoint[],
  { plane, loops }: PlanarFace,
): string | undefined {
  if (isZeroVector(plane)) return 'has no normal';
  for (const corner of loops.flat()) {
    if (!(corner in points) || points[corner][3] <= 0n) return 'has a corner that does not exist';
    if (sideOf(points[corner], plane) !== 0) return 'has a corner off its plane';
  }
  return undefined;
}

function invalid(message: string, elements: readonly string[]): Refusal {
  return new Refusal('invalid-polyhedron', message, { elements });
}
