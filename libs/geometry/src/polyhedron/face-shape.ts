import { type Loop, type PlanarFace, sidesOf } from './boundary';
import { locate, segmentsClash, type Spot, viewOf, windingOf } from './planar';
import type { ExactPoint } from './plane';

/** The loops as seen from outside. A point that comes twice is the same object both times. */
export function spotsOf(points: readonly ExactPoint[], { plane, loops }: PlanarFace): Spot[][] {
  const view = viewOf(plane);
  const spots = new Map(loops.flat().map((vertex) => [vertex, view(points[vertex])]));
  return loops.map((loop) => loop.flatMap((vertex) => spots.get(vertex) ?? []));
}

/** What keeps a face from being a simple polygon with its holes inside and apart, if anything. */
export function shapeProblem(points: readonly ExactPoint[], face: PlanarFace): string | undefined {
  const { loops } = face;
  if (loops.length === 0 || loops.some((loop) => loop.length < 3)) {
    return 'has a loop of fewer than three corners';
  }
  const corners = loops.flat();
  if (new Set(corners).size < corners.length) return 'passes through one corner twice';
  const [outer, ...holes] = spotsOf(points, face);
  if (sidesClash([outer, ...holes])) return 'crosses or touches itself';
  if (windingOf(outer) <= 0) return 'is wound against its normal';
  for (const hole of holes) {
    if (windingOf(hole) >= 0) return 'has a hole that is wound the wrong way';
    if (locate(hole[0], outer) < 0) return 'has a hole outside it';
    if (holes.some((other) => other !== hole && locate(hole[0], other) > 0)) {
      return 'has a hole within a hole';
    }
  }
  return undefined;
}

/** Sorts loops in any order into polygons, each an outer loop followed by its holes. */
export function polygonsIn(points: readonly ExactPoint[], face: PlanarFace): Loop[][] {
  if (face.loops.length === 1) return [[...face.loops]];
  const loops = spotsOf(points, face).map((spots, i) => ({ spots, polygon: [face.loops[i]] }));
  const outers = loops.filter(({ spots }) => windingOf(spots) > 0);
  const surrounds = (outer: readonly Spot[], inner: readonly Spot[]): boolean =>
    inner.some((spot) => locate(spot, outer) > 0);
  const strays: Loop[][] = [];
  for (const hole of loops.filter((loop) => !outers.includes(loop))) {
    const around = outers.filter(({ spots }) => surrounds(spots, hole.spots));
    const innermost = around.find((outer) =>
      around.every((other) => other === outer || surrounds(other.spots, outer.spots)),
    );
    if (innermost) innermost.polygon.push(hole.polygon[0]);
    else strays.push(hole.polygon);
  }
  return [...outers.map(({ polygon }) => polygon), ...strays];
}

/** Sweeps along u, so that only sides whose spans overlap are compared. */
function sidesClash(loops: readonly (readonly Spot[])[]): boolean {
  const sides = loops
    .flatMap(sidesOf)
    .map(([a, b]) => ({ a, b, low: Math.min(a.u, b.u), high: Math.max(a.u, b.u) }))
    .sort((p, q) => p.low - q.low);
  return sides.some(({ a, b, high }, i) => {
    for (let j = i + 1; j < sides.length && sides[j].low <= high; j++) {
      if (segmentsClash(a, b, sides[j].a, sides[j].b)) return true;
    }
    return false;
  });
}
