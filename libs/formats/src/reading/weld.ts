import { boundsOf, counted, diagonalOf, DisjointSets, rounded } from '@cohedra/geometry';
import { borderEdgesOf, dropRepeatedCorners } from './borders';
import { joinObjects } from './join-objects';
import { distanceBetween, leadersOf } from './near-points';
import type { Ownership } from './objects';
import type { Soup } from './soup';
import { TripleIndex } from './triple-index';

const SHARE_OF_DIAGONAL = 1e-7;
/** One far outlier can stretch the diagonal until the tolerance would swallow real edges. */
const SHARE_OF_BORDER_EDGE = 1e-2;
/** Keeps the cell numbers of `leadersOf` well within the integers that a float64 holds. */
const LEAST_SHARE_OF_DIAGONAL = 1e-15;
const EDGES_SAMPLED = 1001;

export interface Welding {
  /** For each object, the first object of the body that it is part of. */
  readonly bodyOf: Uint32Array;
  /** For each vertex, itself or the one that it was merged into. */
  readonly targets: Uint32Array;
}

/**
 * Merges the near-coincident vertices of open objects, and leaves closed ones alone. Each object
 * is first welded by itself, so that solids which only touch stay apart. Objects that are then
 * still open, and meet along their borders, become one body.
 */
export function weld(soup: Soup, ownership: Ownership): Welding {
  const { objectOf, originals } = ownership;
  const firstCopy = soup.vertexCount - originals.length;
  const bodyOf = Uint32Array.from(soup.objectNames.keys());
  const targets = new Uint32Array(soup.vertexCount).map((_, vertex) => vertex);
  dropRepeatedCorners(soup);
  let border = borderEdgesOf(soup);
  if (border.length === 0 && originals.length === 0) return { bodyOf, targets };

  const { vertices, unitOf } = candidatesOf(soup, border, objectOf);
  const shared = [...originals, ...originals.map((_, copy) => firstCopy + copy)];
  const tolerance = toleranceFor(soup, border);
  const leaders = leadersOf(soup.positions.view(), distinct(soup, vertices, shared), tolerance);
  const hasMerged = merge(soup, vertices, leaders, unitOf, targets);

  if (!soup.keepsObjectsApart && objectOf.some((object) => object !== objectOf[0])) {
    if (hasMerged) border = borderEdgesOf(soup);
    bodyOf.set(joinObjects(soup, ownership, border, leaders));
    const seams = distinct(
      soup,
      border,
      shared.map((vertex) => targets[vertex]),
    );
    merge(soup, seams, leaders, (vertex) => bodyOf[objectOf[vertex]], targets);
  }

  const welded = targets
    .subarray(0, firstCopy)
    .reduce((sum, to, from) => sum + Number(to !== from), 0);
  if (welded > 0) {
    const count = counted(welded, 'vertex', 'vertices');
    soup.notes.add(`Welded ${count} to others within ${rounded(tolerance)}.`);
  }
  return { bodyOf, targets };
}

/** Merges those of `vertices` that have one leader and one unit. Returns whether any were. */
function merge(
  soup: Soup,
  vertices: Uint32Array,
  leaders: Uint32Array,
  unitOf: (vertex: number) => number,
  targets: Uint32Array,
): boolean {
  const firstFollower = new Int32Array(leaders.length).fill(-1);
  // Followers in another unit than the first are few, so only they are hashed.
  const strangers = new TripleIndex();
  const firstStrangers: number[] = [];
  let hasMerged = false;
  for (const vertex of vertices) {
    const leader = leaders[vertex];
    const unit = unitOf(vertex);
    if (firstFollower[leader] < 0) firstFollower[leader] = vertex;
    targets[vertex] =
      unitOf(firstFollower[leader]) === unit
        ? firstFollower[leader]
        : (firstStrangers[strangers.add(leader, unit, 0)] ??= vertex);
    hasMerged ||= targets[vertex] !== vertex;
  }
  if (hasMerged) redirect(soup, targets);
  return hasMerged;
}

/**
 * The corners of the objects that have a border, and the units within which they may merge. An
 * object's open components are one unit. Each closed one is its own, so it sticks to nothing.
 */
function candidatesOf(
  soup: Soup,
  border: Uint32Array,
  objectOf: Int32Array,
): { vertices: Uint32Array; unitOf: (vertex: number) => number } {
  const corners = soup.corners.view();
  const starts = soup.faceStarts.values;
  const components = new DisjointSets(soup.vertexCount);
  for (let face = 0; face < soup.faceCount; face++) {
    for (let i = starts[face] + 1; i < starts[face + 1]; i++)
      components.join(corners[i - 1], corners[i]);
  }
  const isOpenComponent = new Uint8Array(soup.vertexCount);
  const isOpenObject = new Uint8Array(soup.objectNames.length);
  for (const vertex of border)
    isOpenComponent[components.rootOf(vertex)] = isOpenObject[objectOf[vertex]] = 1;
  const isCandidate = new Uint8Array(soup.vertexCount);
  for (let i = 0; i < corners.length; i++)
    isCandidate[corners[i]] = isOpenObject[objectOf[corners[i]]];
  return {
    vertices: flagged(isCandidate),
    unitOf: (vertex) => {
      const root = components.rootOf(vertex);
      return isOpenComponent[root] ? -1 - objectOf[vertex] : root;
    },
  };
}

function toleranceFor(soup: Soup, border: Uint32Array): number {
  const positions = soup.positions.view();
  const diagonal = diagonalOf(boundsOf(positions));
  const edgeCount = border.length / 2;
  const lengths = new Float64Array(Math.min(edgeCount, EDGES_SAMPLED)).map((_, i, { length }) => {
    const edge = Math.floor((i * edgeCount) / length);
    return distanceBetween(positions, border[2 * edge], border[2 * edge + 1]);
  });
  const median = lengths.sort().at(lengths.length >> 1) ?? 0;
  const wanted = Math.min(SHARE_OF_DIAGONAL * diagonal, SHARE_OF_BORDER_EDGE * median);
  return Math.max(wanted, LEAST_SHARE_OF_DIAGONAL * diagonal, Number.MIN_VALUE ** 0.5);
}

/** The vertices in either list, ascending. */
function distinct(soup: Soup, ...lists: ArrayLike<number>[]): Uint32Array {
  const isListed = new Uint8Array(soup.vertexCount);
  for (const list of lists) for (let i = 0; i < list.length; i++) isListed[list[i]] = 1;
  return flagged(isListed);
}

function flagged(flags: Uint8Array): Uint32Array {
  const indices = new Uint32Array(flags.length);
  let count = 0;
  for (let i = 0; i < flags.length; i++) if (flags[i]) indices[count++] = i;
  return indices.subarray(0, count);
}

function redirect(soup: Soup, targets: Uint32Array): void {
  for (const { values, length } of [soup.corners, soup.lines, soup.points]) {
    for (let i = 0; i < length; i++) values[i] = targets[values[i]];
  }
  dropRepeatedCorners(soup);
  for (const { kind, name, width, values: list } of soup.attributes.values()) {
    if (kind !== 'vertex') continue;
    const values = list.view();
    const keptAt = (i: number): number => width * targets[Math.floor(i / width)] + (i % width);
    if (values.some((value, i) => Math.abs(value - values[keptAt(i)]) > 0)) {
      soup.notes.add(`Welded vertices that differed in "${name}" kept the first value.`);
    }
  }
}
