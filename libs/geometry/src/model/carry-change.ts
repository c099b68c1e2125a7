import { type ElementId, formatId } from '../core/ids';
import { sameJson } from '../core/json';
import { Refusal } from '../core/refusal';
import { carryMeshChange } from '../mesh/carry-mesh-change';
import { Mesh } from '../mesh/mesh';
import type { Polyhedron } from '../polyhedron/polyhedron';
import { applyPolyhedronChange, diffPolyhedra } from '../polyhedron/polyhedron-change';
import {
  checkSuperstructures,
  overlappingSuperstructures,
} from '../polyhedron/superstructures/check';
import { type Body, type Model, type Shape, withBodies } from './model';
import { diffModels, diffShapes, labelOf } from './patch';
import { validateModel } from './validate-model';

export type Carried =
  | { readonly model: Model }
  /** The public ids of what stands in the way. */
  | { readonly model?: undefined; readonly elements: readonly string[] };

/**
 * Makes on `onto` the change that leads from `from` to `to`, without running anything again. That
 * is possible where `onto` still agrees with `from` on all that the change touches or rests on.
 */
export function carryChange(from: Model, to: Model, onto: Model): Carried {
  const { changed, removed } = diffModels(from, to);
  try {
    for (const id of removed) {
      const [old, current] = [from.bodies.get(id), onto.bodies.get(id)];
      if (!old || !current || !sameBody(old, current)) throw obstacle('body', [id]);
    }
    const changedIds = new Set(changed.map(({ id }) => id));
    const bodies = [...to.bodies.values()]
      .filter(({ id }) => changedIds.has(id))
      .map((goal) => carryBody(from.bodies.get(goal.id), goal, onto.bodies.get(goal.id)));
    const model = withBodies(onto, bodies, removed);
    validateModel(model, onto);
    return { model };
  } catch (error) {
    if (error instanceof Refusal) return { elements: error.elements };
    throw error;
  }
}

function carryBody(old: Body | undefined, goal: Body, current: Body | undefined): Body {
  if (!old && !current) return goal;
  if (!old || !current) throw obstacle('body', [goal.id]);
  const relabelled = !sameJson(labelOf(old), labelOf(goal));
  if (relabelled && !sameJson(labelOf(old), labelOf(current))) throw obstacle('body', [goal.id]);
  const shape = carryShape(old.shape, goal.shape, current.shape);
  if (!shape) throw obstacle('body', [goal.id]);
  return { ...(relabelled ? goal : current), shape };
}

function carryShape(old: Shape, goal: Shape, current: Shape): Shape | undefined {
  if (!diffShapes(old, goal)) return current;
  if (old.kind !== goal.kind || old.kind !== current.kind)
    return diffShapes(old, current) ? undefined : goal;
  if (old instanceof Mesh && goal instanceof Mesh && current instanceof Mesh) {
    return carryMeshChange(old, goal, current);
  }
  return carryPolyhedronChange(old as Polyhedron, goal as Polyhedron, current as Polyhedron);
}

/**
 * Superstructures are independent of each other unless they overlap. The base
 * solid is one piece: its planes fix every vertex and carry every superstructure.
 */
function carryPolyhedronChange(
  old: Polyhedron,
  goal: Polyhedron,
  current: Polyhedron,
): Polyhedron | undefined {
  const wanted = diffPolyhedra(old, goal);
  const since = diffPolyhedra(old, current);
  const changesBase = ({ vertices, faces, groups }: typeof wanted): boolean =>
    vertices.length + faces.length + groups.length > 0;
  if (
    changesBase(wanted) &&
    (changesBase(since) || since.superstructures.some(([, record]) => record))
  ) {
    return undefined;
  }
  const touched = new Set(since.superstructures.map(([id]) => id));
  const contested = wanted.superstructures.map(([id]) => id).filter((id) => touched.has(id));
  if (contested.length > 0) throw obstacle('superstructure', contested);

  const carried = applyPolyhedronChange(current, wanted);
  const known = new Set([...faultsOf(goal), ...faultsOf(current)]);
  const spoiled = faultsOf(carried).filter((id) => !known.has(id));
  if (spoiled.length > 0) throw obstacle('superstructure', spoiled);
  return carried;
}

function faultsOf(polyhedron: Polyhedron): ElementId[] {
  return [
    ...checkSuperstructures(polyhedron).map(({ id }) => id),
    ...overlappingSuperstructures(polyhedron),
  ];
}

function sameBody(a: Body, b: Body): boolean {
  return sameJson(labelOf(a), labelOf(b)) && !diffShapes(a.shape, b.shape);
}

function obstacle(kind: 'body' | 'superstructure', ids: readonly ElementId[]): Refusal {
  return new Refusal('change-contested', `Later work changed this ${kind}.`, {
    elements: ids.map((id) => formatId(kind, id)),
  });
}
