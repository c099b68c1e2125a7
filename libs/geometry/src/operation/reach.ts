// What an operation read. If that is the same in another model, so is the operation's result,
// and its patch can be used there without running it again.
import { type BodyId, type ElementId, isPending, parseId } from '../core/ids';
import type { JsonObject } from '../core/json';
import { Refusal } from '../core/refusal';
import { digestRows } from '../core/row-digest';
import { sortedUnique } from '../core/sorted';
import { changedRowCount } from '../core/table-diff';
import { Mesh, type MeshChange, tableChangeOf } from '../mesh/mesh';
import { CELL_KINDS, describeTable } from '../mesh/table-keys';
import { contentOf, hashJson } from '../model/hash';
import type { Body, Model } from '../model/model';
import type { Patch } from '../model/patch';
import { type Bounds, boundsOf, uniteBounds } from '../numerics/bounds';
import type { Reference } from './parameters';
import { mapReferences } from './resolve-parameters';
import { selectVertices } from './selection';

export type ShapeReach =
  | { readonly part: 'none' | 'whole' }
  /** The cells at these vertices of a mesh, which lie, before and after, within `bounds`. */
  | { readonly part: 'vertices'; readonly ids: Float64Array; readonly bounds: Bounds }
  /** The base solid of a polyhedron, and these of its superstructures. */
  | { readonly part: 'superstructures'; readonly ids: Float64Array };

export interface Reach {
  readonly body: BodyId;
  readonly label: boolean;
  readonly shape: ShapeReach;
}

/** Following a larger change vertex by vertex would cost more than running it again. */
const MOST_LOCAL_ROWS = 100_000;
const WITNESS_DIGITS = 32;

/**
 * What of `model` an operation with these parameters and this patch rests on. Nothing if it takes
 * no body. One that selects no elements is taken to read its whole mesh.
 */
export function reachOf(model: Model, resolved: JsonObject, patch: Patch): Reach | undefined {
  const named = typeof resolved.body === 'string' ? parseId(resolved.body) : undefined;
  if (named?.kind !== 'body') return undefined;
  const body = model.bodies.get(named.id);
  const change = patch.changed.find(({ id }) => id === named.id);
  const label = change?.label !== undefined || patch.removed.includes(named.id);
  const reach = (shape: ShapeReach): Reach => ({ body: named.id, label, shape });
  if (change && !change.shape) return reach({ part: 'none' });
  if (!body || !change?.shape || change.shape.kind !== body.shape.kind)
    return reach({ part: 'whole' });

  const { shape } = change;
  if (shape.kind !== 'polyhedron') return reach(meshReach(body, resolved, shape));
  if (shape.vertices.length + shape.faces.length + shape.groups.length > 0)
    return reach({ part: 'whole' });
  const ids = shape.superstructures.map(([id]) => id).filter((id) => !isPending(id));
  return reach({ part: 'superstructures', ids: sortedUnique(ids) });
}

/** A digest of all that lies within a reach. It is stored with each event. */
export function witnessOf(model: Model, reach: Reach | undefined): string {
  if (!reach) return '';
  const body = model.bodies.get(reach.body);
  const seen = body && [reach.label && body.name, shapeWithin(body, reach.shape)];
  return hashJson(seen).slice(0, WITNESS_DIGITS);
}

/** Whether either of two operations may have changed what the other read. */
export function reachesMeet(a: Reach, b: Reach): boolean {
  if (a.body !== b.body) return false;
  if (a.label && b.label) return true;
  if (a.shape.part === 'none' || b.shape.part === 'none') return false;
  if (!('ids' in a.shape && 'ids' in b.shape) || a.shape.part !== b.shape.part) return true;
  const ids = new Set(a.shape.ids);
  return b.shape.ids.some((id) => ids.has(id));
}

/** Null stands for the whole body. */
export function reachBounds({ shape }: Reach): Bounds | null {
  return shape.part === 'vertices' ? shape.bounds : null;
}

function meshReach(body: Body, resolved: JsonObject, change: MeshChange): ShapeReach {
  const at: Reference[] = [];
  mapReferences(resolved, (reference) => at[at.push(reference) - 1]);
  const rows = change.tables.reduce((sum, [, table]) => sum + changedRowCount(table), 0);
  const mesh = body.shape;
  if (at.length === 0 || rows > MOST_LOCAL_ROWS || !(mesh instanceof Mesh))
    return { part: 'whole' };
  let selected: ElementId[];
  try {
    selected = selectVertices(body, at);
  } catch (error) {
    if (error instanceof Refusal) return { part: 'whole' };
    throw error;
  }
  if (selected.length > MOST_LOCAL_ROWS) return { part: 'whole' };

  const vertices = tableChangeOf(change, 'vertex');
  const corners = CELL_KINDS.flatMap((kind) => [
    ...mesh.table(kind).pick(mesh.cellsTouchedBy(kind, change)).values,
    ...(tableChangeOf(change, kind)?.values ?? []),
  ]);
  const ids = sortedUnique([
    ...selected,
    ...corners,
    ...(vertices?.ids ?? []),
    ...(vertices?.removed ?? []),
  ]).filter((id) => !isPending(id));
  const bounds = uniteBounds([
    boundsOf(mesh.vertices.pick(ids).values),
    boundsOf(vertices?.values ?? []),
  ]);
  return { part: 'vertices', ids, bounds };
}

function shapeWithin({ shape }: Body, reach: ShapeReach): unknown {
  if (reach.part === 'none') return null;
  if (reach.part === 'vertices' && shape instanceof Mesh)
    return meshWithin(shape, reach.ids, reach.bounds);
  if (reach.part === 'superstructures' && !(shape instanceof Mesh)) {
    return [
      [...shape.vertices],
      [...shape.faces],
      Array.from(reach.ids, (id) => shape.superstructures.get(id)),
    ];
  }
  return contentOf(shape);
}

function meshWithin(mesh: Mesh, vertices: Float64Array, bounds: Bounds): unknown {
  const [line, face, tetrahedron] = CELL_KINDS.map((kind) =>
    sortedUnique(Array.from(vertices).flatMap((vertex) => mesh.cellsAt(kind, vertex))),
  );
  const cells = { line, face, tetrahedron };
  const corners = CELL_KINDS.flatMap((kind) => [...mesh.table(kind).pick(cells[kind]).values]);
  const idsOf = { ...cells, vertex: sortedUnique([...vertices, ...corners]) };
  return [...mesh.tables].flatMap(([key, table]) => {
    const ids =
      key === 'zone'
        ? Float64Array.from(mesh.elementsIn('zone', bounds))
        : idsOf[describeTable(key).kind];
    const rows = table.pick(ids);
    return rows.ids.length > 0 ? [[key, [...digestRows(rows.ids, rows.values, table.width)]]] : [];
  });
}
