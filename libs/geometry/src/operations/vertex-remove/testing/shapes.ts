import type { MeshData } from '../../../mesh/mesh-data';
import { pointAt, type Vec3 } from '../../../numerics/vector';

export function meshData(points: readonly Vec3[], triangles: readonly number[]): MeshData {
  return { positions: Float64Array.from(points.flat()), triangles: Uint32Array.from(triangles) };
}

/**
 * A grid of `columns` by `rows` cells, two faces each, placed by a function of two numbers from 0
 * to 1. `wraps` is the number of directions that close up: 1 makes a tube, 2 a torus.
 */
export function grid(
  columns: number,
  rows: number,
  place: (u: number, v: number) => Vec3,
  wraps = 0,
) {
  const [across, up] = [columns + (wraps > 0 ? 0 : 1), rows + (wraps > 1 ? 0 : 1)];
  const points = Array.from({ length: across * up }, (_, vertex) =>
    place((vertex % across) / columns, Math.floor(vertex / across) / rows),
  );
  const at = (i: number, j: number) => (i % across) + (j % up) * across;
  const triangles: number[] = [];
  for (let j = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++) {
      triangles.push(at(i, j), at(i + 1, j), at(i + 1, j + 1));
      triangles.push(at(i, j), at(i + 1, j + 1), at(i, j + 1));
    }
  }
  return meshData(points, triangles);
}

/** Over the unit square. */
export function terrain(cells: number, height: (x: number, y: number) => number = () => 0) {
  return grid(cells, cells, (x, y) => [x, y, height(x, y)]);
}

export function onCircle(turns: number, radius: number, z: number): Vec3 {
  return [radius * Math.cos(2 * Math.PI * turns), radius * Math.sin(2 * Math.PI * turns), z];
}

export function torus(columns: number, rows: number) {
  const place = (u: number, v: number) => {
    const [out, up] = onCircle(v, 0.4, 0);
    return onCircle(u, 1 + out, up);
  };
  return grid(columns, rows, place, 2);
}

/** Closed by a fan round the centre of each end. */
export function prism(sides: number, radius: number, height: number) {
  const { positions, triangles } = grid(sides, 1, (u, v) => onCircle(u, radius, v * height), 1);
  const caps = Array.from({ length: sides }, (_, i) => {
    const next = (i + 1) % sides;
    return [2 * sides, next, i, 2 * sides + 1, sides + i, sides + next];
  });
  return {
    positions: Float64Array.from([...positions, 0, 0, 0, 0, 0, height]),
    triangles: Uint32Array.from([...triangles, ...caps.flat()]),
  };
}

export function mapped(data: MeshData, move: (point: Vec3) => Vec3): MeshData {
  const points = Array.from({ length: data.positions.length / 3 }, (_, vertex) =>
    move(pointAt(data.positions, vertex)),
  );
  return { ...data, positions: Float64Array.from(points.flat()) };
}

/** One mesh, in which vertices at the same place are one. */
export function welded(...parts: MeshData[]) {
  const points: Vec3[] = [];
  const known = new Map<string, number>();
  const triangles = parts.flatMap(({ positions, triangles: corners }) =>
    Array.from(corners, (corner) => {
      const point = pointAt(positions, corner);
      if (!known.has(point.join())) known.set(point.join(), points.push(point) - 1);
      return known.get(point.join())!;
    }),
  );
  return meshData(points, triangles);
}

/** Repeatable numbers from 0 to 1. */
export function randomFrom(seed: number) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}
