import type { MeshData } from '../../../mesh/mesh-data';
import { pointAt, type Vec3 } from '../../../numerics/vector';
import { boxData } from '../../body-box/box-data';

/** A cube from the origin, of unit cells. */
export const cube = (size = 12) => boxData([0, 0, 0], [size, size, size], size);

export function warped(data: MeshData, map: (point: Vec3, index: number) => Vec3): MeshData {
  const points = Array.from({ length: data.positions.length / 3 }, (_, i) =>
    pointAt(data.positions, i),
  );
  return { ...data, positions: Float64Array.from(points.flatMap(map)) };
}

/** The triangles whose centres pass the test. */
export function facesWhere({ positions, triangles }: MeshData, test: (centre: Vec3) => boolean) {
  return Uint32Array.from({ length: triangles.length / 3 }, (_, face) => face).filter((face) => {
    const [a, b, c] = [0, 1, 2].map((i) => pointAt(positions, triangles[3 * face + i]));
    const [x, y, z] = [0, 1, 2].map((axis) => (a[axis] + b[axis] + c[axis]) / 3);
    return test([x, y, z]);
  });
}

export function partOf(data: MeshData, test: (centre: Vec3) => boolean): MeshData {
  const kept = [...facesWhere(data, test)].flatMap((face) => [
    ...data.triangles.subarray(3 * face, 3 * face + 3),
  ]);
  return { positions: data.positions, triangles: Uint32Array.from(kept) };
}

export function grouped(data: MeshData, test: (centre: Vec3) => boolean): MeshData {
  return { ...data, groups: [{ name: 'load', members: { face: facesWhere(data, test) } }] };
}

/** The skin of the unit cells, in a cube of this size, that pass the test. */
export function blocks(size: number, isSolid: (cell: Vec3) => boolean): MeshData {
  const indexOf = new Map<string, number>();
  const positions: number[] = [];
  const triangles: number[] = [];
  const has = ([x, y, z]: number[]) =>
    [x, y, z].every((k) => k >= 0 && k < size) && isSolid([x, y, z]);
  const stepped = (point: number[], axis: number, by = 1) =>
    point.with(axis % 3, point[axis % 3] + by);
  const vertexAt = (point: number[]) => {
    if (!indexOf.has(String(point))) indexOf.set(String(point), positions.push(...point) / 3 - 1);
    return indexOf.get(String(point))!;
  };
  for (let i = 0; i < size ** 3; i++) {
    const cell = [i % size, Math.floor(i / size) % size, Math.floor(i / size ** 2)];
    for (let side = 0; side < 6 && has(cell); side++) {
      const [axis, isUpper] = [side % 3, side >= 3];
      if (has(stepped(cell, axis, isUpper ? 1 : -1))) continue;
      const corner = stepped(cell, axis, Number(isUpper));
      const [u, v] = isUpper ? [axis + 1, axis + 2] : [axis + 2, axis + 1];
      const quad = [corner, stepped(corner, u), stepped(stepped(corner, u), v), stepped(corner, v)];
      const [a, b, c, d] = quad.map(vertexAt);
      triangles.push(...(i % 3 === 0 ? [a, b, c, a, c, d] : [a, b, d, b, c, d]));
    }
  }
  return { positions: Float64Array.from(positions), triangles: Uint32Array.from(triangles) };
}
