import { counted, FACE_COLOR, VERTEX_COLOR } from '@cohedra/geometry';
import { scaleByteColors, setAttribute, Soup, TEXTURES_LEFT_OUT } from '../reading/soup';
import { plainText } from '../reading/text';
import { TextScanner } from '../reading/text-scanner';

/** The prefixes say what a vertex holds: texture coordinates, colour, normal, w, other dimensions. */
export const OFF_KEYWORD = /^(ST)?(C?N?|NC)(4)?N?OFF(?=\d|$)/i;

interface VertexLayout {
  readonly hasNormal: boolean;
  readonly hasTexture: boolean;
  readonly hasColor: boolean;
  readonly isHomogeneous: boolean;
}

export function readOff(bytes: Uint8Array): Soup {
  const text = new TextScanner(plainText(bytes));
  const soup = new Soup(text);
  const layout = readKeyword(text);
  const [vertexCount, faceCount] = ['vertices', 'faces'].map((things) => {
    text.seekWord();
    return text.count(`the number of ${things}`);
  });
  if (text.hasWord()) text.count('the number of edges');
  if (6 * vertexCount + 2 * faceCount > text.bytes.length) {
    const declared = `${counted(vertexCount, 'vertex', 'vertices')} and ${counted(faceCount, 'face')}`;
    const problem = `the file is truncated: it declares ${declared} in ${counted(bytes.length, 'byte')}`;
    throw text.fault('file-truncated', problem);
  }
  soup.expect(vertexCount, faceCount);
  if (layout.hasTexture) soup.notes.add(TEXTURES_LEFT_OUT);
  readVertices(text, soup, vertexCount, layout);
  readFaces(text, soup, faceCount);
  skipEdgeList(text);
  soup.mayBeCut = text.endsInNumber;
  scaleByteColors(soup);
  return soup;
}

function readKeyword(text: TextScanner): VertexLayout {
  text.seekWord();
  const start = text.offset;
  const [keyword = '', texture, extras = '', four] = OFF_KEYWORD.exec(text.word()) ?? [];
  // The count may touch the keyword, as in the ModelNet collection's "OFF490 518 0".
  text.offset = start + keyword.length;
  if (text.hasWord() && text.accept('binary')) {
    throw text.fault('file-unknown', 'binary OFF is not supported', 'Save it as text OFF or PLY.');
  }
  // Letter case matters here alone: N is a normal, and n a dimension.
  const hasDimension = keyword.endsWith('nOFF');
  if (hasDimension && text.seekWord() && text.count('the dimension') !== 3) {
    throw text.fault('file-unknown', 'only OFF in three dimensions is supported');
  }
  return {
    hasTexture: Boolean(texture),
    hasNormal: (hasDimension ? /N/ : /n/i).test(extras),
    hasColor: /c/i.test(extras),
    isHomogeneous: Boolean(four),
  };
}

function readVertices(text: TextScanner, soup: Soup, count: number, layout: VertexLayout): void {
  const colors = soup.attribute(VERTEX_COLOR);
  const extras: number[] = [];
  const [before, after] = [layout.hasNormal ? 3 : 0, layout.hasTexture ? 2 : 0];
  for (let vertex = 0; vertex < count; vertex++) {
    if (!text.seekWord()) throw text.missing(`vertex ${vertex + 1} of ${count}`);
    const x = text.number();
    const y = text.number();
    const z = text.number();
    const w = layout.isHomogeneous ? text.number() : 1;
    soup.addVertex(x / w, y / w, z / w);
    if (readRest(text, extras) === 0) continue;
    const spare = extras.length - before - after;
    if (spare >= 3) setAttribute(colors, vertex, extras.slice(before));
    else if (spare > 0 && !layout.hasColor) {
      const problem = `vertex ${vertex + 1} of ${count} has too many numbers`;
      throw text.fault('file-malformed', problem, 'Check the counts at the top of the file.');
    }
  }
}

function readFaces(text: TextScanner, soup: Soup, count: number): void {
  const colors = soup.attribute(FACE_COLOR);
  const extras: number[] = [];
  const readIndex = (): number => {
    // A long face may run on over several lines.
    text.seekWord();
    return soup.checkIndex(text.number(), soup.vertexCount);
  };
  for (let face = 0; face < count; face++) {
    if (!text.seekWord()) throw text.missing(`face ${face + 1} of ${count}`);
    const size = text.count('the number of corners of a face');
    if (size === 1) soup.points.push(readIndex());
    else if (size === 2) soup.addLine(readIndex(), readIndex());
    else for (let corner = 0; corner < size; corner++) soup.corners.push(readIndex());
    const hasColor = readRest(text, extras) >= 3;
    if (size === 1 || size === 2) continue;
    if (hasColor) setAttribute(colors, soup.faceCount, extras);
    soup.endFace();
  }
}

/** Some collections list the faces' edges at the end. Anything longer is a face that was not counted. */
function skipEdgeList(text: TextScanner): void {
  const numbers: number[] = [];
  while (text.seekWord()) {
    if (readRest(text, numbers) > 2) {
      const problem = 'the file holds more vertices or faces than it declares';
      throw text.fault('file-malformed', problem, 'Check the counts at the top of the file.');
    }
  }
}

function readRest(text: TextScanner, numbers: number[]): number {
  if (numbers.length > 0) numbers.length = 0;
  while (text.hasWord()) {
    if (numbers.push(text.number()) > 16) throw text.unexpected('the end of the line');
  }
  return numbers.length;
}
