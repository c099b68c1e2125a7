// Distances over triangles that are cut fine enough to show what lies between their corners.
import { add, areaNormal, distance, pointAt, scale, type Vec3 } from '@cohedra/geometry';
import { INNER_SIDES, NO_VERTEX } from '../drawing/drawing';

/** Triangles to measure, relative to `origin`. */
export interface Sheet {
  readonly origin: Vec3;
  /** x, y, z for each corner. */
  readonly positions: Float32Array;
  /** The vertex at each corner, or `NO_VERTEX`. */
  readonly corners: Float64Array;
  /** For each triangle, a bit for every side that is not drawn. */
  readonly sides: Uint8Array;
}

export interface Samples {
  /** For each triangle of the sheet, 1 if it is at no distance and so has no pieces. */
  readonly isFlush: Uint8Array;
  readonly positions: Float32Array;
  /** For each corner of each piece. */
  readonly distances: Float32Array;
  readonly sides: Uint8Array;
  readonly largest: number;
}

interface Sample {
  readonly point: Vec3;
  readonly distance: number;
}

/** About this many pieces are added, over all sheets. */
const MOST_PIECES = 200_000;

/** The longest side that a piece may have: as short as the budget allows, but at least `finest`. */
export function spacingFor(sheets: readonly Sheet[], finest: number): number {
  let area = 0;
  let count = 0;
  for (const [a, b, c] of trianglesOf(sheets)) {
    area += Math.hypot(...areaNormal(a, b, c)) / 2;
    count++;
  }
  let spacing = Math.max(finest, Math.sqrt((8 * area) / MOST_PIECES), Number.MIN_VALUE);
  // Slivers have little area, but many pieces.
  while (exceeds(sheets, spacing, count + MOST_PIECES)) spacing *= 1.5;
  return spacing;
}

function exceeds(sheets: readonly Sheet[], spacing: number, most: number): boolean {
  let count = 0;
  for (const triangle of trianglesOf(sheets)) {
    const samples = triangle.map((point) => ({ point, distance: 0 }));
    const isWithin = cut(
      samples,
      0,
      spacing,
      () => 0,
      () => ++count <= most,
    );
    if (!isWithin) return true;
  }
  return false;
}

function* trianglesOf(sheets: readonly Sheet[]): Generator<Vec3[]> {
  for (const { positions } of sheets) {
    for (let first = 0; 3 * first < positions.length; first += 3)
      yield [0, 1, 2].map((corner) => pointAt(positions, first + corner));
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
  const sampleAt = (corner: number): Sample => {
    const [point, vertex] = [pointAt(sheet.positions, corner), sheet.corners[corner]];
    const gap = atVertex.get(vertex) ?? measure(point);
    if (vertex !== NO_VERTEX) atVertex.set(vertex, gap);
    return { point, distance: gap };
  };
  const [positions, distances, sides]: number[][] = [[], [], []];
  let largest = 0;
  const isFlush = sheet.sides.map((hidden, triangle) => {
    const start = sides.length;
    let farthest = 0;
    const corners = [0, 1, 2].map((corner) => sampleAt(3 * triangle + corner));
    cut(corners, hidden, spacing, measure, (piece, inner) => {
      for (const sample of piece) {
        positions.push(...sample.point);
        distances.push(sample.distance);
        farthest = Math.max(farthest, sample.distance);
      }
      sides.push(inner);
      return true;
    });
    onTriangle();
    largest = Math.max(largest, farthest);
    if (farthest > 0) return 0;
    [positions.length, distances.length, sides.length] = [9 * start, 3 * start, start];
    return 1;
  });
  return {
    isFlush,
    positions: Float32Array.from(positions),
    distances: Float32Array.from(distances),
    sides: Uint8Array.from(sides),
    largest,
  };
}

/**
 * Halves the longest side until none is above `spacing`. Neighbours cut their common side alike,
 * so there are no cracks. Returns false as soon as `take` does.
 */
function cut(
  triangle: readonly Sample[],
  hidden: number,
  spacing: number,
  measure: (point: Vec3) => number,
  take: (piece: readonly Sample[], hidden: number) => boolean,
): boolean {
  const pending = [{ corners: triangle, bits: hidden & INNER_SIDES }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { corners, bits } = next;
    const lengths = corners.map(({ point }, side) =>
      distance(point, corners[(side + 1) % 3].point),
    );
    const longest = lengths.indexOf(Math.max(...lengths));
    if (!(lengths[longest] > spacing)) {
      if (take(corners, bits)) continue;
      return false;
    }
    const [a, b, c] = [0, 1, 2].map((turn) => corners[(longest + turn) % 3]);
    const [ab, bc, ca] = [0, 1, 2].map((turn) => (bits >> ((longest + turn) % 3)) & 1);
    const point = scale(add(a.point, b.point), 0.5);
    const middle = { point, distance: measure(point) };
    pending.push(
      { corners: [a, middle, c], bits: ab | 2 | (ca << 2) },
      { corners: [middle, b, c], bits: ab | (bc << 1) | 4 },
    );
  }
  return true;
}
