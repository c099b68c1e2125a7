import type { MeshData } from '../../mesh/mesh-data';
import { triangulatePolygon } from '../../numerics/triangulate-polygon';
import type { Vec3 } from '../../numerics/vector';
import { bodyHouse } from '../../operations/body-house/body-house';
import { Workbench } from '../../testing/workbench';
import type { Boundary } from '../boundary';
import { exactPointOf, planeThrough } from '../plane';
import type { Solid } from '../solid';
import { exactVolume } from '../volume';

export const RECTANGLE = [
  [0, 0],
  [10, 0],
  [10, 6],
  [0, 6],
];
export const ELL = [
  [0, 0],
  [10, 0],
  [10, 4],
  [4, 4],
  [4, 10],
  [0, 10],
];
export const TEE = [
  [0, 0],
  [12, 0],
  [12, 4],
  [8, 4],
  [8, 10],
  [4, 10],
  [4, 4],
  [0, 4],
];
export const YOU = [
  [0, 0],
  [12, 0],
  [12, 10],
  [8, 10],
  [8, 4],
  [4, 4],
  [4, 10],
  [0, 10],
];
export const CROSS = [
  [3, -1],
  [3, 1],
  [1, 1],
  [1, 3],
  [-1, 3],
  [-1, 1],
  [-3, 1],
  [-3, -1],
  [-1, -1],
  [-1, -3],
  [1, -3],
  [1, -1],
];

/** Vertices, edges and faces, and the exact volume: "10/15/7 400". */
export function measuresOf(boundary: Boundary) {
  const edges = boundary.faces.flatMap(({ loops }) => loops.flat()).length / 2;
  const { numerator, denominator } = exactVolume(boundary);
  const volume = denominator === 1n ? `${numerator}` : `${numerator}/${denominator}`;
  return `${boundary.points.length}/${edges}/${boundary.faces.length} ${volume}`;
}

/** Numbers in [0, 1) that depend only on the seed. */
export function randomFrom(seed: number) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
  };
}

/** A skyline over a skyline: whole numbers, so that many roof events coincide. */
export function blockyOutline(random: () => number, columns: number) {
  const height = () => 1 + Math.floor(random() * 4);
  const [lower, upper] = [[] as number[][], [] as number[][]];
  for (let column = 0, x = 0; column < columns; column++) {
    const [next, low, high] = [x + height(), 1 - height(), height()];
    lower.push([x, low], [next, low]);
    upper.push([x, high], [next, high]);
    x = next;
  }
  return [...lower, ...upper.reverse()];
}

export function starOutline(random: () => number, corners: number, decimals = 3) {
  return Array.from({ length: corners }, (_, i) => {
    const [angle, radius] = [(2 * Math.PI * (i + 0.8 * random())) / corners, 4 + 6 * random()];
    return [Math.cos(angle), Math.sin(angle)].map((x) => Number((radius * x).toFixed(decimals)));
  });
}

export function turned([x, y]: readonly number[], angle: number) {
  return [x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle)];
}

export interface Polygons {
  readonly places: readonly (readonly number[])[];
  readonly loops: readonly (readonly number[])[];
}

/** Over a counter-clockwise base at z = 0. The base is the first face. */
export function pyramid(base: readonly (readonly number[])[], apex: readonly number[]): Polygons {
  const count = base.length;
  return {
    places: [...base.map(([x, y, z = 0]) => [x, y, z]), apex],
    loops: [[...base.keys()].reverse(), ...base.map((_, i) => [i, (i + 1) % count, count])],
  };
}

/** The faces are the bottom, the top, and then one for each side of the counter-clockwise base. */
export function prism(base: readonly (readonly number[])[], low: number, high: number): Polygons {
  const count = base.length;
  const next = (i: number) => (i + 1) % count;
  return {
    places: [low, high].flatMap((z) => base.map(([x, y]) => [x, y, z])),
    loops: [
      [...base.keys()].reverse(),
      base.map((_, i) => count + i),
      ...base.map((_, i) => [i, next(i), count + next(i), count + i]),
    ],
  };
}

export function together(a: Polygons, b: Polygons): Polygons {
  const shifted = b.loops.map((loop) => loop.map((vertex) => vertex + a.places.length));
  return { places: [...a.places, ...b.places], loops: [...a.loops, ...shifted] };
}

/** Each loop must begin with a convex corner's three points. */
export function solidFrom({ places, loops }: Polygons): Solid {
  const points = places.map((place) => exactPointOf(place as Vec3));
  return {
    points,
    vertexIds: [...points.keys()],
    faces: loops.map((loop, id) => ({
      plane: planeThrough(points[loop[0]], points[loop[1]], points[loop[2]])!,
      loops: [loop],
      groups: [],
      source: { kind: 'face', id },
    })),
  };
}

/** A mesh that remembers its polygons. */
export function meshDataFrom({ places, loops }: Polygons): MeshData {
  const positions = Float64Array.from(places.flat());
  const pieces = loops.map((loop) => triangulatePolygon(positions, [loop]));
  const flags = pieces.flatMap((corners) =>
    Array.from({ length: corners.length / 3 }, (_, i) => Number(i > 0)),
  );
  return {
    positions,
    triangles: Uint32Array.from(pieces.flat()),
    continuesPolygon: Uint8Array.from(flags),
  };
}

export function benchWithHouse(params: object = {}) {
  const bench = new Workbench();
  bench.run(bodyHouse, params);
  return bench;
}
