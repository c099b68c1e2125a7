import { type Boundary, type PlanarFace } from '../boundary';
import { collisionsOf } from '../collisions';
import { groupBy } from '../partition';
import { type Plane, sameQuadruple } from '../plane';
import { faultsOf } from '../validate-polyhedron';
import { hasPositiveVolume } from '../volume';
import { type Facet, Impasse, orImpasse } from './facet';
import { intersectHalfSpaces, isConvex } from './half-spaces';
import { type Effort, slidePlanes } from './slide-planes';
import type { Preference } from './star';

type GroupedFace = PlanarFace & Pick<Facet, 'groups'>;

const MOST_STEPS = 300_000;

/** With more shifted planes than this, they are not tried one after another. */
const MOST_STAGES = 60;

/**
 * The solid on shifted planes, with every vertex on the planes of its faces. The `parents` of its
 * faces index those given. Throws the `Impasse` of the first way tried, if no way gives a valid solid.
 *
 * @param targets for each face, a plane parallel to its own.
 */
export function trihedralize(
  solid: Boundary<GroupedFace>,
  targets: readonly Plane[],
  onStep?: Effort['onStep'],
): Boundary<Facet> {
  const start: Boundary<Facet> = {
    points: solid.points,
    faces: solid.faces.map(({ plane, loops, groups }, i) => ({
      plane,
      loops,
      groups,
      parents: [i],
    })),
  };
  const shifted = [...targets.keys()].filter(
    (i) => !sameQuadruple(targets[i], solid.faces[i].plane),
  );
  if (shifted.length === 0) return start;
  if (isConvex(start)) return intersectHalfSpaces(aimed(start, new Set(shifted), targets));

  const effort: Effort = { stepsLeft: MOST_STEPS, onStep };
  let firstImpasse: Impasse | undefined;
  for (const stages of plansFor(shifted, targets)) {
    for (const prefer of ['largest', 'smallest'] satisfies Preference[]) {
      const result = orImpasse(() => {
        const end = stages.reduce(
          (now, stage) => checked(slidePlanes(aimed(now, new Set(stage), targets), prefer, effort)),
          start,
        );
        checkArrival(start, end, targets);
        return end;
      });
      if (!(result instanceof Impasse)) return result;
      firstImpasse ??= result;
    }
  }
  throw firstImpasse ?? new Impasse('no-solution');
}

/** The topology depends on the path, so where moving all planes together fails, turns may succeed. */
function plansFor(shifted: readonly number[], targets: readonly Plane[]): (readonly number[])[][] {
  const turns = [...groupBy(shifted, (face) => targets[face].join()).values()];
  const inTurns = turns.length > 1 && turns.length <= MOST_STAGES;
  return inTurns ? [[shifted], turns, turns.toReversed()] : [[shifted]];
}

function aimed(
  { points, faces }: Boundary<Facet>,
  moving: ReadonlySet<number>,
  targets: readonly Plane[],
): Boundary<Facet> {
  const aim = (face: Facet): Facet => {
    const parent = face.parents.find((candidate) => moving.has(candidate));
    return parent === undefined ? face : { ...face, plane: targets[parent] };
  };
  return { points, faces: faces.map(aim) };
}

function checked(boundary: Boundary<Facet>): Boundary<Facet> {
  const faulty = faultsOf(boundary).flatMap(({ face }) => boundary.faces[face].parents);
  if (faulty.length > 0) throw new Impasse('not-local', faulty);
  if (!hasPositiveVolume(boundary)) throw new Impasse('solid-vanishes');
  return boundary;
}

/** Every face must be on its target, and none may collide that did not before. */
function checkArrival(
  start: Boundary<Facet>,
  end: Boundary<Facet>,
  targets: readonly Plane[],
): void {
  // Faces that merged on the way may have been bound for different planes.
  const astray = end.faces.filter(({ plane, parents }) =>
    parents.some((parent) => !sameQuadruple(plane, targets[parent])),
  );
  if (astray.length > 0) throw new Impasse('not-local', astray[0].parents);
  const pairs = collisionsOf(end).map((pair) => pair.flatMap((face) => end.faces[face].parents));
  if (pairs.length === 0) return;
  const excused = new Set(collisionsOf(start).flat());
  const fresh = pairs.filter((faces) => !faces.every((face) => excused.has(face)));
  if (fresh.length > 0) throw new Impasse('collision', fresh.flat());
}
