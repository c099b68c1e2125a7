// A convex solid is the intersection of its half-spaces, however far they have moved.
import { boundsOf, diagonalOf, growBounds } from '../../numerics/bounds';
import { dot, subtract } from '../../numerics/vector';
import {
  type Boundary,
  type Loop,
  sideKey,
  sidesOf,
  sizeOf,
  withoutUnusedPoints,
} from '../boundary';
import { crossingOf, footOn } from '../exact-vector';
import {
  approximatePoint,
  type ExactPoint,
  exactPointOf,
  makePoint,
  type Plane,
  sideOf,
  unitNormalOf,
} from '../plane';
import { type Facet, Impasse } from './facet';

/** How far, as a share of its size, rounding may have dented a solid that is meant to be convex. */
const DENT_SHARE = 1e-6;
const FLOAT_MARGIN = 1e-13;
const BOX_GROWTH = 1024;
const MOST_BOXES = 6;

/** Its corners are numbered by their bits: 1 for the greater x, 2 for y, 4 for z. */
const BOX_LOOPS: readonly Loop[] = [
  [0, 4, 6, 2],
  [1, 3, 7, 5],
  [0, 1, 5, 4],
  [2, 6, 7, 3],
  [0, 2, 3, 1],
  [4, 5, 7, 6],
];

/** A face of the solid being cut. Those of the box that it starts as have no facet. */
interface Wall {
  readonly facet?: Facet;
  readonly loop: Loop;
}

/** Convex up to rounding, with a plane of its own for each face. */
export function isConvex({ points, faces }: Boundary): boolean {
  if (faces.some(({ loops }) => loops.length > 1)) return false;
  const places = points.map(approximatePoint);
  const dent = DENT_SHARE * sizeOf(points);
  return (
    faces.every(({ plane, loops }) => {
      const [normal, base] = [unitNormalOf(plane), places[loops[0][0]]];
      return places.every((place) => dot(normal, subtract(place, base)) <= dent);
    }) && new Set(faces.map(({ plane }) => plane.join())).size === faces.length
  );
}

/** Of the points, only their extent matters. Faces that no longer touch the solid are left out. */
export function intersectHalfSpaces({ points, faces }: Boundary<Facet>): Boundary<Facet> {
  const bounds = boundsOf(points.flatMap(approximatePoint));
  for (let boxes = 0, margin = diagonalOf(bounds); boxes < MOST_BOXES; boxes++) {
    const { min, max } = growBounds(bounds, margin);
    const corners = [0, 1, 2, 3, 4, 5, 6, 7].map((bits) =>
      exactPointOf([
        (bits & 1 ? max : min)[0],
        (bits & 2 ? max : min)[1],
        (bits & 4 ? max : min)[2],
      ]),
    );
    let walls: readonly Wall[] = BOX_LOOPS.map((loop) => ({ loop }));
    for (const facet of faces) walls = clip(corners, walls, facet);
    const found = walls.flatMap(({ facet, loop }) => (facet ? { ...facet, loops: [loop] } : []));
    if (found.length > 0 && found.length === walls.length) {
      return withoutUnusedPoints({ points: corners, faces: found });
    }
    if (walls.length === 0 && boxes === MOST_BOXES - 1) throw new Impasse('solid-vanishes');
    margin *= BOX_GROWTH;
  }
  throw new Impasse('vertex-at-infinity');
}

/** Cuts off all that lies outside the facet's plane. New corners are added to `points`. */
function clip(points: ExactPoint[], walls: readonly Wall[], facet: Facet): readonly Wall[] {
  const sideOfCorner = sideFinder(points, facet.plane);
  const isCut = walls.map(({ loop }) => loop.some((corner) => sideOfCorner(corner) > 0));
  if (!isCut.includes(true)) return walls;

  const crossings = new Map<number, number>();
  const crossing = (inside: number, outside: number): number => {
    const known = crossings.get(sideKey(inside, outside));
    if (known !== undefined) return known;
    crossings.set(sideKey(inside, outside), points.length);
    return points.push(makePoint(...crossingOf(points[inside], points[outside], facet.plane))) - 1;
  };
  const rim = new Map<number, number>();
  const kept = walls.flatMap((wall, i): Wall | [] => {
    if (!wall.loop.some((corner) => sideOfCorner(corner) < 0)) return [];
    const loop = !isCut[i]
      ? wall.loop
      : sidesOf(wall.loop).flatMap(([from, to]) => {
          const [start, end] = [sideOfCorner(from), sideOfCorner(to)];
          const stays = start <= 0 ? [from] : [];
          if (start * end >= 0) return stays;
          return [...stays, start < 0 ? crossing(from, to) : crossing(to, from)];
        });
    loop.forEach((from, at) => {
      const to = loop[(at + 1) % loop.length];
      if (sideOfCorner(from) === 0 && sideOfCorner(to) === 0) rim.set(to, from);
    });
    return isCut[i] ? { ...wall, loop } : wall;
  });
  const cap = [...rim.keys()].slice(0, 1);
  while (cap.length < rim.size) cap.push(rim.get(cap[cap.length - 1]) ?? cap[0]);
  return kept.length === 0 ? [] : [...kept, { facet, loop: cap }];
}

/** `sideOf` for the points by number, remembered, and in floats where they leave no doubt. */
function sideFinder(points: readonly ExactPoint[], plane: Plane): (corner: number) => number {
  const normal = unitNormalOf(plane);
  const level = dot(normal, approximatePoint(footOn(plane, [0n, 0n, 0n, 1n])));
  const known = new Int8Array(points.length);
  return (corner) => {
    // Points added since lie on the plane.
    if (corner >= known.length) return 0;
    if (known[corner] === 0) {
      const place = approximatePoint(points[corner]);
      const height = dot(normal, place) - level;
      const reach = Math.abs(place[0]) + Math.abs(place[1]) + Math.abs(place[2]) + Math.abs(level);
      const isClear = Math.abs(height) > FLOAT_MARGIN * reach;
      known[corner] = 2 + (isClear ? Math.sign(height) : sideOf(points[corner], plane));
    }
    return known[corner] - 2;
  };
}
