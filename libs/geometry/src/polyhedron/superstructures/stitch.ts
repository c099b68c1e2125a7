import { signOf } from '../../numerics/rational';
import { sideKey, sidesOf } from '../boundary';
import { approximatePoint, type ExactPoint } from '../plane';
import type { Solid, SolidFace } from '../solid';
import { areInLine, type Loop, pointKey } from './flat';
import { unpinch } from './unpinch';

export interface LooseFace extends Omit<SolidFace, 'loops'> {
  readonly loops: readonly Loop[];
}

/** Joins faces that were made plane by plane into a solid whose faces share their corners. */
export function stitch(base: Solid, loose: readonly LooseFace[]): Solid {
  const points = [...base.points];
  const indices = new Map(points.map((point, index) => [pointKey(point), index]));
  const indexOf = (point: ExactPoint): number => {
    const key = pointKey(point);
    const index = indices.get(key) ?? points.push(point) - 1;
    indices.set(key, index);
    return index;
  };
  const indexed = loose.map((face) => ({
    ...face,
    loops: face.loops.map((loop) => loop.map(indexOf)),
  }));
  const faces = withoutIdleCorners(points, withSharedCorners(points, indexed), base).flatMap(
    (face) => unpinch(points, face),
  );

  const used = [...new Set(faces.flatMap(({ loops }) => loops.flat()))].sort((a, b) => a - b);
  const renumbered = new Map(used.map((old, index) => [old, index]));
  return {
    points: used.map((index) => points[index]),
    vertexIds: used.map((index) => base.vertexIds.at(index)),
    faces: mapLoops(faces, (loop) => loop.map((index) => renumbered.get(index) ?? -1)),
  };
}

/** Where a corner lies within the side of a neighbouring face, that face gains the corner too. */
function withSharedCorners(points: Loop, faces: readonly SolidFace[]): SolidFace[] {
  const sides = faces.flatMap(({ loops }) => loops.flatMap(sidesOf));
  const keys = new Set(sides.map(([a, b]) => sideKey(a, b)));
  const isUnpaired = (a: number, b: number): boolean => !keys.has(sideKey(b, a));
  const loose = [...new Set(sides.filter(([a, b]) => isUnpaired(a, b)).flat())];
  const rounded = points.map(approximatePoint);

  const cornersWithin = (a: number, b: number): number[] => {
    const isInBox = (c: number): boolean =>
      rounded[c].every(
        (value, axis) => (value - rounded[a][axis]) * (value - rounded[b][axis]) <= 0,
      );
    const axis = [0, 1, 2].find((along) => compareAlong(points[a], points[b], along) !== 0) ?? 0;
    const order = (p: number, q: number): number =>
      compareAlong(points[p], points[q], axis) * compareAlong(points[b], points[a], axis);
    return loose
      .filter((c) => isInBox(c) && order(a, c) < 0 && order(c, b) < 0)
      .filter((c) => areInLine(points[a], points[b], points[c]))
      .sort(order);
  };
  return mapLoops(faces, (loop) =>
    sidesOf(loop).flatMap(([a, b]) => (isUnpaired(a, b) ? [a, ...cornersWithin(a, b)] : [a])),
  );
}

/** Drops points that only divide a straight edge, unless they already did so in the base solid. */
function withoutIdleCorners(points: Loop, faces: readonly SolidFace[], base: Solid): SolidFace[] {
  const [now, before] = [neighboursIn(faces), neighboursIn(base.faces)];
  const isIdle = (index: number): boolean => {
    const ends = now.get(index) ?? [];
    if (ends.length !== 2 || before.get(index)?.length === 2) return false;
    return areInLine(points[ends[0]], points[index], points[ends[1]]);
  };
  return mapLoops(faces, (loop) => loop.filter((index) => !isIdle(index)));
}

function neighboursIn(faces: readonly SolidFace[]): Map<number, number[]> {
  const neighbours = new Map<number, number[]>();
  for (const [a, b] of faces.flatMap(({ loops }) => loops.flatMap(sidesOf))) {
    neighbours.set(a, [...(neighbours.get(a) ?? []), b]);
  }
  return neighbours;
}

function mapLoops(
  faces: readonly SolidFace[],
  change: (loop: readonly number[]) => number[],
): SolidFace[] {
  return faces.map((face) => ({ ...face, loops: face.loops.map(change) }));
}

function compareAlong(a: ExactPoint, b: ExactPoint, axis: number): number {
  return signOf(a[axis] * b[3] - b[axis] * a[3]);
}
