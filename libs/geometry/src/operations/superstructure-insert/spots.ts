import type { Polyhedron } from '../../polyhedron/polyhedron';
import { derive } from '../../polyhedron/superstructures/derive';
import { isSloped } from '../../polyhedron/superstructures/direction';
import { distanceToRectangle, inFrameOf } from '../../polyhedron/superstructures/footprint';
import {
  coversInPlan,
  distanceToBorder,
  type HostFace,
  planAreaOf,
  planLength,
  type Vec2,
} from '../../polyhedron/superstructures/host';
import { roundDown } from './round-figures';

const MOST_FACES_TRIED = 12;
const MOST_SPOTS_PER_FACE = 24;
const SPOTS_ALONG_SIDE = 12;

/** Points on the roof: large sloped faces first, and on each those with the most room round them. */
export function spotsOn(polyhedron: Polyhedron, unit: number): Vec2[] {
  const { host } = derive(polyhedron);
  return host.faces
    .filter((face) => face.facesUp)
    .map((face) => ({ face, area: planAreaOf(face) }))
    .sort(
      (a, b) =>
        Number(isSloped(b.face)) - Number(isSloped(a.face)) ||
        b.area - a.area ||
        a.face.bounds.min[1] - b.face.bounds.min[1],
    )
    .slice(0, MOST_FACES_TRIED)
    .flatMap(({ face }) => spotsOnFace(polyhedron, face, unit));
}

function spotsOnFace(polyhedron: Polyhedron, face: HostFace, unit: number): Vec2[] {
  const { min, max } = face.bounds;
  const [xs, ys] = [0, 1].map((axis) =>
    Array.from({ length: SPOTS_ALONG_SIDE - 1 }, (_, i) => {
      const at = min[axis] + ((i + 1) / SPOTS_ALONG_SIDE) * (max[axis] - min[axis]);
      return roundDown(at + 0.05 * unit, 0.1 * unit);
    }),
  );
  const roomAt = (spot: Vec2): number =>
    [...polyhedron.superstructures.values()].reduce(
      (room, object) => Math.min(room, distanceToRectangle(object, inFrameOf(object, spot))),
      distanceToBorder(face, spot),
    );
  const offCentre = ([x, y]: Vec2): number =>
    planLength([2 * x - min[0] - max[0], 2 * y - min[1] - max[1]]);
  return xs
    .flatMap((x) => ys.map((y): Vec2 => [x, y]))
    .filter((spot) => coversInPlan(face, spot))
    .map((spot) => ({ spot, room: roundDown(roomAt(spot), 0.1 * unit) }))
    .sort((a, b) => b.room - a.room || offCentre(a.spot) - offCentre(b.spot))
    .slice(0, MOST_SPOTS_PER_FACE)
    .map(({ spot }) => spot);
}
