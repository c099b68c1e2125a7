import { type ElementId, formatId } from '../../core/ids';
import { Refusal } from '../../core/refusal';
import { boundsOf } from '../../numerics/bounds';
import { collisionsOf } from '../collisions';
import { approximatePoint } from '../plane';
import type { Polyhedron } from '../polyhedron';
import type { Solid } from '../solid';
import { validateSolid } from '../validate-polyhedron';
import { assemble } from './assemble';
import { clashOf } from './contact';
import { type Host, hostOf, meetInPlan } from './host';
import { KIND_NAMES } from './kinds';
import { faceIdsOf, place, type Placement, requireBuildable } from './place';

export type Placed = readonly [ElementId, Placement];

export interface Derivation {
  readonly host: Host;
  readonly solid: Solid;
  /** Every object that has a shape and lies over the host, whether built or not. */
  readonly placements: ReadonlyMap<ElementId, Placement>;
  /** Why each object that is not in the solid could not be built. */
  readonly leftOut: ReadonlyMap<ElementId, Refusal>;
}

const derivations = new WeakMap<Polyhedron, Derivation>();

/** Builds all the objects that can be built. Of two that exclude each other, the older stays. */
export function derive(polyhedron: Polyhedron): Derivation {
  let derivation = derivations.get(polyhedron);
  if (!derivation) derivations.set(polyhedron, (derivation = build(polyhedron)));
  return derivation;
}

/** The refusal that an action throws, if any. */
export function refusalOf(action: () => unknown): Refusal | undefined {
  try {
    action();
    return undefined;
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

export function requireRoom(placement: Placement, others: Iterable<Placed>): void {
  for (const [id, other] of others) {
    const clash = clashOf(placement, other);
    if (!clash) continue;
    const element = formatId('superstructure', id);
    const subject = `The ${KIND_NAMES[placement.object.kind]}`;
    const neighbour = `the ${KIND_NAMES[other.object.kind]} ${element}`;
    const details = { elements: [element], hint: 'Move them apart, or let them share a side.' };
    throw clash === 'area'
      ? new Refusal('supports-overlap', `${subject} overlaps ${neighbour}.`, details)
      : new Refusal('non-manifold', `${subject} touches ${neighbour} at a single point.`, details);
  }
}

function build(polyhedron: Polyhedron): Derivation {
  const host = hostOf(polyhedron);
  const placements = new Map<ElementId, Placement>();
  const leftOut = new Map<ElementId, Refusal>();
  const candidates: Placed[] = [];
  for (const [id, object] of polyhedron.superstructures) {
    const refusal = refusalOf(() => {
      const placement = place(host, object);
      placements.set(id, placement);
      requireBuildable(placement);
      requireRoom(placement, candidates);
      candidates.push([id, placement]);
    });
    if (refusal) leftOut.set(id, refusal);
  }

  let built: readonly Placed[] = [];
  let solid = host.solid;
  // All usually fit together. If not, halving finds the few at fault.
  const add = (batch: readonly Placed[]): void => {
    const larger = assemble(host.solid, [...built, ...batch]);
    if (isSound(larger, batch, host.solid)) {
      [built, solid] = [[...built, ...batch], larger];
    } else if (batch.length === 1) {
      leftOut.set(batch[0][0], pinchedBy(batch[0][1]));
    } else {
      add(batch.slice(0, batch.length >> 1));
      add(batch.slice(batch.length >> 1));
    }
  };
  if (candidates.length > 0) add(candidates);
  return { host, solid, placements, leftOut };
}

/** Whether the solid is valid, and touches itself near the new objects only where the base already did. */
function isSound(solid: Solid, added: readonly Placed[], base: Solid): boolean {
  if (refusalOf(() => validateSolid(solid))) return false;
  const collisionsIn = ({ points, faces }: Solid): string[] => {
    const positions = points.map(approximatePoint);
    const near = faces.filter(({ loops }) => {
      const box = boundsOf(loops[0].flatMap((index) => positions[index]));
      return added.some(([, { bounds }]) => meetInPlan(box, bounds));
    });
    return collisionsOf({ points, faces: near }).map((pair) =>
      pair.map((face) => formatId(near[face].source.kind, near[face].source.id)).join(),
    );
  };
  const collisions = collisionsIn(solid);
  const inherited = new Set(collisions.length > 0 ? collisionsIn(base) : []);
  return collisions.every((pair) => inherited.has(pair));
}

function pinchedBy({ object, patches }: Placement): Refusal {
  return new Refusal(
    'non-manifold',
    `With this ${KIND_NAMES[object.kind]}, the solid would touch itself at a point or along an edge.`,
    { elements: faceIdsOf(patches), hint: 'Move it a little, or change its height.' },
  );
}
