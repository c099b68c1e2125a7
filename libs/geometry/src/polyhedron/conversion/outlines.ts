import { DisjointSets } from '../../core/disjoint-sets';
import { cross, length, normalize, type Vec3 } from '../../numerics/vector';
import { cornersOf, type Loop, sidesOf, withoutRepeats } from '../boundary';
import { groupBy } from '../group-by';
import type { ClosedSurface } from './closed-surface';
import type { Patch } from './patches';

/** Two faces at a smaller angle do not pin down the line between them. */
const LEAST_SINE = 0.1;

/**
 * The loops round each patch, in any order. Edges without length are closed up, and vertices that
 * merely lie along the crease between two patches are left out.
 */
export function outlinesOf(
  surface: ClosedSurface,
  patches: readonly Patch[],
  normals: readonly Vec3[],
): Loop[][] {
  const patchOf = new Int32Array(surface.triangles.length);
  patches.forEach((patch, i) => patch.forEach((triangle) => (patchOf[triangle] = i)));
  const traced = patches.map((patch) => traceBorder(surface, patch, patchOf));

  const { places } = surface;
  const same = new DisjointSets(places.length);
  for (const [from, to] of traced.flat().flatMap(sidesOf)) {
    if (places[from].every((value, axis) => value === places[to][axis])) same.join(from, to);
  }
  const outlined = traced.map((loops) => ({
    loops: loops.map((loop) => withoutRepeats(loop.map((vertex) => same.rootOf(vertex)))),
  }));
  const cornersAt = groupBy(cornersOf(outlined), ({ vertex }) => vertex);
  const isCorner = (vertex: number): boolean => {
    const around = (cornersAt.get(vertex) ?? []).map(({ face }) => normalize(normals[face]));
    return around.length !== 2 || length(cross(around[0], around[1])) < LEAST_SINE;
  };
  return outlined.map(({ loops }) => loops.map((loop) => loop.filter(isCorner)));
}

function traceBorder(
  { triangles, neighbours }: ClosedSurface,
  patch: Patch,
  patchOf: Int32Array,
): Loop[] {
  // A side is numbered 3 × its triangle + the corner that it starts at.
  const beyond = (side: number): number => neighbours[Math.floor(side / 3)][side % 3];
  const startOf = (side: number): number => triangles[Math.floor(side / 3)][side % 3];
  const isBorder = (side: number): boolean => patchOf[beyond(side)] !== patchOf[patch[0]];
  const onward = (side: number): number => {
    let next = side % 3 === 2 ? side - 2 : side + 1;
    const vertex = startOf(next);
    while (!isBorder(next)) next = 3 * beyond(next) + triangles[beyond(next)].indexOf(vertex);
    return next;
  };
  const border = new Set(patch.flatMap((t) => [3 * t, 3 * t + 1, 3 * t + 2]).filter(isBorder));
  const loops: Loop[] = [];
  for (const first of border) {
    const loop: number[] = [];
    for (let side = first; border.delete(side); side = onward(side)) loop.push(startOf(side));
    loops.push(loop);
  }
  return loops;
}
