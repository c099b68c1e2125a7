import {
  attributeKey,
  type AttributeData,
  type JsonObject,
  LARGEST_COORDINATE,
} from '@cohedra/geometry';
import { type Cursor, fault, FILE_LIMITS, tooMany } from './faults';
import { NumberList } from './number-list';

type AttributeName = Omit<AttributeData, 'values'>;

/** Values for the first so many vertices or faces, NaN where one has none. */
export interface SoupAttribute extends AttributeName {
  readonly values: NumberList<Float64Array>;
}

/** Positions in the lists of a soup. */
export interface Marks {
  readonly vertex: number;
  readonly face: number;
  readonly line: number;
  readonly point: number;
}

/** Consecutive elements of one object that are in the same groups. */
export interface Run {
  readonly object: number;
  readonly groups: readonly string[];
  readonly start: Marks;
  readonly end: Marks;
}

/**
 * What every reader fills: one pool of vertices, and the polygons, lines and points on it, in
 * named objects. It enforces the limits. `assemble` turns it into bodies.
 */
export class Soup {
  readonly positions = new NumberList(Float64Array);
  readonly corners = new NumberList(Uint32Array);
  /** Face `f` has the corners from `faceStarts[f]` to before `faceStarts[f + 1]`. */
  readonly faceStarts = new NumberList(Uint32Array);
  /** Two vertices each. */
  readonly lines = new NumberList(Uint32Array);
  /** Vertices that are elements in their own right, and so can be in groups. */
  readonly points = new NumberList(Uint32Array);
  readonly attributes = new Map<string, SoupAttribute>();
  /** Empty for an object without a name. Object 0 holds whatever comes before the first. */
  readonly objectNames = [''];
  readonly groupProperties = new Map<string, JsonObject>();
  readonly notes = new Set<string>();
  /** The file says that its objects are bodies, even where their borders meet. */
  keepsObjectsApart = false;
  /** The file stops at the end of a number, which may have had more digits. */
  mayBeCut = false;

  private readonly endedRuns: Run[] = [];
  private runStart: Marks = { vertex: 0, face: 0, line: 0, point: 0 };
  private groups: readonly string[] = [];
  private triangleCount = 0;
  private memberCount = 0;

  /** @param cursor the reader's, for naming the place of a fault. */
  constructor(public cursor: Cursor) {
    this.faceStarts.push(0);
  }

  get vertexCount(): number {
    return this.positions.length / 3;
  }

  get faceCount(): number {
    return this.faceStarts.length - 1;
  }

  /** Checks the counts that a file declares, and makes room for them. */
  expect(vertices: number, faces: number): void {
    this.checkRoom(vertices, faces);
    this.positions.reserve(3 * vertices);
    this.faceStarts.reserve(faces);
    this.corners.reserve(3 * faces);
  }

  checkRoom(vertices: number, triangles: number): void {
    if (this.vertexCount + vertices > FILE_LIMITS.vertices) {
      throw tooMany(this.cursor, FILE_LIMITS.vertices, 'vertices');
    }
    if (this.triangleCount + triangles > FILE_LIMITS.triangles) {
      throw tooMany(this.cursor, FILE_LIMITS.triangles, 'triangles');
    }
  }

  addVertex(x: number, y: number, z: number): void {
    if (!(Math.max(Math.abs(x), Math.abs(y), Math.abs(z)) <= LARGEST_COORDINATE)) {
      const problem = `the vertex (${x}, ${y}, ${z}) has a coordinate that is not a finite number within ±${LARGEST_COORDINATE}`;
      throw fault('file-non-finite', this.cursor, problem);
    }
    this.checkRoom(1, 0);
    this.positions.push(x);
    this.positions.push(y);
    this.positions.push(z);
  }

  /** @param vertexCount how many vertices the index, which counts from 0, can choose from. */
  checkIndex(index: number, vertexCount: number): number {
    if (index >>> 0 === index && index < vertexCount) return index;
    const range = vertexCount > 0 ? `they run from 0 to ${vertexCount - 1}` : 'there are none';
    throw fault('file-bad-index', this.cursor, `no vertex has the index ${index}: ${range}`);
  }

  /** Makes a face of the corners pushed since the last one. */
  endFace(): void {
    const size = this.corners.length - this.faceStarts.values[this.faceCount];
    if (size > FILE_LIMITS.polygonCorners) {
      throw tooMany(this.cursor, FILE_LIMITS.polygonCorners, 'corners in one face');
    }
    this.triangleCount += Math.max(1, size - 2);
    this.checkRoom(0, 0);
    this.faceStarts.push(this.corners.length);
  }

  addTriangle(a: number, b: number, c: number): void {
    this.corners.push(a);
    this.corners.push(b);
    this.corners.push(c);
    this.endFace();
  }

  /** A strip repeats a vertex to jump to its next part; those triangles are not meant as faces. */
  addStrip(count: number, vertexAt: (position: number) => number): void {
    for (let i = 2; i < count; i++) {
      const [a, b, c] = [vertexAt(i - 2 + (i % 2)), vertexAt(i - 1 - (i % 2)), vertexAt(i)];
      if (a !== b && b !== c && c !== a) this.addTriangle(a, b, c);
    }
  }

  reverseFacesFrom(first: number): void {
    const starts = this.faceStarts.values;
    for (let face = first; face < this.faceCount; face++) {
      this.corners.values.subarray(starts[face] + 1, starts[face + 1]).reverse();
    }
  }

  addLine(from: number, to: number): void {
    if (this.lines.length === 2 * FILE_LIMITS.lines) {
      throw tooMany(this.cursor, FILE_LIMITS.lines, 'lines');
    }
    this.lines.push(from);
    this.lines.push(to);
  }

  /** The list of an attribute's values, which a reader fills through `setAttribute`. */
  attribute(name: AttributeName): SoupAttribute {
    const key = attributeKey(name);
    const attribute = this.attributes.get(key) ?? { ...name, values: new NumberList(Float64Array) };
    this.attributes.set(key, attribute);
    return attribute;
  }

  /** What follows belongs to a new object. */
  startObject(name: string): void {
    if (this.objectNames.length > FILE_LIMITS.objects) {
      throw tooMany(this.cursor, FILE_LIMITS.objects, 'objects');
    }
    this.endRun();
    this.objectNames.push(name);
  }

  /** What follows is in these groups. Empty names are ignored. */
  setGroups(names: readonly string[]): void {
    const groups = [...new Set(names)].filter((name) => name !== '');
    if (groups.length > FILE_LIMITS.groupsOfOneFace) {
      throw tooMany(this.cursor, FILE_LIMITS.groupsOfOneFace, 'groups for one face');
    }
    for (const name of groups) this.describeGroup(name, {});
    this.endRun();
    this.groups = groups;
  }

  describeGroup(name: string, properties: JsonObject): void {
    this.groupProperties.set(name, { ...this.groupProperties.get(name), ...properties });
    if (this.groupProperties.size > FILE_LIMITS.groups) {
      throw tooMany(this.cursor, FILE_LIMITS.groups, 'groups');
    }
  }

  /** The runs that hold anything, in the order of the file, and so of their objects. */
  runs(): readonly Run[] {
    this.endRun();
    return this.endedRuns;
  }

  private endRun(): void {
    const start = this.runStart;
    const end = {
      vertex: this.vertexCount,
      face: this.faceCount,
      line: this.lines.length / 2,
      point: this.points.length,
    };
    if (end.vertex === start.vertex && !holdsElements({ start, end })) return;
    this.endedRuns.push({ object: this.objectNames.length - 1, groups: this.groups, start, end });
    this.runStart = end;
    const elements = end.face - start.face + (end.line - start.line) + (end.point - start.point);
    this.memberCount += elements * this.groups.length;
    if (this.memberCount > FILE_LIMITS.groupMembers) {
      throw tooMany(this.cursor, FILE_LIMITS.groupMembers, 'members of groups');
    }
  }
}

export function holdsElements({ start, end }: Pick<Run, 'start' | 'end'>): boolean {
  return end.face > start.face || end.line > start.line || end.point > start.point;
}

/**
 * Gives an element its values, unless one of them is not a finite number.
 * @param element later than any that has values so far.
 */
export function setAttribute(
  { width, values: list }: SoupAttribute,
  element: number,
  values: ArrayLike<number>,
): void {
  for (let i = 0; i < width; i++) if (!(Math.abs(values[i]) <= LARGEST_COORDINATE)) return;
  list.padTo(element * width, NaN);
  for (let i = 0; i < width; i++) list.push(values[i]);
}

/** Files write colours from 0 to 1 or from 0 to 255; one value above 1 shows which. */
export function scaleByteColors(soup: Soup): void {
  for (const { name, width, values } of soup.attributes.values()) {
    if (name !== 'color' || width !== 3) continue;
    const colors = values.view();
    // A little above 1 is the rounding or overexposure of a float colour.
    const full = colors.some((value) => value >= 2) ? 255 : 1;
    colors.forEach((value, i) => (colors[i] = Math.min(Math.max(value / full, 0), 1)));
  }
}

export const TEXTURES_LEFT_OUT = 'Texture coordinates and textures were left out.';
