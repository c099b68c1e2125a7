import { atPath } from '../json/parse-json';
import { type Cursor, fault, FILE_LIMITS, quoted, tooMany } from '../reading/faults';
import {
  FLOAT32,
  INT16,
  INT8,
  readScalar,
  type Scalar,
  UINT16,
  UINT32,
  UINT8,
  viewOf,
} from '../reading/scalars';
import { type Gltf, type GltfAccessor, itemOf } from './gltf-schema';

/** Reads straight from the buffer, so a declared count allocates nothing. */
export interface Accessor {
  readonly count: number;
  readonly get: (row: number, column: number) => number;
}

type Place = NonNullable<GltfAccessor['sparse']>['values'];

export const COMPONENT_TYPES = { uint16: 5123, uint32: 5125, float: 5126 };
const SCALARS = new Map([
  [5120, INT8],
  [5121, UINT8],
  [5122, INT16],
  [COMPONENT_TYPES.uint16, UINT16],
  [COMPONENT_TYPES.uint32, UINT32],
  [COMPONENT_TYPES.float, FLOAT32],
]);
const TYPES_BY_WIDTH = ['', 'SCALAR', 'VEC2', 'VEC3', 'VEC4'];

export class Accessors {
  private readonly opened = new Map<number, Accessor>();
  private sparseRows = 0;

  constructor(
    private readonly document: Gltf,
    private readonly buffers: ReadonlyMap<number, Uint8Array>,
  ) {}

  /** @param widths the numbers of columns that its user can take. */
  open(index: number, widths: readonly number[], user: Cursor): Accessor {
    const accessor = itemOf(this.document, 'accessors', index, user);
    const width = TYPES_BY_WIDTH.indexOf(accessor.type);
    if (!widths.includes(width)) {
      const problem = `accessors[${index}] is ${quoted(accessor.type)}, not ${TYPES_BY_WIDTH[widths[0]]}`;
      throw fault('file-malformed', user, problem);
    }
    const opened = this.opened.get(index) ?? this.read(accessor, width, atPath('accessors', index));
    this.opened.set(index, opened);
    return opened;
  }

  private read(accessor: GltfAccessor, width: number, cursor: Cursor): Accessor {
    const { bufferView, byteOffset, count, normalized } = accessor;
    const type = scalarOf(accessor.componentType, cursor);
    const dense: Accessor['get'] =
      bufferView === undefined
        ? (): number => 0
        : this.rowsAt({ bufferView, byteOffset }, type, width, count, cursor);
    const get = this.withSparse(dense, accessor, width, cursor);
    if (!normalized || type.kind === 'float') return { count, get };
    const largest = 2 ** (8 * type.size - (type.kind === 'int' ? 1 : 0)) - 1;
    return { count, get: (row, column) => Math.max(get(row, column) / largest, -1) };
  }

  private withSparse(
    dense: Accessor['get'],
    { sparse, componentType, count }: GltfAccessor,
    width: number,
    cursor: Cursor,
  ): Accessor['get'] {
    if (!sparse) return dense;
    this.sparseRows += sparse.count;
    if (this.sparseRows > FILE_LIMITS.sparseRows) {
      throw tooMany(cursor, FILE_LIMITS.sparseRows, 'sparse values');
    }
    const indexType = scalarOf(sparse.indices.componentType, cursor);
    const indices = this.rowsAt(sparse.indices, indexType, 1, sparse.count, cursor);
    const values = this.rowsAt(
      sparse.values,
      scalarOf(componentType, cursor),
      width,
      sparse.count,
      cursor,
    );
    const replacements = new Map<number, number>();
    for (let i = 0; i < sparse.count; i++) {
      const row = indices(i, 0);
      if (row >>> 0 !== row || row >= count) {
        throw fault(
          'file-bad-index',
          cursor,
          `the sparse index ${row} is not one of its ${count} rows`,
        );
      }
      replacements.set(row, i);
    }
    return (row, column) => {
      const replacement = replacements.get(row);
      return replacement === undefined ? dense(row, column) : values(replacement, column);
    };
  }

  private rowsAt(
    place: Place,
    type: Scalar,
    width: number,
    count: number,
    cursor: Cursor,
  ): Accessor['get'] {
    const { buffer, byteOffset, byteLength, byteStride } =
      this.document.bufferViews[place.bufferView];
    const bytes = this.buffers.get(buffer) ?? new Uint8Array(0);
    const rowBytes = width * type.size;
    // glTF 1 wrote zero for rows that are tightly packed, and some converters kept it.
    const stride = byteStride === undefined || byteStride === 0 ? rowBytes : byteStride;
    if (stride < rowBytes)
      throw fault('file-malformed', cursor, 'its rows are longer than their stride');
    const end = byteOffset + place.byteOffset + stride * (count - 1) + rowBytes;
    const limit = Math.min(byteOffset + byteLength, bytes.length);
    if (count > 0 && end > limit) {
      const problem = `the data is truncated: ${count} rows reach byte offset ${end} of buffers[${buffer}], but their view ends at ${limit}`;
      throw fault('file-truncated', cursor, problem);
    }
    const view = viewOf(bytes.subarray(byteOffset + place.byteOffset));
    return (row, column) => readScalar(view, row * stride + column * type.size, type, true);
  }
}

function scalarOf(componentType: number, cursor: Cursor): Scalar {
  const type = SCALARS.get(componentType);
  if (type) return type;
  throw fault('file-malformed', cursor, `${componentType} is not a component type`);
}
