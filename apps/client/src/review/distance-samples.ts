// Distances over triangles that are cut fine enough to show what lies between their corners.
import { add, areaNormal, distance, pointAt, type Vec3 } from '@cohedra/geometry';
import { NO_VERTEX } from '../drawing/drawing';

/** Triangles to measure, relative to `origin`. */
export interface Sheet {
  readonly origin: Vec3;
  /** x, y, z for each corner. */
  readonly positions: Float32Array;
  /** The vertex at each corner, or `NO_VERTEX`. */
  readonly corners: Float64Array;
}

export interface Samples {
  /** For each triangle of the sheet, 1 if it is at no distance and so has no pieces. */
  readonly isFlush: Uint8Array;
  readonly positions: Float32Array;
  /** For each corner of each piece. */
  readonly distances: Float32Array;
  readonly largest: number;
}

type Triangle = readonly [Vec3, Vec3, Vec3];

/** Cutting adds at most this many pieces, over all sheets. */
const MOST_PIECES = 120_000;
/** A piece covers about this share of the square of the spacing. */
const PIECE_AREA = 1 / 8;

/** The longest side that a piece may have: as short as the budget allows, but at least `finest`. */
export function spacingFor(sheets: readonly Sheet[], finest: number): number {
  let area = 0;
  for (const triangle of trianglesOf(sheets)) area += Math.hypot(...areaNormal(...triangle)) / 2;
  let spacing = Math.max(finest, Math.sqrt(area / PIECE_AREA / MOST_PIECES));
  // Slivers have little area, but many pieces.
  while (spacing > 0 && isTooFine(sheets, spacing)) spacing *= 1.3;
  return spacing || Infinity;
}

function isTooFine(sheets: readonly Sheet[], spacing: number): boolean {
  let added = 0;
  for (const triangle of trianglesOf(sheets)) {
    added--;
    if (!cut(triangle, spacing, () => ++added <= MOST_PIECES)) return true;
  }
  return false;
}

function* trianglesOf(sheets: readonly Sheet[]): Generator<Triangle> {
  for (const { positions } of sheets) {
    for (let first = 0; 3 * first < positions.length; first += 3) {
      yield [
        pointAt(positions, first),
        pointAt(positions, first + 1),
        pointAt(positions, first + 2),
      ];
    }
  }
}

/**
 * @param noise distances up to this are zero, because the sheet's positions are rounded.
 * @param onTriangle is called after each triangle of the sheet.
 */
export function sampleSheet(
  sheet: Sheet,
  meter: (point: Vec3) => number,
  { spacing, noise }: { spacing: number; noise: number },
  onTriangle: () => void = () => undefined,
): Samples {
  const measure = (point: Vec3): number => {
    const gap = meter(add(sheet.origin, point));
    return gap > noise ? gap : 0;
  };
  const atVertex = new Map<number, number>();
  const isFlush = new Uint8Array(sheet.corners.length / 3);
  const [positions, distances]: number[][] = [[], []];
  let largest = 0;
  let row = 0;
  for (const triangle of trianglesOf([sheet])) {
    const known = new Map<Vec3, number>();
    triangle.forEach((point, corner) => {
      const vertex = sheet.corners[3 * row + corner];
      const gap = atVertex.get(vertex) ?? measure(point);
      if (vertex !== NO_VERTEX) atVertex.set(vertex, gap);
      known.set(point, gap);
    });
    const start = distances.length;
    let farthest = 0;
    cut(triangle, spacing, (piece) => {
      for (const point of piece) {
        const gap = known.get(point) ?? measure(point);
        known.set(point, gap);
        positions.push(point[0], point[1], point[2]);
        distances.push(gap);
        farthest = Math.max(farthest, gap);
      }
      return true;
    });
    if (farthest === 0) [positions.length, distances.length] = [3 * start, start];
    isFlush[row++] = Number(farthest === 0);
    largest = Math.max(largest, farthest);
    onTriangle();
  }
  return {
    isFlush,
    positions: new Float32Array(positions),
    distances: new Float32Array(distances),
    largest,
  };
}

/**
 * Halves the longest side until none is above `spacing`. Neighbours cut their common side alike,
 * so there are no cracks. Returns false as soon as `take` does.
 */
function cut(triangle: Triangle, spacing: number, take: (piece: Triangle) => boolean): boolean {
  // Both pieces along a side get the same point object, which is then measured once.
  const middles = new Map<Vec3, Map<Vec3, Vec3>>();
  const middleOf = (a: Vec3, b: Vec3): Vec3 => {
    const known = middles.get(b)?.get(a);
    if (known) return known;
    const middle: Vec3 = [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2, (a[2] + b[2]) / 2];
    middles.set(a, (middles.get(a) ?? new Map<Vec3, Vec3>()).set(b, middle));
    return middle;
  };
  const pending = [triangle];
  for (let piece = pending.pop(); piece; piece = pending.pop()) {
    const [a, b, c] = longestSideFirst(piece);
    if (distance(a, b) > spacing) {
      const middle = middleOf(a, b);
      pending.push([a, middle, c], [middle, b, c]);
    } else if (!take(piece)) return false;
  }
  return true;
}

function longestSideFirst(triangle: Triangle): Triangle {
  const [a, b, c] = triangle;
  const [ab, bc, ca] = [distance(a, b), distance(b, c), distance(c, a)];
  if (ab >= bc && ab >= ca) return triangle;
  return bc >= ca ? [b, c, a] : [c, a, b];
}
