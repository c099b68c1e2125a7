import { quoted, tooMany } from '../reading/faults';
import {
  FLOAT32,
  FLOAT64,
  INT16,
  INT32,
  INT64,
  INT8,
  type Scalar,
  UINT16,
  UINT32,
  UINT64,
  UINT8,
} from '../reading/scalars';
import type { TextScanner } from '../reading/text-scanner';

export type PlyEncoding = 'ascii' | 'binary_little_endian' | 'binary_big_endian';

export interface PlyProperty {
  readonly name: string;
  readonly type: Scalar;
  /** Only a list has one. */
  readonly countType?: Scalar;
}

export interface PlyElement {
  /** In lower case. */
  readonly name: string;
  readonly count: number;
  readonly properties: PlyProperty[];
}

export interface PlyHeader {
  readonly encoding: PlyEncoding;
  readonly elements: readonly PlyElement[];
}

const ENCODINGS: readonly PlyEncoding[] = ['ascii', 'binary_little_endian', 'binary_big_endian'];
const MOST_HEADER_LINES = 10_000;

const TYPES = new Map(
  Object.entries({
    char: INT8,
    uchar: UINT8,
    short: INT16,
    ushort: UINT16,
    int: INT32,
    uint: UINT32,
    float: FLOAT32,
    double: FLOAT64,
    int8: INT8,
    uint8: UINT8,
    int16: INT16,
    uint16: UINT16,
    int32: INT32,
    uint32: UINT32,
    int64: INT64,
    uint64: UINT64,
    float32: FLOAT32,
    float64: FLOAT64,
  }),
);

/** Leaves the scanner at the first byte of the data. */
export function readPlyHeader(text: TextScanner): PlyHeader {
  if (!text.seekWord() || !text.accept('ply')) throw text.unexpected('"ply"');
  const { bytes } = text;
  const usesBareCr = bytes[text.offset] === 0x0d && bytes[text.offset + 1] !== 0x0a;
  let encoding: PlyEncoding | undefined;
  const elements: PlyElement[] = [];
  for (let lines = 0; ; lines++) {
    if (lines > MOST_HEADER_LINES) throw tooMany(text, MOST_HEADER_LINES, 'header lines');
    if (!text.seekWord()) throw text.missing('"end_header"');
    const keyword = text.word().toLowerCase();
    if (keyword === 'end_header') break;
    if (keyword === 'format') encoding = readEncoding(text);
    else if (keyword === 'element') elements.push(readElement(text));
    else if (keyword === 'property') readProperty(text, elements.at(-1));
    // Some programs write remarks without "comment", but data before the header's end is a fault.
    else if (!/^[a-z]/.test(keyword)) {
      throw text.fault('file-malformed', `expected "end_header" but found ${quoted(keyword)}`);
    }
    text.nextLine();
  }
  if (!encoding) throw text.fault('file-malformed', 'the header has no "format" line');
  text.nextLine();
  // Then a line feed after the last carriage return is the first byte of the data.
  if (usesBareCr && encoding !== 'ascii' && bytes[text.offset - 1] === 0x0a) text.offset--;
  return { encoding, elements };
}

function readEncoding(text: TextScanner): PlyEncoding {
  const encoding = ENCODINGS.find((known) => text.hasWord() && text.accept(known));
  if (!encoding) throw text.unexpected(ENCODINGS.join(' or '));
  return encoding;
}

function readElement(text: TextScanner): PlyElement {
  const name = text.word().toLowerCase();
  return { name, count: text.count('the number of elements'), properties: [] };
}

function readProperty(text: TextScanner, element: PlyElement | undefined): void {
  if (!element) throw text.fault('file-malformed', 'a property comes before any element');
  const countType = text.hasWord() && text.accept('list') ? readType(text) : undefined;
  const type = readType(text);
  if (!text.hasWord()) throw text.missing('the name of a property');
  element.properties.push({ name: text.word(), type, countType });
}

function readType(text: TextScanner): Scalar {
  const start = text.offset;
  const type = TYPES.get(text.word().toLowerCase());
  if (type) return type;
  text.offset = start;
  throw text.unexpected('the type of a property');
}
