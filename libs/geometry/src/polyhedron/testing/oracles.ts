// Slow, plain ways to the same answers, which share no search or clipping code with the product.
import { signOf } from '../../numerics/rational';
import { type Boundary, ringsOf } from '../boundary';
import { segmentsClash, type Spot, viewOf } from '../planar';
import {
  type ExactPoint,
  makePlane,
  makePoint,
  unitNormalOf,
  meetOf,
  type Plane,
  sideOf,
  unreducedMeetOf,
} from '../plane';
import type { Star } from '../trihedral/star';
import { exactVolume } from '../volume';

/** The corners of an intersection of half-spaces: every meet of three planes that is outside none. */
export function halfSpaceCorners(planes: readonly Plane[]) {
  const corners: ExactPoint[] = [];
  planes.forEach((p, i) =>
    planes.slice(0, i).forEach((q, j) =>
      planes.slice(0, j).forEach((r) => {
        const point = unreducedMeetOf(p, q, r);
        if (point && planes.every((plane) => sideOf(point, plane) <= 0))
          corners.push(makePoint(...point));
      }),
    ),
  );
  return pointKeys(corners);
}

export function pointKeys(points: readonly ExactPoint[]) {
  return [...new Set(points.map((point) => point.join()))].sort();
}

type Triple = [number, number, number];

export function triangulationsOf(first: number, last: number): Triple[][] {
  if (last - first < 2) return [[]];
  return Array.from({ length: last - first - 1 }, (_, i) => first + 1 + i).flatMap((apex) =>
    triangulationsOf(first, apex).flatMap((left) =>
      triangulationsOf(apex, last).map((right): Triple[] => [
        ...left,
        ...right,
        [first, apex, last],
      ]),
    ),
  );
}

/** For each triangulation of a ring, the keys of the new vertices along each face. */
function chainsOfEveryWay(planes: readonly Plane[]) {
  const count = planes.length;
  const meets = new Map<string, string | undefined>();
  const keyOf = ([a, b, c]: Triple) => {
    if (!meets.has(`${a} ${b} ${c}`))
      meets.set(`${a} ${b} ${c}`, meetOf(planes[a], planes[b], planes[c])?.join());
    return meets.get(`${a} ${b} ${c}`);
  };
  return triangulationsOf(0, count - 1).map((triangles) => {
    if (!triangles.every(keyOf)) return undefined;
    return planes.map((_, face) => {
      // Along a face, its triangles come in the order of their other corners, going back round the ring.
      const lag = (triangle: Triple) =>
        triangle.reduce((sum, other) => sum + ((face - other + count) % count), 0);
      const keys = triangles
        .filter((triangle) => triangle.includes(face))
        .sort((a, b) => lag(a) - lag(b))
        .map((triangle) => keyOf(triangle)!);
      return keys.filter((key, i) => key !== keys[i - 1]);
    });
  });
}

function pointOf(key: string) {
  return key.split(',').map(BigInt) as unknown as ExactPoint;
}

/** The new vertices of each valid split of one vertex near the origin, by ascending volume. */
export function validSplitsOf({ planes, rays }: Star) {
  const count = planes.length;
  const farEnds = rays.map(({ end }, i) => {
    const [a, b, c] = unitNormalOf(end).map((x) => BigInt(Math.round(1000 * x)));
    return meetOf(planes[i], planes[(i + 1) % count], makePlane(a, b, c, -1_000_000n))!;
  });
  const isSimple = (path: readonly Spot[]) =>
    path
      .slice(1)
      .every((b, i) =>
        path.slice(i + 2).every((d, j) => !segmentsClash(path[i], b, path[i + j + 1], d)),
      );
  return chainsOfEveryWay(planes)
    .filter((chains) => chains !== undefined)
    .map((chains) =>
      chains.map((keys, i) => [farEnds[(i + count - 1) % count], ...keys.map(pointOf), farEnds[i]]),
    )
    .filter((paths) => paths.every((path, i) => isSimple(path.map(viewOf(planes[i])))))
    .map((paths) => {
      const loops = paths.map((path) => path.map((point) => paths.flat().indexOf(point)));
      const volume = exactVolume({
        points: paths.flat(),
        faces: loops.map((loop, i) => ({ plane: planes[i], loops: [loop] })),
      });
      return { keys: pointKeys(paths.flatMap((path) => path.slice(1, -1))), volume };
    })
    .sort(({ volume: a }, { volume: b }) =>
      signOf(a.numerator * b.denominator - b.numerator * a.denominator),
    )
    .map(({ keys }) => keys);
}

/**
 * Every solid that comes of triangulating each vertex's ring in every way, valid or not. A way with
 * a vertex at infinity is undefined. Vertices whose planes meet in one point are left whole.
 */
export function everySplit(solid: Boundary, planes: readonly Plane[]): (Boundary | undefined)[] {
  const rings = ringsOf(solid.faces);
  const choices = rings.map((ring) => {
    const own = ring.map(({ face }) => planes[face]);
    const ways = chainsOfEveryWay(own);
    const whole = ways.find((chains) => chains && new Set(chains.flat()).size === 1);
    return whole ? [whole] : ways;
  });
  const combinations = choices.reduce<(string[][] | undefined)[][]>(
    (partial, ways) => partial.flatMap((chosen) => ways.map((way) => [...chosen, way])),
    [[]],
  );
  return combinations.map((chosen) => {
    if (chosen.includes(undefined)) return undefined;
    const keys = [...new Set(chosen.flat(2) as string[])];
    const chainAt = (face: number, vertex: number) =>
      chosen[vertex]![rings[vertex].findIndex((corner) => corner.face === face)];
    return {
      points: keys.map(pointOf),
      faces: solid.faces.map(({ loops }, face) => ({
        plane: planes[face],
        loops: loops.map((loop) =>
          loop.flatMap((v) => chainAt(face, v).map((key) => keys.indexOf(key))),
        ),
      })),
    };
  });
}
