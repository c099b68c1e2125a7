// The connectivity of polygon faces. `Solid` and the working forms of the algorithms all fit these types.
import { sortedUnique } from '../core/sorted';
import { boundsOf, diagonalOf } from '../numerics/bounds';
import { approximatePoint, type ExactPoint, type Plane } from './plane';

/** Indices of points. */
export type Loop = readonly number[];

export interface Outlined {
  readonly loops: readonly Loop[];
}

export interface PlanarFace extends Outlined {
  readonly plane: Plane;
}

export interface Boundary<Face extends PlanarFace = PlanarFace> {
  readonly points: readonly ExactPoint[];
  readonly faces: readonly Face[];
}

/** A loop's passage through a vertex. */
export interface Corner {
  readonly face: number;
  readonly before: number;
  readonly vertex: number;
  readonly after: number;
}

/** The corners round a vertex. Each one's `after` is the next one's `before`. */
export type Ring = readonly Corner[];

/** What is wrong, as the end of a sentence about the face. */
export interface Fault {
  readonly face: number;
  readonly problem: string;
  readonly vertex?: number;
}

const MOST_POINTS = 0x400_0000;

/** One number for the side that runs from one point to another. */
export function sideKey(from: number, to: number): number {
  return from * MOST_POINTS + to;
}

export function sidesOf<Item>(loop: readonly Item[]): [Item, Item][] {
  return loop.map((from, i) => [from, loop[(i + 1) % loop.length]]);
}

export function cornersOf(faces: readonly Outlined[]): Corner[] {
  const corners: Corner[] = [];
  faces.forEach(({ loops }, face) => {
    for (const loop of loops) {
      loop.forEach((vertex, i) => {
        const before = loop[(i + loop.length - 1) % loop.length];
        corners.push({ face, before, vertex, after: loop[(i + 1) % loop.length] });
      });
    }
  });
  return corners;
}

/** Each corner by the side that arrives at it. */
export function cornersBySide(corners: readonly Corner[]): Map<number, Corner> {
  const bySide = new Map<number, Corner>();
  for (const corner of corners) bySide.set(sideKey(corner.before, corner.vertex), corner);
  return bySide;
}

/** The rings of faces without edge faults, in vertex order. A pinched vertex has several. */
export function ringsOf(faces: readonly Outlined[]): Ring[] {
  const corners = cornersOf(faces);
  const unvisited = cornersBySide(corners);
  const rings: Corner[][] = [];
  for (const { before, vertex } of corners) {
    const ring: Corner[] = [];
    let corner = unvisited.get(sideKey(before, vertex));
    while (corner) {
      ring.push(corner);
      unvisited.delete(sideKey(corner.before, vertex));
      corner = unvisited.get(sideKey(corner.after, vertex));
    }
    if (ring.length > 0) rings.push(ring);
  }
  return rings.sort((a, b) => a[0].vertex - b[0].vertex);
}

/** Sides that are not matched by exactly one side, running the other way. */
export function edgeFaults(faces: readonly Outlined[]): Fault[] {
  const corners = cornersOf(faces);
  const bySide = cornersBySide(corners);
  return corners.flatMap((corner): Fault[] => {
    const { face, before, vertex } = corner;
    if (bySide.get(sideKey(before, vertex)) !== corner) {
      return [{ face, vertex, problem: 'runs along an edge in the same direction as another' }];
    }
    return bySide.has(sideKey(vertex, before))
      ? []
      : [{ face, vertex, problem: 'has an open edge' }];
  });
}

/** All that keeps the faces from being a closed, oriented, manifold surface. */
export function surfaceFaults(faces: readonly Outlined[]): Fault[] {
  const faults = edgeFaults(faces);
  if (faults.length > 0) return faults;
  const problem = 'has a corner where separate parts of the surface touch';
  return ringsOf(faces)
    .filter(([{ vertex }], i, rings) => i > 0 && rings[i - 1][0].vertex === vertex)
    .map(([{ face, vertex }]) => ({ face, vertex, problem }));
}

/** The diagonal of the bounding box. */
export function sizeOf(points: readonly ExactPoint[]): number {
  return diagonalOf(boundsOf(points.flatMap(approximatePoint)));
}

/** The loop without those entries that equal the one before. */
export function withoutRepeats(loop: Loop): number[] {
  return loop.filter((vertex, i) => vertex !== loop[(i + loop.length - 1) % loop.length]);
}

export function withoutUnusedPoints<Face extends PlanarFace>({
  points,
  faces,
}: Boundary<Face>): Boundary<Face> {
  const used = [...sortedUnique(faces.flatMap(({ loops }) => loops.flat()))];
  const numberOf = new Map(used.map((point, i) => [point, i]));
  return {
    points: used.map((point) => points[point]),
    faces: faces.map((face) => ({
      ...face,
      loops: face.loops.map((loop) => loop.map((point) => numberOf.get(point) ?? -1)),
    })),
  };
}
