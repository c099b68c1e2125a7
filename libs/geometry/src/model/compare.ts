import { type BodyId, type ElementId, formatId } from '../core/ids';
import { sameJson } from '../core/json';
import { positionFinder, sortedUnique } from '../core/sorted';
import { Mesh, tableChangeOf } from '../mesh/mesh';
import { diffMeshes } from '../mesh/mesh-diff';
import { CELL_KINDS } from '../mesh/table-keys';
import { approximatePoint } from '../polyhedron/plane';
import type { Polyhedron } from '../polyhedron/polyhedron';
import { factsOf } from './body-facts';
import { hashBody } from './hash';
import type { Body, Model, Shape } from './model';

export const COMPARED_KINDS = ['vertex', 'line', 'face', 'tetrahedron', 'superstructure'] as const;
export type ComparedKind = (typeof COMPARED_KINDS)[number];

/** Ascending ids. A cell has moved if a corner has; a superstructure, if any parameter differs. */
export interface ElementDifference {
  readonly added: Float64Array;
  readonly removed: Float64Array;
  readonly moved: Float64Array;
}

export interface BodyDifference {
  readonly id: string;
  readonly status: 'added' | 'removed' | 'changed';
  readonly before: Body | undefined;
  readonly after: Body | undefined;
  readonly elements: Readonly<Record<ComparedKind, ElementDifference>>;
  readonly areaChange: number;
  /** Null if either side has a body that encloses no volume. */
  readonly volumeChange: number | null;
}

/** The bodies that differ between any two versions, in id order. Elements are matched by id. */
export function compareModels(before: Model, after: Model): BodyDifference[] {
  const ids: BodyId[] = [...sortedUnique([...before.bodies.keys(), ...after.bodies.keys()])];
  return ids.flatMap((id): BodyDifference[] => {
    const [old, now] = [before.bodies.get(id), after.bodies.get(id)];
    if (old && now && hashBody(old) === hashBody(now)) return [];
    const [from, to] = [old, now].map((body) => (body ? factsOf(body) : { area: 0, volume: 0 }));
    return [
      {
        id: formatId('body', id),
        status: old ? (now ? 'changed' : 'removed') : 'added',
        before: old,
        after: now,
        elements: compareShapes(old?.shape ?? Mesh.empty(), now?.shape ?? Mesh.empty()),
        areaChange: to.area - from.area,
        volumeChange: from.volume === null || to.volume === null ? null : to.volume - from.volume,
      },
    ];
  });
}

function compareShapes(before: Shape, after: Shape): BodyDifference['elements'] {
  const compare =
    before instanceof Mesh && after instanceof Mesh
      ? meshComparer(before, after)
      : recordComparer(before, after);
  return Object.fromEntries(COMPARED_KINDS.map((kind) => [kind, compare(kind)])) as Record<
    ComparedKind,
    ElementDifference
  >;
}

function meshComparer(before: Mesh, after: Mesh): (kind: ComparedKind) => ElementDifference {
  const change = diffMeshes(before, after);
  const none = new Float64Array(0);
  const movedVertices =
    tableChangeOf(change, 'vertex')?.ids.filter((id) => before.vertices.has(id)) ?? none;
  return (kind) => {
    if (kind === 'superstructure') return { added: none, removed: none, moved: none };
    const { ids = none, removed = none } = tableChangeOf(change, kind) ?? {};
    const old = before.table(kind);
    const cellKind = CELL_KINDS.find((known) => known === kind);
    let moved = movedVertices;
    if (cellKind) {
      const { ids: cells, values } =
        movedVertices.length > 0 ? after.table(kind).toRows() : { ids: none, values: none };
      const isMoved = positionFinder(movedVertices);
      const hasMoved = (row: number): boolean =>
        values
          .subarray(row * old.width, (row + 1) * old.width)
          .some((corner) => isMoved(corner) >= 0);
      moved = cells.filter((id, row) => hasMoved(row) && old.has(id));
    }
    return { added: ids.filter((id) => !old.has(id)), removed, moved };
  };
}

/** For polyhedra, which are small, and for a body whose kind has changed. */
function recordComparer(before: Shape, after: Shape): (kind: ComparedKind) => ElementDifference {
  return (kind) => {
    const [old, now] = [recordsOf(before, kind), recordsOf(after, kind)];
    const idsWhere = (records: typeof old, test: (id: ElementId) => boolean): Float64Array =>
      Float64Array.from([...records.keys()].filter(test));
    return {
      added: idsWhere(now, (id) => !old.has(id)),
      removed: idsWhere(old, (id) => !now.has(id)),
      moved: idsWhere(now, (id) => old.has(id) && !sameJson(old.get(id), now.get(id))),
    };
  };
}

function recordsOf(shape: Shape, kind: ComparedKind): ReadonlyMap<ElementId, unknown> {
  if (!(shape instanceof Mesh)) return polyhedronRecords(shape, kind);
  if (kind === 'superstructure') return new Map();
  const table = shape.table(kind);
  return new Map(Array.from(table.toRows().ids, (id) => [id, table.get(id)]));
}

function polyhedronRecords(
  { vertices, faces, superstructures }: Polyhedron,
  kind: ComparedKind,
): ReadonlyMap<ElementId, unknown> {
  if (kind === 'superstructure') return superstructures;
  if (kind === 'vertex')
    return new Map([...vertices].map(([id, point]) => [id, approximatePoint(point)]));
  if (kind !== 'face') return new Map();
  return new Map(
    [...faces].map(([id, { loops }]) => [
      id,
      loops.map((loop) => loop.map((corner) => vertices.get(corner))),
    ]),
  );
}
