import { type Bounds, boundsOf } from '../numerics/bounds';
import { BoxTree } from '../numerics/box-tree';
import { type Boundary, type PlanarFace, sideKey, sidesOf } from './boundary';
import { blend, crossingOf } from './exact-vector';
import { locate, segmentsClash, viewOf } from './planar';
import { approximatePoint, type ExactPoint, sideOf } from './plane';
import { triangulateFace } from './triangulate-face';

/**
 * The pairs of faces that meet anywhere but in their common vertices and edges, lower index first.
 * Exact, for a boundary without faults. Where two faces meet, a side or a diagonal of one meets the other.
 */
export function collisionsOf({ points, faces }: Boundary): [number, number][] {
  const boxOf = (corners: readonly number[]): Bounds =>
    boundsOf(corners.flatMap((corner) => approximatePoint(points[corner])));
  const boxes = faces.map(({ loops }) => boxOf(loops[0]));
  const tree = new BoxTree(faces.length, (face, box) => {
    box.set([...boxes[face].min, ...boxes[face].max]);
  });
  const tests = faces.map((face) => segmentTest(points, face));
  const pairs = new Map<number, [number, number]>();
  faces.forEach((planar, face) => {
    for (const [from, to] of segmentsOf(points, planar)) {
      const box = boxOf([from, to]);
      tree.search(box, (other) => {
        const { min, max } = boxes[other];
        if (other === face || min.some((low, i) => low > box.max[i] || max[i] < box.min[i])) return;
        const pair: [number, number] = face < other ? [face, other] : [other, face];
        if (tests[other](from, to)) pairs.set(sideKey(...pair), pair);
      });
    }
  });
  return [...pairs].sort(([a], [b]) => a - b).map(([, pair]) => pair);
}

function segmentsOf(points: readonly ExactPoint[], face: PlanarFace): Iterable<[number, number]> {
  const corners = triangulateFace(points, face);
  const segments = new Map<number, [number, number]>();
  for (let i = 0; i < corners.length; i += 3) {
    for (const side of sidesOf(corners.slice(i, i + 3))) {
      segments.set(sideKey(Math.min(...side), Math.max(...side)), side);
    }
  }
  return segments.values();
}

/** Tells whether the segment between two vertices meets the face where it may not. */
function segmentTest(
  points: readonly ExactPoint[],
  { plane, loops }: PlanarFace,
): (from: number, to: number) => boolean {
  const view = viewOf(plane);
  const own = new Map(loops.flat().map((corner) => [corner, view(points[corner])]));
  const outlines = loops.map((loop) => loop.flatMap((corner) => own.get(corner) ?? []));
  const sides = outlines.flatMap(sidesOf);
  const edges = new Set(loops.flatMap(sidesOf).map((side) => sideKey(...side)));
  const covers = (point: ExactPoint): boolean => {
    const spot = view(point);
    return outlines.every((outline, i) => locate(spot, outline) !== (i === 0 ? -1 : 1));
  };
  return (from, to) => {
    if (edges.has(sideKey(from, to)) || edges.has(sideKey(to, from))) return false;
    const [p, q] = [points[from], points[to]];
    const [start, end] = [own.has(from) ? 0 : sideOf(p, plane), own.has(to) ? 0 : sideOf(q, plane)];
    if (start * end > 0) return false;
    if (start * end < 0)
      return covers(start < 0 ? crossingOf(p, q, plane) : crossingOf(q, p, plane));
    if (end !== 0) return !own.has(from) && covers(p);
    if (start !== 0) return !own.has(to) && covers(q);
    const [a, b] = [own.get(from) ?? view(p), own.get(to) ?? view(q)];
    return sides.some(([c, d]) => segmentsClash(a, b, c, d)) || covers(blend(p, 1n, q, 1n));
  };
}
