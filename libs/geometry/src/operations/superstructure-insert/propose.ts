// Starting values for the form. Each proposal has passed the same checks as the operation itself.
import { IdAllocator } from '../../core/ids';
import { diagonalOf, uniteBounds } from '../../numerics/bounds';
import type { Polyhedron, Superstructure, SuperstructureKind } from '../../polyhedron/polyhedron';
import { admit } from '../../polyhedron/superstructures/admit';
import { derive, refusalOf, requireRoom } from '../../polyhedron/superstructures/derive';
import { directionAt, roofFaceAt } from '../../polyhedron/superstructures/direction';
import { depthAxisOf, slackOf } from '../../polyhedron/superstructures/footprint';
import type { Host, Vec2 } from '../../polyhedron/superstructures/host';
import { place, type Placement } from '../../polyhedron/superstructures/place';
import {
  allowedHeights,
  LOWEST_DORMER_FRONT,
  requireOneRoofPlane,
  SIZES,
} from '../../polyhedron/superstructures/rules';
import { roundDown, roundUp, tidy } from './round-figures';
import { spotsOn } from './spots';

export interface Wish {
  readonly kind: SuperstructureKind;
  readonly center?: Vec2;
  readonly direction?: Vec2;
  readonly width?: number;
  readonly depth?: number;
  readonly checkSizes: boolean;
}

/** In metres, from the most usual. The last of each list is the least that the rules allow. */
const USUAL: Readonly<
  Record<SuperstructureKind, { widths: number[]; depths: number[]; heights: number[] }>
> = {
  chimney: { widths: [0.6, 0.4, 0.3], depths: [0.6, 0.4, 0.3], heights: [1] },
  terrace: { widths: [3, 2], depths: [2, 3, 1.5, 1], heights: [0] },
  glassRoof: { widths: [1.2, 1], depths: [1.4, 1], heights: [0.25] },
  dormer: { widths: [2, 1.5, 1], depths: [2, 2.5, 1.5, 1], heights: [0.6, 1.5] },
};

/** An object that the polyhedron admits. Failing that, a usual one, whose refusal will say why. */
export function propose(polyhedron: Polyhedron, wish: Wish): Superstructure {
  const { host } = derive(polyhedron);
  const unit = wish.checkSizes ? 1 : metreOf(host);
  const spots = wish.center ? [wish.center] : spotsOn(polyhedron, unit);
  // A usual size somewhere is better than a cramped one at the best spot.
  for (const mostSizes of wish.center ? [Infinity] : [1, Infinity]) {
    for (const center of spots) {
      const found = proposeAt(polyhedron, wish, center, unit, mostSizes);
      if (found) return found;
    }
  }
  return usualObject(host, wish, spots.at(0) ?? [0, 0], unit);
}

function usualObject(host: Host, wish: Wish, center: Vec2, unit: number): Superstructure {
  const { widths, depths, heights } = USUAL[wish.kind];
  return {
    kind: wish.kind,
    center,
    direction: wish.direction ?? directionAt(host, center),
    width: wish.width ?? tidy(widths[0] * unit),
    depth: wish.depth ?? tidy(depths[0] * unit),
    heights: heights.map((height) => tidy(height * unit)),
  };
}

function proposeAt(
  polyhedron: Polyhedron,
  wish: Wish,
  center: Vec2,
  unit: number,
  mostSizes: number,
): Superstructure | undefined {
  const { host } = derive(polyhedron);
  const usual = usualObject(host, wish, center, unit);
  const widths = listed(wish.width, USUAL[wish.kind].widths, unit);
  const depths = listed(wish.depth, usualDepths(host, usual), unit);
  const wishesMet = (size: { width: number; depth: number }): number =>
    Number(size.width === wish.width) + Number(size.depth === wish.depth);
  const sizes = widths
    .flatMap((width, i) => depths.map((depth, j) => ({ width, depth, rank: i + j })))
    .sort((a, b) => wishesMet(b) - wishesMet(a) || a.rank - b.rank)
    .slice(0, mostSizes);
  if (sizes.length === 0) return undefined;

  const smallest = { ...usual, width: Math.min(...widths), depth: Math.min(...depths) };
  if (!placeIfFree(polyhedron, withLeastSupport(smallest))) return undefined;
  const id = new IdAllocator().take('superstructure');
  for (const { width, depth } of sizes) {
    const placement = placeIfFree(polyhedron, withLeastSupport({ ...usual, width, depth }));
    for (const heights of placement ? heightsFor(host, placement, unit) : []) {
      const object = { ...usual, width, depth, heights };
      if (!refusalOf(() => admit(polyhedron, id, object, wish))) return object;
    }
  }
  return undefined;
}

function listed(wished: number | undefined, usual: readonly number[], unit: number): number[] {
  const sizes = usual.map((size) => tidy(size * unit));
  return [...new Set(wished === undefined ? sizes : [wished, ...sizes])];
}

/** A dormer must be deep enough for the roof to rise past its front, and on a steep roof not much deeper. */
function usualDepths(host: Host, object: Superstructure): number[] {
  const { depths } = USUAL[object.kind];
  if (object.kind !== 'dormer') return depths;
  const [x, y] = depthAxisOf(object);
  const gradient = roofFaceAt(host, object.center)?.gradient ?? [0, 0];
  const least = LOWEST_DORMER_FRONT / (gradient[0] * x + gradient[1] * y);
  const fitted = [
    roundUp(1.5 * least, 0.5),
    ...[0.1, 0.01, 0.001].map((step) => roundUp(least, step)),
  ];
  return [...depths, ...fitted].filter(
    (depth) =>
      least > 0 &&
      depth >= Math.max(least - 1e-9, SIZES.dormer.depth[0]) &&
      depth <= SIZES.dormer.depth[1],
  );
}

/** A triangular dormer covers the least of its rectangle. */
function withLeastSupport(object: Superstructure): Superstructure {
  return object.kind === 'dormer' ? { ...object, heights: [1, 1] } : object;
}

function placeIfFree(polyhedron: Polyhedron, object: Superstructure): Placement | undefined {
  const { host, placements } = derive(polyhedron);
  let free: Placement | undefined;
  refusalOf(() => {
    const placement = place(host, object);
    requireOneRoofPlane(placement);
    requireRoom(placement, placements);
    free = placement;
  });
  return free;
}

/** From the roundest to those that come closest to a limit. */
function heightsFor(host: Host, placement: Placement, unit: number): number[][] {
  const { object } = placement;
  const [least, most] = allowedHeights(host, placement, unit);
  const margin = slackOf(object) / 2;
  const steps = [0.1, 0.01, 0.001].map((step) => step * unit);
  switch (object.kind) {
    case 'chimney':
      return [0, 1].map((extra) => [roundUp(least - margin + extra * steps[0], steps[0])]);
    case 'terrace':
      return [
        ...steps.map((step) => [roundDown(most + margin, step)]),
        [roundDown(most - steps[1], steps[1])],
      ];
    case 'glassRoof':
      return [0.25, 0.2].map((height) => [tidy(height * unit)]);
    case 'dormer':
      return steps
        .map((step) => roundDown(most + margin, step))
        .map((front) => Math.min(front, Math.max(tidy(2.5 * unit), roundUp(least, steps[0]))))
        .concat(roundUp(least - margin, steps[2]))
        .flatMap((front) => {
          const gables = [Math.min(0.4 * object.width, front / 2), Math.min(object.width, front)];
          return [
            [roundDown(gables[0], steps[0]), front],
            [gables[1], front],
          ];
        });
  }
}

/** A metre in model units: 1 if that gives a building's size, else the power of ten that gives a house's. */
function metreOf(host: Host): number {
  const size = diagonalOf(uniteBounds(host.faces.map(({ bounds }) => bounds)));
  if (size === 0 || (size >= 4 && size <= 400)) return 1;
  return Number(`1e${(size / 5).toExponential().split('e')[1]}`);
}
