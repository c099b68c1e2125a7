import { counted } from '@cohedra/geometry';
import { fault, quoted } from '../reading/faults';
import { scaleByteColors, Soup } from '../reading/soup';
import { asciiCompatible, plainText } from '../reading/text';
import { TextScanner } from '../reading/text-scanner';
import { AttributeColumns, Columns } from './ply-attributes';
import { type PlyElement, readPlyHeader } from './ply-header';
import { BinaryValues, type PlyValues, TextValues } from './ply-values';

const INDEX_LISTS = [['vertex_indices'], ['vertex_index'], ['vertex_indexes'], ['vertices']];
const EDGE_ENDS = [
  ['vertex1', 'vertex2'],
  ['v0', 'v1'],
  ['v1', 'v2'],
];
const STRIP_BREAK = -1;

export function readPly(file: Uint8Array): Soup {
  const bytes = asciiCompatible(file);
  const header = new TextScanner(bytes);
  const { encoding, elements } = readPlyHeader(header);
  if (encoding !== 'ascii') {
    const values = new BinaryValues(bytes, header.offset, encoding === 'binary_little_endian');
    return new PlyReader(values, elements).read();
  }
  const text = new TextScanner(plainText(bytes));
  [text.offset, text.line] = [header.offset, header.line];
  const soup = new PlyReader(new TextValues(text), elements).read();
  soup.mayBeCut = text.endsInNumber;
  return soup;
}

class PlyReader {
  private readonly soup: Soup;
  /** Faces may come before the vertices, so indices are checked against the header. */
  private readonly vertexCount: number;
  private readonly faceCount: number;

  constructor(
    private readonly values: PlyValues,
    private readonly elements: readonly PlyElement[],
  ) {
    this.soup = new Soup(values);
    const countOf = (...names: string[]): number =>
      elements.reduce((sum, { name, count }) => sum + (names.includes(name) ? count : 0), 0);
    this.vertexCount = countOf('vertex');
    this.faceCount = countOf('face', 'tristrips');
  }

  read(): Soup {
    const { soup, values } = this;
    const filled = this.elements.filter(({ count }) => count > 0);
    const least = filled.reduce(
      (sum, each) => sum + each.count * Math.max(values.leastBytes(each), 0),
      0,
    );
    if (least > values.bytesLeft) {
      const problem = `the file is truncated: its header declares at least ${counted(least, 'byte')} of data, but only ${values.bytesLeft} follow`;
      throw fault('file-truncated', values, problem);
    }
    soup.expect(this.vertexCount, this.faceCount);
    for (const element of filled) {
      const columns = new Columns(element);
      if (element.name === 'vertex') this.readVertices(columns);
      else if (element.name === 'face') this.readFaces(columns);
      else if (element.name === 'tristrips') this.readStrips(columns);
      else if (element.name === 'edge') this.readEdges(columns);
      else this.skip(element);
    }
    const note = values.finish();
    if (note) soup.notes.add(note);
    scaleByteColors(soup);
    return soup;
  }

  private readVertices(columns: Columns): void {
    const { soup } = this;
    const [x, y, z] = this.require(columns, [['x', 'y', 'z']]);
    const attributes = new AttributeColumns(soup, 'vertex', columns, this.faceCount === 0);
    this.readRows(columns.element, (row) => {
      attributes.store(soup.vertexCount, row);
      soup.addVertex(row[x], row[y], row[z]);
    });
  }

  private readFaces(columns: Columns): void {
    const { soup, vertexCount } = this;
    const [column] = this.require(columns, INDEX_LISTS, true);
    const attributes = new AttributeColumns(soup, 'face', columns, false);
    const endFace = (row: Float64Array): void => {
      attributes.store(soup.faceCount, row);
      soup.endFace();
    };
    this.readRows(columns.element, endFace, column, (index) => {
      soup.corners.push(soup.checkIndex(index, vertexCount));
    });
  }

  private readStrips(columns: Columns): void {
    const { soup, vertexCount } = this;
    const [column] = this.require(columns, INDEX_LISTS, true);
    const strip: number[] = [];
    const endStrip = (): void => {
      soup.addStrip(strip.length, (i) => strip[i]);
      strip.length = 0;
    };
    this.readRows(columns.element, endStrip, column, (index) => {
      if (index === STRIP_BREAK) endStrip();
      else soup.checkRoom(0, strip.push(soup.checkIndex(index, vertexCount)));
    });
  }

  private readEdges(columns: Columns): void {
    const { soup, vertexCount } = this;
    const ends = columns.take(EDGE_ENDS);
    if (!ends) {
      this.skip(columns.element);
      return;
    }
    this.readRows(columns.element, (row) => {
      const [from, to] = ends.map((end) => soup.checkIndex(row[end], vertexCount));
      soup.addLine(from, to);
    });
  }

  private skip(element: PlyElement): void {
    if (element.properties.length === 0) return;
    this.soup.notes.add(`Left out ${counted(element.count, `${quoted(element.name)} element`)}.`);
    this.readRows(element, () => undefined);
  }

  private require(columns: Columns, choices: readonly string[][], isList = false): number[] {
    const found = columns.take(choices, isList);
    if (found) return found;
    const wanted = `${isList ? 'list ' : ''}${choices[0].join(', ')}`;
    const problem = `the header gives a ${columns.element.name} no property ${wanted}`;
    throw fault('file-malformed', this.values, problem);
  }

  /** Gives the items of the list in `listColumn` to `onItem`, then the row's scalars to `onRow`. */
  private readRows(
    { count, properties }: PlyElement,
    onRow: (row: Float64Array) => void,
    listColumn?: number,
    onItem?: (item: number) => void,
  ): void {
    const { values } = this;
    const row = new Float64Array(properties.length);
    for (let i = 0; i < count; i++) {
      values.startRow();
      for (let column = 0; column < row.length; column++) {
        const { type, countType } = properties[column];
        const value = (row[column] = values.next(countType ?? type));
        if (!countType) continue;
        if (value >>> 0 !== value) {
          throw fault('file-malformed', values, `a list cannot have ${value} items`);
        }
        for (let k = 0; k < value; k++) {
          const item = values.nextItem(type);
          if (column === listColumn) onItem?.(item);
        }
      }
      values.endRow();
      onRow(row);
    }
  }
}
