// The stored form of patches and snapshots. docs/storage.md describes it; it must stay readable.
import type { ElementKind } from '../core/ids';
import { canonicalJson } from '../core/json';
import type { MeshChange, MeshKind } from '../mesh/mesh';
import { describeTable, type TableKey } from '../mesh/table-keys';
import type { Plane } from '../polyhedron/plane';
import type { PolyhedronFace } from '../polyhedron/polyhedron';
import type { PolyhedronChange, RecordChanges } from '../polyhedron/polyhedron-change';
import { ByteReader, ByteWriter } from './byte-stream';
import type { Descent } from './lineage';
import type { BodyChange, Patch, ShapeChange } from './patch';

const MARKER = 'cohedra-patch';
const FORMAT_VERSION = 1;

type StoredQuadruple = readonly [string, string, string, string];

type StoredShape =
  | {
      readonly kind: MeshKind;
      readonly groups: MeshChange['groups'];
      readonly tables: readonly TableKey[];
    }
  | (Pick<PolyhedronChange, 'superstructures' | 'groups'> & {
      readonly kind: 'polyhedron';
      readonly vertices: RecordChanges<number, StoredQuadruple>;
      readonly faces: RecordChanges<
        number,
        Omit<PolyhedronFace, 'plane'> & { plane: StoredQuadruple }
      >;
    });

/** The JSON part. The rows of the tables and the lineage that it names follow it, in its order. */
interface Header {
  readonly changed: readonly (Omit<BodyChange, 'shape'> & { readonly shape?: StoredShape })[];
  readonly removed: readonly number[];
  readonly lineage: readonly ElementKind[];
}

export function encodePatch({ changed, removed, lineage }: Patch): Uint8Array<ArrayBuffer> {
  const lineageKinds = [...new Set(lineage.map(({ kind }) => kind))];
  const writer = new ByteWriter();
  writer.text(MARKER);
  writer.whole(FORMAT_VERSION);
  writer.text(
    canonicalJson({
      changed: changed.map(({ id, label, shape }) => ({
        id,
        label,
        shape:
          shape && 'tables' in shape
            ? { ...shape, tables: shape.tables.map(([key]) => key) }
            : shape,
      })),
      removed,
      lineage: lineageKinds,
    }),
  );
  for (const { shape } of changed) {
    for (const [, rows] of shape && 'tables' in shape ? shape.tables : []) {
      writer.numbers(rows.removed);
      writer.numbers(rows.ids);
      writer.numbers(rows.values);
    }
  }
  for (const kind of lineageKinds) {
    const descents = lineage.filter((descent) => descent.kind === kind);
    writer.numbers(Float64Array.from(descents, ({ parent }) => parent));
    writer.numbers(Float64Array.from(descents, ({ child }) => child));
  }
  return writer.finish();
}

export function decodePatch(bytes: Uint8Array): Patch {
  const reader = new ByteReader(bytes);
  if (reader.text() !== MARKER) throw new RangeError('These bytes are not a Cohedra patch');
  const version = reader.whole();
  if (version !== FORMAT_VERSION) {
    throw new RangeError(`This patch has format version ${version}; upgrade Cohedra to read it`);
  }
  const header = JSON.parse(reader.text()) as Header;
  const changed = header.changed.map(({ id, label, shape }) => ({
    id,
    label,
    shape: shape && readShape(shape, reader),
  }));
  const lineage = header.lineage.flatMap((kind): Descent[] => {
    const [parents, children] = [reader.numbers(), reader.numbers()];
    return Array.from(parents, (parent, i) => ({ kind, parent, child: children[i] }));
  });
  return { changed, removed: header.removed, lineage };
}

function readShape(shape: StoredShape, reader: ByteReader): ShapeChange {
  if (shape.kind === 'polyhedron') {
    return {
      ...shape,
      vertices: shape.vertices.map(([id, point]) => [id, point && readQuadruple(point)]),
      faces: shape.faces.map(([id, face]) => [
        id,
        face && { ...face, plane: readQuadruple(face.plane) },
      ]),
    };
  }
  const tables = shape.tables.map((key) => {
    const [removed, ids, values] = [reader.numbers(), reader.numbers(), reader.numbers()];
    return [key, { width: describeTable(key).width, removed, ids, values }] as const;
  });
  return { ...shape, tables };
}

function readQuadruple([a, b, c, d]: StoredQuadruple): Plane {
  return [BigInt(a), BigInt(b), BigInt(c), BigInt(d)];
}
