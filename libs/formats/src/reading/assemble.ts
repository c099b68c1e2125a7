import {
  type AttributeData,
  counted,
  type GroupData,
  type ImportedBody,
  type ImportedFile,
  type MeshData,
  triangulatePolygon,
} from '@cohedra/geometry';
import { borderEdgesOf } from './borders';
import { fault } from './faults';
import { NumberList } from './number-list';
import { separateObjects } from './objects';
import type { Run, Soup } from './soup';
import { weld } from './weld';

type MemberKind = 'vertex' | 'line' | 'face';

/** Welds a soup and deals it out into bodies of triangles. The soup is used up. */
export function assemble(soup: Soup, defaultName: string): ImportedFile {
  if (soup.vertexCount === 0) throw fault('file-empty', soup.cursor, 'the file holds no geometry');
  const runs = soup.runs();
  const ownership = separateObjects(soup, runs);
  const { bodyOf, targets } = weld(soup, ownership);

  const localIndex = new Uint32Array(soup.vertexCount);
  const builders: (BodyBuilder | undefined)[] = soup.objectNames.map(() => undefined);
  ownership.objectOf.forEach((object, vertex) => {
    if (targets[vertex] !== vertex) return;
    const { vertices } = (builders[bodyOf[object]] ??= new BodyBuilder(soup, localIndex));
    localIndex[vertex] = vertices.length;
    vertices.push(vertex);
  });
  for (const run of runs) builders[bodyOf[run.object]]?.runs.push(run);

  const used = builders.filter((builder) => builder !== undefined);
  const bodies = used.map((builder) => builder.build(defaultName));
  return { bodies, notes: [...soup.notes, ...notesOn(soup, used)] };
}

function notesOn(soup: Soup, builders: readonly BodyBuilder[]): string[] {
  const total = (count: (builder: BodyBuilder) => number): number =>
    builders.reduce((sum, builder) => sum + count(builder), 0);
  const faces = total(({ droppedFaces }) => droppedFaces);
  const lines = total(({ droppedLines }) => droppedLines);
  const joined = total(({ pieceCount }) => (pieceCount > 1 ? pieceCount : 0));
  const notes: string[] = [];
  if (faces > 0) notes.push(`Dropped ${counted(faces, 'face')} without three distinct vertices.`);
  if (lines > 0) notes.push(`Dropped ${counted(lines, 'line')} from a vertex to itself.`);
  if (joined > 0) {
    notes.push(`Joined ${counted(joined, 'object')} that meet; names that differed became groups.`);
  }
  // A cut within the faces opens the surface, so a closed one is whole.
  if (soup.mayBeCut && (soup.faceCount === 0 || borderEdgesOf(soup).length > 0)) {
    notes.push(
      'The last line has no line break. If faces or points are missing, the file was cut short.',
    );
  }
  return notes;
}

class BodyBuilder {
  /** Indices into the soup. */
  readonly vertices = new NumberList(Uint32Array);
  readonly runs: Run[] = [];
  droppedFaces = 0;
  droppedLines = 0;
  pieceCount = 0;

  private readonly triangles = new NumberList(Uint32Array);
  private readonly faceOfTriangle = new NumberList(Uint32Array);
  private readonly lines = new NumberList(Uint32Array);
  private readonly members = new Map<string, Record<MemberKind, NumberList<Uint32Array>>>();

  constructor(
    private readonly soup: Soup,
    private readonly localIndex: Uint32Array,
  ) {}

  build(defaultName: string): ImportedBody {
    const { soup, runs } = this;
    const pieces = [...new Set(runs.map(({ object }) => object))];
    const names = new Set(pieces.map((object) => soup.objectNames[object]));
    this.pieceCount = pieces.length;
    const faceCount = runs.reduce((sum, { start, end }) => sum + end.face - start.face, 0);
    this.triangles.reserve(3 * faceCount);
    this.faceOfTriangle.reserve(faceCount);
    for (const run of runs) {
      const piece = soup.objectNames[run.object];
      const isExtra = names.size > 1 && piece !== '' && !run.groups.includes(piece);
      this.addRun(run, isExtra ? [...run.groups, piece] : run.groups);
    }
    return {
      name: (names.size === 1 && [...names][0]) || defaultName,
      kind: this.triangles.length + this.lines.length > 0 ? 'mesh' : 'points',
      data: this.data(),
    };
  }

  private addRun({ start, end }: Run, groups: readonly string[]): void {
    const { soup, localIndex, faceOfTriangle, lines } = this;
    const [firstTriangle, firstLine] = [faceOfTriangle.length, lines.length / 2];
    for (let face = start.face; face < end.face; face++) this.addFace(face);
    for (let line = start.line; line < end.line; line++) this.addLine(line);
    const hasCells = faceOfTriangle.length > firstTriangle || lines.length > 2 * firstLine;
    if (!hasCells && end.point === start.point) return;
    for (const name of groups) {
      const members = this.members.get(name) ?? {
        vertex: new NumberList(Uint32Array),
        line: new NumberList(Uint32Array),
        face: new NumberList(Uint32Array),
      };
      this.members.set(name, members);
      for (let i = firstTriangle; i < faceOfTriangle.length; i++) members.face.push(i);
      for (let i = firstLine; i < lines.length / 2; i++) members.line.push(i);
      for (let i = start.point; i < end.point; i++) {
        members.vertex.push(localIndex[soup.points.values[i]]);
      }
    }
  }

  private addFace(face: number): void {
    const { corners, faceStarts, positions } = this.soup;
    const start = faceStarts.values[face];
    const size = faceStarts.values[face + 1] - start;
    const before = this.triangles.length;
    if (size === 3) this.addTriangle(face, corners.values, start);
    if (size > 3) {
      const loop: number[] = [];
      for (let i = start; i < start + size; i++) loop.push(corners.values[i]);
      const pieces = triangulatePolygon(positions.values, [loop]);
      for (let i = 0; i < pieces.length; i += 3) this.addTriangle(face, pieces, i);
    }
    if (this.triangles.length === before) this.droppedFaces++;
  }

  private addTriangle(face: number, corners: ArrayLike<number>, at: number): void {
    const a = corners[at];
    const b = corners[at + 1];
    const c = corners[at + 2];
    if (a === b || b === c || c === a) return;
    this.triangles.push(this.localIndex[a]);
    this.triangles.push(this.localIndex[b]);
    this.triangles.push(this.localIndex[c]);
    this.faceOfTriangle.push(face);
  }

  private addLine(line: number): void {
    const ends = this.soup.lines.values.subarray(2 * line, 2 * line + 2);
    if (ends[0] === ends[1]) this.droppedLines++;
    else for (const vertex of ends) this.lines.push(this.localIndex[vertex]);
  }

  private data(): MeshData {
    const { soup } = this;
    const vertices = this.vertices.view();
    const faces = this.faceOfTriangle.view();
    const continuesPolygon = new Uint8Array(faces.length);
    for (let i = 1; i < faces.length; i++) continuesPolygon[i] = Number(faces[i] === faces[i - 1]);
    const groups = [...this.members].map(([name, { vertex, line, face }]): GroupData => ({
      name,
      properties: soup.groupProperties.get(name),
      members: { vertex: vertex.view(), line: line.view(), face: face.view() },
    }));
    const attributes = [...soup.attributes.values()].map(({ values, ...name }): AttributeData => ({
      ...name,
      values: pickRows(values.view(), name.width, name.kind === 'vertex' ? vertices : faces),
    }));
    return {
      positions: pickRows(soup.positions.view(), 3, vertices),
      triangles: this.triangles.view(),
      continuesPolygon,
      lines: this.lines.view(),
      groups,
      attributes: attributes.filter(({ values }) => values.some((value) => !Number.isNaN(value))),
    };
  }
}

/** Rows past the end of `values` are NaN. */
function pickRows(values: Float64Array, width: number, rows: Uint32Array): Float64Array {
  const picked = new Float64Array(width * rows.length);
  for (let i = 0; i < rows.length; i++) {
    const from = width * rows[i];
    for (let k = 0; k < width; k++) {
      picked[width * i + k] = from < values.length ? values[from + k] : NaN;
    }
  }
  return picked;
}
