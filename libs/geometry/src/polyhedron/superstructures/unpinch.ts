import { distance } from '../../numerics/vector';
import { sideKey, sidesOf } from '../boundary';
import { polygonsIn } from '../face-shape';
import { approximatePoint, type ExactPoint } from '../plane';
import type { SolidFace } from '../solid';
import { triangulateFace } from '../triangulate-face';

/** For each corner of a piece of a face, the next one along its border. */
type Border = ReadonlyMap<number, number>;

/**
 * Divides a face that passes through a corner twice, as a roof does round a dormer whose tip is on
 * the ridge. Its triangles are joined again, longest diagonal first, wherever that makes no pinch.
 */
export function unpinch(points: readonly ExactPoint[], face: SolidFace): SolidFace[] {
  const corners = face.loops.flat();
  if (new Set(corners).size === corners.length) return [face];

  const pieces = new Map<number, Border>();
  const keep = (border: Border): void => {
    for (const side of border) pieces.set(sideKey(...side), border);
  };
  const triangles = triangulateFace(points, face);
  const sides: [number, number][] = [];
  for (let i = 0; i < triangles.length; i += 3) {
    const triangle = sidesOf(triangles.slice(i, i + 3));
    keep(new Map(triangle));
    sides.push(...triangle);
  }
  const diagonals = sides
    .filter(([a, b]) => a < b && pieces.has(sideKey(b, a)))
    .map(([a, b]) => ({
      a,
      b,
      length: distance(approximatePoint(points[a]), approximatePoint(points[b])),
    }))
    .sort((p, q) => q.length - p.length);

  for (let changed = true; changed;) {
    changed = false;
    for (const { a, b } of diagonals) {
      const [left, right] = [pieces.get(sideKey(a, b)), pieces.get(sideKey(b, a))];
      const joined = left && right && left !== right && join(left, right);
      if (!joined) continue;
      for (const side of [...left, ...right]) pieces.delete(sideKey(...side));
      keep(joined);
      changed = true;
    }
  }
  return [...new Set(pieces.values())]
    .flatMap((border) => polygonsIn(points, { plane: face.plane, loops: loopsOf(border) }))
    .map((loops) => ({ ...face, loops }));
}

function join(a: Border, b: Border): Border | undefined {
  const unshared = (own: Border, other: Border): [number, number][] =>
    [...own].filter(([from, to]) => other.get(to) !== from);
  const sides = [...unshared(a, b), ...unshared(b, a)];
  const joined = new Map(sides);
  return joined.size === sides.length ? joined : undefined;
}

function loopsOf(border: Border): number[][] {
  const unvisited = new Map(border);
  const loops: number[][] = [];
  for (const start of unvisited.keys()) {
    const loop: number[] = [];
    for (let at = start, next = unvisited.get(at); next !== undefined; next = unvisited.get(at)) {
      loop.push(at);
      unvisited.delete(at);
      at = next;
    }
    loops.push(loop);
  }
  return loops;
}
