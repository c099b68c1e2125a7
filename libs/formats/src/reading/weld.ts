import { counted, diagonalOf, boundsOf, rounded } from '@cohedra/geometry';
import { borderEdgesOf, dropRepeatedCorners } from './borders';
import { distanceBetween, leadersOf } from './near-points';
import type { Ownership } from './objects';
import type { Soup } from './soup';
import { TripleIndex } from './triple-index';

const SHARE_OF_DIAGONAL = 1e-7;
/** One far outlier can stretch the diagonal until the tolerance would swallow real edges. */
const SHARE_OF_BORDER_EDGE = 1e-2;
/** Keeps the cell numbers of `leadersOf` well within the integers that a float64 holds. */
const LEAST_SHARE_OF_DIAGONAL = 1e-15;

export interface Welding {
  /** For each object, the first object of the body that it is part of. */
  readonly bodyOf: Uint32Array;
  /** 1 for each vertex that was merged into another. */
  readonly isGone: Uint8Array;
}

/**
 * Closes seams. Each object is first welded by itself, so that solids which only touch stay apart.
 * Objects that are then still open, and meet along their borders, are joined into one body.
 */
export function weld(soup: Soup, { objectOf, originals }: Ownership): Welding {
  const bodyOf = Uint32Array.from(soup.objectNames, (_, object) => object);
  const isGone = new Uint8Array(soup.vertexCount);
  const firstCopy = soup.vertexCount - originals.length;
  dropRepeatedCorners(soup);
  let border = borderEdgesOf(soup);
  const tolerance = toleranceFor(soup, border);
  const leaders = leadersOf(soup.positions.view(), verticesOf(soup, border), tolerance);

  /** Merges those of `vertices` that are in one body and have the same `place`. */
  const merge = (vertices: Uint32Array, place: (vertex: number) => number): void => {
    const places = new TripleIndex();
    const firstAtPlace = new Uint32Array(vertices.length);
    const targets = new Uint32Array(isGone.length).map((_, vertex) => vertex);
    for (const vertex of vertices) {
      const known = places.size;
      const found = places.add(place(vertex), bodyOf[objectOf[vertex]], 0);
      if (found === known) firstAtPlace[found] = vertex;
      else [targets[vertex], isGone[vertex]] = [firstAtPlace[found], 1];
    }
    if (places.size < vertices.length) redirect(soup, targets);
  };

  const borderVertices = verticesOf(soup, border);
  merge(borderVertices, (vertex) => leaders[vertex]);
  if (!soup.keepsObjectsApart && objectOf.some((object) => object !== objectOf[0])) {
    if (isGone.includes(1)) border = borderEdgesOf(soup);
    const sources = objectOf.map((_, i) => (i < firstCopy ? i : originals[i - firstCopy]));
    const joins = new Joins(bodyOf);
    joinAlongBorders(joins, border, leaders, objectOf);
    joinAtSharedVertices(joins, soup, border, sources, objectOf);
    joins.settle();
    const shared = verticesOf(soup, originals, sources.map((_, i) => i).subarray(firstCopy));
    merge(
      shared.filter((vertex) => !isGone[vertex]),
      (vertex) => sources[vertex],
    );
    merge(
      verticesOf(soup, border).filter((vertex) => !isGone[vertex]),
      (vertex) => leaders[vertex],
    );
  }

  const welded = isGone.subarray(0, firstCopy).reduce((sum, gone) => sum + gone, 0);
  if (welded > 0) {
    soup.notes.add(
      `Welded ${counted(welded, 'border vertex', 'border vertices')} to others within ${rounded(tolerance)}.`,
    );
  }
  return { bodyOf, isGone };
}

/** Disjoint sets of objects, each known by its first. */
class Joins {
  constructor(private readonly parents: Uint32Array) {}

  join(a: number, b: number): void {
    const [rootA, rootB] = [this.rootOf(a), this.rootOf(b)];
    this.parents[Math.max(rootA, rootB)] = Math.min(rootA, rootB);
  }

  /** Makes every object point straight at its root. */
  settle(): void {
    this.parents.forEach((_, object) => (this.parents[object] = this.rootOf(object)));
  }

  private rootOf(object: number): number {
    const { parents } = this;
    while (parents[object] !== object) object = parents[object] = parents[parents[object]];
    return object;
  }
}

function joinAlongBorders(
  joins: Joins,
  border: Uint32Array,
  leaders: Uint32Array,
  objectOf: Int32Array,
): void {
  const edges = new TripleIndex();
  const firstObjects: number[] = [];
  for (let i = 0; i < border.length; i += 2) {
    const [a, b] = [leaders[border[i]], leaders[border[i + 1]]];
    const edge = edges.add(Math.min(a, b), Math.max(a, b), 0);
    if (edge === firstObjects.length) firstObjects.push(objectOf[border[i]]);
    else joins.join(firstObjects[edge], objectOf[border[i]]);
  }
}

/** Objects that the file puts on one vertex are joined if a border or a line ends there. */
function joinAtSharedVertices(
  joins: Joins,
  soup: Soup,
  border: Uint32Array,
  sources: Int32Array,
  objectOf: Int32Array,
): void {
  const isLooseEnd = new Uint8Array(sources.length);
  for (const vertex of verticesOf(soup, border, soup.lines.view())) isLooseEnd[sources[vertex]] = 1;
  sources.forEach((source, vertex) => {
    if (source !== vertex && isLooseEnd[source]) joins.join(objectOf[source], objectOf[vertex]);
  });
}

function toleranceFor(soup: Soup, border: Uint32Array): number {
  if (border.length === 0) return 0;
  const positions = soup.positions.view();
  const diagonal = diagonalOf(boundsOf(positions));
  const lengths = new Float64Array(Math.min(border.length / 2, 1001)).map((_, i, { length }) => {
    const edge = Math.floor((i * border.length) / 2 / length);
    return distanceBetween(positions, border[2 * edge], border[2 * edge + 1]);
  });
  const median = lengths.sort()[lengths.length >> 1];
  const wanted = Math.min(SHARE_OF_DIAGONAL * diagonal, SHARE_OF_BORDER_EDGE * median);
  return Math.max(wanted, LEAST_SHARE_OF_DIAGONAL * diagonal, 1e-150);
}

/** The distinct vertices in some lists, ascending. */
function verticesOf(soup: Soup, ...lists: ArrayLike<number>[]): Uint32Array {
  const isListed = new Uint8Array(soup.vertexCount);
  for (const list of lists) for (let i = 0; i < list.length; i++) isListed[list[i]] = 1;
  const vertices = new Uint32Array(isListed.length);
  let count = 0;
  for (let vertex = 0; vertex < isListed.length; vertex++) {
    if (isListed[vertex]) vertices[count++] = vertex;
  }
  return vertices.subarray(0, count);
}

function redirect(soup: Soup, targets: Uint32Array): void {
  for (const { values, length } of [soup.corners, soup.lines, soup.points]) {
    for (let i = 0; i < length; i++) values[i] = targets[values[i]];
  }
  dropRepeatedCorners(soup);
  for (const { kind, name, width, values: list } of soup.attributes.values()) {
    if (kind !== 'vertex') continue;
    const values = list.view();
    const differs = values.some(
      (value, i) =>
        Math.abs(value - values[width * targets[Math.floor(i / width)] + (i % width)]) > 0,
    );
    if (differs) soup.notes.add(`Welded vertices that differed in "${name}" kept the first value.`);
  }
}
