import { growBounds, boundsOf } from '../../numerics/bounds';
import { approximatePoint } from '../plane';
import { sidesOf } from '../boundary';
import type { Superstructure } from '../polyhedron';
import { distanceToRectangle, inFrameOf } from './footprint';
import {
  coversInPlan,
  heightAt,
  type Host,
  type HostFace,
  planLength,
  roofFacesNear,
  type Vec2,
} from './host';
import type { Placement } from './place';

/** Keeps points that were computed to lie on the rim of the zone from rounding out of it. */
const RIM_ALLOWANCE = 1 + 1e-9;

/**
 * The highest point of the roof within a distance, in plan, of an object's rectangle. That zone is
 * convex, so a face peaks in it at a corner, where an edge leaves it, or at its most uphill point.
 */
export function highestRoofWithin(
  host: Host,
  { object, footprint }: Placement,
  reach: number,
): number {
  const corners = footprint.corners.map(approximatePoint);

  const alongEdges = (face: HostFace): number[] =>
    face.corners
      .flatMap(sidesOf)
      .flatMap(([a, b]) =>
        stopsWithin(object, inFrameOf(object, a), inFrameOf(object, b), reach).map(
          (t) => a[2] + t * (b[2] - a[2]),
        ),
      );
  const uphill = (face: HostFace): number[] => {
    const slope = planLength(face.gradient);
    const step = face.gradient.map((rise) => (slope > 0 ? (rise * reach) / slope : 0));
    return corners
      .map((corner): Vec2 => [corner[0] + step[0], corner[1] + step[1]])
      .filter((point) => coversInPlan(face, point))
      .map((point) => heightAt(face, point));
  };
  return roofFacesNear(host, growBounds(boundsOf(corners.flat()), reach))
    .flatMap((face) => [...alongEdges(face), ...uphill(face)])
    .reduce((a, b) => Math.max(a, b), -Infinity);
}

/** Fractions along a segment that lie in the zone, among them the first and the last that do. */
function stopsWithin(object: Superstructure, from: Vec2, to: Vec2, reach: number): number[] {
  const half = [object.width / 2, object.depth / 2];
  const step: Vec2 = [to[0] - from[0], to[1] - from[1]];
  const stepSquared = step[0] * step[0] + step[1] * step[1];
  const atSides = [0, 1].flatMap((axis) =>
    [-1, 1].map((sign) => (sign * (half[axis] + reach) - from[axis]) / step[axis]),
  );
  const atArcs = [-half[0], half[0]].flatMap((x) =>
    [-half[1], half[1]].flatMap((y) => {
      const [dx, dy] = [x - from[0], y - from[1]];
      const nearest = (dx * step[0] + dy * step[1]) / stepSquared;
      const across = dx * step[1] - dy * step[0];
      const spread = Math.sqrt(reach * reach * stepSquared - across * across) / stepSquared;
      return [nearest - spread, nearest + spread];
    }),
  );
  return [0, 1, ...atSides, ...atArcs].filter((t) => {
    const gap = distanceToRectangle(object, [from[0] + t * step[0], from[1] + t * step[1]]);
    return t >= 0 && t <= 1 && gap <= reach * RIM_ALLOWANCE;
  });
}
