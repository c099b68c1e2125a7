import { attributeKey, type MeshData, polygonsOf } from '@cohedra/geometry';
import { FLOAT64, INT32, type Scalar, UINT8 } from '../reading/scalars';
import { ByteSink } from '../writing/byte-sink';
import {
  colorsOf,
  countOf,
  greyNotes,
  hasRow,
  isPlainAttribute,
  type Part,
  PLAIN_GREY,
  totalOf,
  type WrittenFile,
} from '../writing/part';
import { NORMAL_NAMES } from './ply-attributes';
import type { PlyEncoding } from './ply-header';

const BLOCK_BYTES = 1 << 16;
const MOST_CORNERS = 255;

interface Column {
  readonly name: string;
  readonly type: Scalar;
  readonly readerFor: (data: MeshData) => (row: number) => number;
}

export function writePly(parts: readonly Part[], encoding: PlyEncoding): WrittenFile {
  const vertexColumns = columnsOf(parts, 'vertex');
  const faceColumns = columnsOf(parts, 'face');
  const rows = new RowWriter(encoding);
  for (const { data } of parts) {
    const writeColumns = columnWriter(rows, vertexColumns, data);
    for (let vertex = 0; vertex < countOf(data, 'vertex'); vertex++) writeColumns(vertex);
  }
  // Nearly every reader expects a byte, so a wider count is used only where it may be needed.
  const countType = parts.some(({ data }) => mostCornersOf(data) > MOST_CORNERS) ? INT32 : UINT8;
  const faceCount = writeFaces(rows, parts, faceColumns, countType);
  writeEdges(rows, parts);

  const lineCount = totalOf(parts, 'line');
  const declare = ({ name, type }: Column): string => `property ${typeName(type)} ${name}`;
  const header = [
    'ply',
    `format ${encoding} 1.0`,
    'comment Written by Cohedra',
    `element vertex ${totalOf(parts, 'vertex')}`,
    ...vertexColumns.map(declare),
    `element face ${faceCount}`,
    `property list ${typeName(countType)} int vertex_indices`,
    ...faceColumns.map(declare),
    ...(lineCount > 0
      ? [`element edge ${lineCount}`, 'property int vertex1', 'property int vertex2']
      : []),
    'end_header\n',
  ];
  const sink = new ByteSink();
  sink.text(header.join('\n'));
  sink.bytes(rows.finish());
  return { bytes: sink.finish(), notes: colorNotes(parts) };
}

function writeFaces(
  rows: RowWriter,
  parts: readonly Part[],
  columns: Column[],
  countType: Scalar,
): number {
  let first = 0;
  let count = 0;
  for (const { data } of parts) {
    const writeColumns = columnWriter(rows, columns, data);
    for (const { loop, firstTriangle } of polygonsOf(data)) {
      rows.add(loop.length, countType);
      for (const vertex of loop) rows.add(first + vertex, INT32);
      writeColumns(firstTriangle);
      count++;
    }
    first += countOf(data, 'vertex');
  }
  return count;
}

function writeEdges(rows: RowWriter, parts: readonly Part[]): void {
  let first = 0;
  for (const { data } of parts) {
    data.lines?.forEach((vertex, i) => {
      rows.add(first + vertex, INT32);
      if (i % 2 === 1) rows.endRow();
    });
    first += countOf(data, 'vertex');
  }
}

/** Writes an element's columns, and ends its row. */
function columnWriter(rows: RowWriter, columns: Column[], data: MeshData): (row: number) => void {
  const readers = columns.map(({ readerFor }) => readerFor(data));
  return (row) => {
    for (let i = 0; i < columns.length; i++) rows.add(readers[i](row), columns[i].type);
    rows.endRow();
  };
}

function columnsOf(parts: readonly Part[], kind: 'vertex' | 'face'): Column[] {
  const columns: Column[] = [];
  const add = (wanted: string, type: Scalar, readerFor: Column['readerFor']): void => {
    let name = wanted.replace(/[^\w.-]/g, '_') || '_';
    while (name === 'vertex_indices' || columns.some((column) => column.name === name)) name += '_';
    columns.push({ name, type, readerFor });
  };
  if (kind === 'vertex') {
    ['x', 'y', 'z'].forEach((name, axis) => {
      add(
        name,
        FLOAT64,
        ({ positions }) =>
          (row) =>
            positions[3 * row + axis],
      );
    });
  }
  if (parts.some(({ data }) => colorsOf(data, kind))) {
    ['red', 'green', 'blue'].forEach((name, k) => {
      add(name, UINT8, (data) => {
        const colors = colorsOf(data, kind);
        return (row) => colorByte(hasRow(colors, row) ? colors[3 * row + k] : PLAIN_GREY);
      });
    });
  }
  const plain = parts.flatMap(({ data }) => data.attributes ?? []).filter(isPlainAttribute);
  for (const [key, { name, width, ...rest }] of new Map(
    plain.map((each) => [attributeKey(each), each]),
  )) {
    if (rest.kind !== kind) continue;
    (width === 1 ? [name] : NORMAL_NAMES).forEach((columnName, k) => {
      add(columnName, FLOAT64, ({ attributes }) => {
        const values = attributes?.find((each) => attributeKey(each) === key)?.values;
        return (row) => values?.[width * row + k] ?? NaN;
      });
    });
  }
  return columns;
}

function mostCornersOf({ continuesPolygon = new Uint8Array(0) }: MeshData): number {
  let most = 3;
  let corners = 3;
  for (const continues of continuesPolygon) {
    corners = continues ? corners + 1 : 3;
    most = Math.max(most, corners);
  }
  return most;
}

function colorByte(channel: number): number {
  return Math.round(255 * Math.min(Math.max(channel, 0), 1));
}

function colorNotes(parts: readonly Part[]): string[] {
  const kinds = ['vertex', 'face'] as const;
  const isRounded = parts.some(({ data }) =>
    kinds.some((kind) =>
      colorsOf(data, kind)?.some((c) => Math.abs(colorByte(c) - 255 * c) > 1e-3),
    ),
  );
  return [
    ...kinds.flatMap((kind) => greyNotes(parts, kind)),
    ...(isRounded ? ['Colours were rounded to 256 levels.'] : []),
  ];
}

function typeName(type: Scalar): string {
  return type === UINT8 ? 'uchar' : type === INT32 ? 'int' : 'double';
}

/** Writes bytes, 32-bit integers and doubles in any of the three encodings. */
class RowWriter {
  private readonly sink = new ByteSink();
  private readonly block = new DataView(new ArrayBuffer(BLOCK_BYTES));
  private used = 0;
  private separator = '';

  constructor(private readonly encoding: PlyEncoding) {}

  add(value: number, type: Scalar): void {
    if (this.encoding === 'ascii') {
      this.sink.text(`${this.separator}${value}`);
      this.separator = ' ';
      return;
    }
    if (this.used + type.size > BLOCK_BYTES) this.flush();
    const littleEndian = this.encoding === 'binary_little_endian';
    if (type === UINT8) this.block.setUint8(this.used, value);
    else if (type === INT32) this.block.setInt32(this.used, value, littleEndian);
    else this.block.setFloat64(this.used, value, littleEndian);
    this.used += type.size;
  }

  endRow(): void {
    if (this.encoding === 'ascii') this.sink.text('\n');
    this.separator = '';
  }

  finish(): Uint8Array {
    this.flush();
    return this.sink.finish();
  }

  private flush(): void {
    this.sink.bytes(new Uint8Array(this.block.buffer.slice(0, this.used)));
    this.used = 0;
  }
}
