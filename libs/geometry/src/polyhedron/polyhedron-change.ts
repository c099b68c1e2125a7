import { type ElementId, settleId } from '../core/ids';
import { type JsonObject, sameJson } from '../core/json';
import type { ExactPoint } from './plane';
import {
  makePolyhedron,
  type Polyhedron,
  type PolyhedronFace,
  type Superstructure,
} from './polyhedron';

/** Records to write, or null for those to remove. */
export type RecordChanges<Key, Value> = readonly (readonly [Key, Value | null])[];

export interface PolyhedronChange {
  readonly vertices: RecordChanges<ElementId, ExactPoint>;
  readonly faces: RecordChanges<ElementId, PolyhedronFace>;
  readonly superstructures: RecordChanges<ElementId, Superstructure>;
  readonly groups: RecordChanges<string, JsonObject>;
}

export function diffPolyhedra(before: Polyhedron, after: Polyhedron): PolyhedronChange {
  return {
    vertices: diffRecords(before.vertices, after.vertices),
    faces: diffRecords(before.faces, after.faces),
    superstructures: diffRecords(before.superstructures, after.superstructures),
    groups: diffRecords(before.groups, after.groups),
  };
}

export function applyPolyhedronChange(before: Polyhedron, change: PolyhedronChange): Polyhedron {
  return makePolyhedron({
    vertices: applyRecords(before.vertices, change.vertices),
    faces: applyRecords(before.faces, change.faces),
    superstructures: applyRecords(before.superstructures, change.superstructures),
    groups: applyRecords(before.groups, change.groups),
  });
}

export function settlePolyhedronChange(
  change: PolyhedronChange,
  version: number,
  firstOrdinal: number,
): PolyhedronChange {
  const settle = (id: ElementId): ElementId => settleId(id, version, firstOrdinal);
  return {
    vertices: change.vertices.map(([id, point]) => [settle(id), point]),
    faces: change.faces.map(([id, face]) => [
      settle(id),
      face && { ...face, loops: face.loops.map((loop) => loop.map(settle)) },
    ]),
    superstructures: change.superstructures.map(([id, record]) => [settleId(id, version), record]),
    groups: change.groups,
  };
}

function diffRecords<Key, Value>(
  before: ReadonlyMap<Key, Value>,
  after: ReadonlyMap<Key, Value>,
): RecordChanges<Key, Value> {
  return [
    ...[...before.keys()].filter((key) => !after.has(key)).map((key) => [key, null] as const),
    ...[...after].filter(([key, value]) => !sameJson(before.get(key), value)),
  ];
}

function applyRecords<Key, Value>(
  before: ReadonlyMap<Key, Value>,
  changes: RecordChanges<Key, Value>,
): Map<Key, Value> {
  const records = new Map(before);
  for (const [key, value] of changes) {
    if (value === null) records.delete(key);
    else records.set(key, value);
  }
  return records;
}
