import { distance } from '../../numerics/vector';
import type { Boundary, PlanarFace } from '../boundary';
import { collisionsOf } from '../collisions';
import { exactDot, footOn } from '../exact-vector';
import { groupBy } from '../group-by';
import { approximatePoint, makePlane, type Plane, sameQuadruple } from '../plane';
import { faultsOf } from '../validate-polyhedron';
import { hasPositiveVolume } from '../volume';
import { weldTinyEdges } from '../weld';
import { type Facet, Impasse, orImpasse, separatePieces } from './facet';
import { intersectHalfSpaces, isConvex } from './half-spaces';
import { type Effort, slidePlanes } from './slide-planes';
import { completeSplit } from './split-vertices';
import type { Preference } from './star';

type GroupedFace = PlanarFace & Pick<Facet, 'groups'>;

interface Journey {
  readonly start: Boundary<Facet>;
  /** The faces whose targets differ from their planes. */
  readonly shifted: readonly number[];
  readonly targets: readonly Plane[];
  readonly effort: Effort;
}

const MOST_STEPS = 300_000;

/** Edges shorter than this share of the longest shift may be closed up to get past a step. */
const STEP_SHARE = 0.1;

/** With more shifted planes than this, they are not tried one after another. */
const MOST_TURNS = 60;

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
  if (isConvex(start)) return intersectHalfSpaces(aimed(start, shifted, targets));

  const journey: Journey = { start, shifted, targets, effort: { stepsLeft: MOST_STEPS, onStep } };
  let firstImpasse: Impasse | undefined;
  for (const route of routesOf(journey)) {
    for (const prefer of ['largest', 'smallest'] satisfies Preference[]) {
      const result = orImpasse(() => checkArrival(journey, route(prefer)));
      if (!(result instanceof Impasse)) return result;
      firstImpasse ??= result;
      if (result.code === 'budget-spent') throw firstImpasse;
    }
  }
  throw firstImpasse ?? new Impasse('no-solution');
}

/** The topology depends on the path, so where one fails another may succeed. */
function* routesOf(journey: Journey): Generator<(prefer: Preference) => Boundary<Facet>> {
  const { start, shifted, targets, effort } = journey;
  const slide = (
    from: Boundary<Facet>,
    faces: readonly number[],
    prefer: Preference,
  ): Boundary<Facet> => checked(slidePlanes(aimed(from, faces, targets), prefer, effort));
  yield (prefer) => slide(start, shifted, prefer);

  // Steps far smaller than the shift are mostly rounding. They are jumped, as they cannot be slid through.
  const welded = weldTinyEdges(start, STEP_SHARE * longestShiftOf(journey));
  for (const parts of welded === start ? [] : [1n, 4n]) {
    const landing = targets.map((target, i) => partWay(start.faces[i].plane, target, parts));
    yield (prefer) => {
      const split = completeSplit(aimed(welded, shifted, landing), prefer);
      return slide(checked(separatePieces(split)), shifted, prefer);
    };
  }

  const turns = [...groupBy(shifted, (face) => targets[face].join()).values()];
  if (turns.length < 2 || turns.length > MOST_TURNS) return;
  for (const order of [turns, turns.toReversed()]) {
    yield (prefer) => order.reduce((now, faces) => slide(now, faces, prefer), start);
  }
}

function longestShiftOf({ start: { points, faces }, shifted, targets }: Journey): number {
  return shifted.reduce((most, face) => {
    const corner = points[faces[face].loops[0][0]];
    const foot = footOn(targets[face], corner);
    return Math.max(most, distance(approximatePoint(corner), approximatePoint(foot)));
  }, 0);
}

/** The plane one of so many equal parts of the way to a parallel one. */
function partWay(from: Plane, to: Plane, parts: bigint): Plane {
  const [ofFrom, ofTo] = [(parts - 1n) * exactDot(from, to), exactDot(from, from)];
  const [a, b, c, d] = from.map((coefficient, i) => ofFrom * coefficient + ofTo * to[i]);
  return makePlane(a, b, c, d);
}

function aimed(
  { points, faces }: Boundary<Facet>,
  shifted: readonly number[],
  targets: readonly Plane[],
): Boundary<Facet> {
  const moving = new Set(shifted);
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
function checkArrival({ start, targets }: Journey, end: Boundary<Facet>): Boundary<Facet> {
  // Faces that merged on the way may have been bound for different planes.
  const astray = end.faces.filter(({ plane, parents }) =>
    parents.some((parent) => !sameQuadruple(plane, targets[parent])),
  );
  if (astray.length > 0) throw new Impasse('not-local', astray[0].parents);
  const pairs = collisionsOf(end).map((pair) => pair.flatMap((face) => end.faces[face].parents));
  if (pairs.length === 0) return end;
  const excused = new Set(collisionsOf(start).flat());
  const fresh = pairs.filter((faces) => !faces.every((face) => excused.has(face)));
  if (fresh.length > 0) throw new Impasse('collision', fresh.flat());
  return end;
}
