import { counted, FACE_COLOR } from '@cohedra/geometry';
import { atByte, fault } from '../reading/faults';
import { viewOf } from '../reading/scalars';
import { setAttribute, Soup } from '../reading/soup';
import { cleanName, decodeBytes, plainText } from '../reading/text';
import { TextScanner } from '../reading/text-scanner';
import { TripleIndex } from '../reading/triple-index';
import { HEADER_BYTES, TITLE_BYTES, TRIANGLE_BYTES } from './stl-layout';

export function readStl(bytes: Uint8Array): Soup {
  return !hasBinaryStlLength(bytes) && isText(bytes) ? readText(bytes) : readBinary(bytes);
}

/** The only sure sign: binary files start with "solid" too. */
export function hasBinaryStlLength(bytes: Uint8Array): boolean {
  if (bytes.length < HEADER_BYTES) return false;
  return (
    bytes.length === HEADER_BYTES + TRIANGLE_BYTES * viewOf(bytes).getUint32(TITLE_BYTES, true)
  );
}

function isText(bytes: Uint8Array): boolean {
  const head = plainText(bytes.subarray(0, 1024));
  if (bytes.length < HEADER_BYTES) return /^\s*solid/i.test(decodeBytes(head));
  // Zeros at the end count as padding of text, but here they are the header's count.
  const isPadded = head.length <= HEADER_BYTES && bytes[HEADER_BYTES - 1] === 0;
  return !isPadded && !head.some((byte) => byte < 9);
}

/** STL repeats a position for every face at it; within one solid, these are one vertex. */
class Solid {
  private readonly known = new TripleIndex();
  private readonly firstVertex: number;

  constructor(private readonly soup: Soup) {
    this.firstVertex = soup.vertexCount;
  }

  addCorner(x: number, y: number, z: number): void {
    const { soup } = this;
    const vertex = this.firstVertex + this.known.add(x, y, z);
    if (vertex === soup.vertexCount) soup.addVertex(x, y, z);
    soup.corners.push(vertex);
  }
}

function readBinary(bytes: Uint8Array): Soup {
  let offset = TITLE_BYTES;
  const soup = new Soup({
    get place(): string {
      return atByte(offset).place;
    },
  });
  const count = countTriangles(bytes, soup);
  soup.expect(0, count);
  const view = viewOf(bytes);
  const solid = new Solid(soup);
  for (let face = 0; face < count; face++) {
    for (let corner = 1; corner <= 3; corner++) {
      offset = HEADER_BYTES + TRIANGLE_BYTES * face + 12 * corner;
      solid.addCorner(
        view.getFloat32(offset, true),
        view.getFloat32(offset + 4, true),
        view.getFloat32(offset + 8, true),
      );
    }
    soup.endFace();
  }
  readColors(bytes, soup);
  return soup;
}

function countTriangles(bytes: Uint8Array, soup: Soup): number {
  const end = atByte(bytes.length);
  if (bytes.length < HEADER_BYTES) {
    throw fault('file-truncated', end, 'the file is truncated within its header, or is not STL');
  }
  const declared = viewOf(bytes).getUint32(TITLE_BYTES, true);
  const room = (bytes.length - HEADER_BYTES) / TRIANGLE_BYTES;
  if (declared > room) {
    const problem = `the file is truncated, or is not STL: it declares ${counted(declared, 'triangle')} but ends after ${counted(Math.floor(room), 'triangle')}`;
    throw fault('file-truncated', end, problem);
  }
  const spare = bytes.subarray(HEADER_BYTES + TRIANGLE_BYTES * declared);
  if (spare.length < TRIANGLE_BYTES || spare.every((byte) => byte === spare[0])) return declared;
  // Programs that stream their output cannot go back to fill in the count.
  if (declared === 0 && Number.isInteger(room)) {
    soup.notes.add(`The header declares no triangles; the ${room} that follow it were read.`);
    return room;
  }
  soup.notes.add(
    `Ignored ${counted(spare.length, 'byte')} after the ${counted(declared, 'triangle')} that the header declares.`,
  );
  return declared;
}

/** Five bits a channel. Magics marks its title and clears the top bit; VisCAM sets it, and puts blue first. */
function readColors(bytes: Uint8Array, soup: Soup): void {
  const isMagics = decodeBytes(bytes.subarray(0, TITLE_BYTES)).includes('COLOR=');
  const view = viewOf(bytes);
  const colors = soup.attribute(FACE_COLOR);
  const shifts = isMagics ? [0, 5, 10] : [10, 5, 0];
  for (let face = 0; face < soup.faceCount; face++) {
    const packed = view.getUint16(HEADER_BYTES + TRIANGLE_BYTES * (face + 1) - 2, true);
    if (packed >= 0x8000 === isMagics || packed === 0) continue;
    const color = shifts.map((shift) => ((packed >> shift) & 31) / 31);
    setAttribute(colors, face, color);
  }
}

function readText(bytes: Uint8Array): Soup {
  const text = new TextScanner(plainText(bytes));
  const soup = new Soup(text);
  while (text.seekWord()) {
    expectWord(text, 'solid');
    soup.startObject(cleanName(text.rest().replace(/^"(.*)"$/, '$1')));
    const solid = new Solid(soup);
    while (!acceptWord(text, 'endsolid') && !acceptSplit(text, 'solid')) {
      if (text.accept('color')) text.nextLine();
      else if (text.accept('facet')) readFacet(text, soup, solid);
      else throw text.unexpected('"facet" or "endsolid"');
    }
    text.nextLine();
  }
  return soup;
}

function readFacet(text: TextScanner, soup: Soup, solid: Solid): void {
  // The normal is often missing, zero or not a number; the order of the corners says it all.
  if (acceptWord(text, 'normal')) {
    for (let axis = 0; axis < 3 && text.hasWord(); axis++) text.skipWord();
  }
  if (!acceptWord(text, 'outerloop')) {
    expectWord(text, 'outer');
    expectWord(text, 'loop');
  }
  let size = 0;
  for (; acceptWord(text, 'vertex'); size++) {
    solid.addCorner(text.number(), text.number(), text.number());
  }
  if (size < 3) throw text.unexpected('"vertex"');
  soup.endFace();
  if (!text.accept('endloop') && !acceptSplit(text, 'loop')) throw text.unexpected('"endloop"');
  if (!acceptWord(text, 'endfacet') && !acceptSplit(text, 'facet')) {
    throw text.unexpected('"endfacet"');
  }
}

function acceptWord(text: TextScanner, keyword: string): boolean {
  return text.seekWord() && text.accept(keyword);
}

/** "end loop" for "endloop", and so on. */
function acceptSplit(text: TextScanner, keyword: string): boolean {
  if (!text.accept('end')) return false;
  expectWord(text, keyword);
  return true;
}

function expectWord(text: TextScanner, keyword: string): void {
  if (!acceptWord(text, keyword)) throw text.unexpected(`"${keyword}"`);
}
