import earcut from 'earcut';
import { add, areaNormal, pointAt, type Vec3 } from './vector';

/**
 * Splits a polygon into triangles wound as its outer loop is. `loops` holds indices into the flat
 * x, y, z `positions`: the outer loop first, then any holes. Returns three indices per triangle.
 */
export function triangulatePolygon(
  positions: ArrayLike<number>,
  loops: readonly (readonly number[])[],
): number[] {
  const corners = loops.flat();
  if (corners.length === 3) return corners;

  const origin = pointAt(positions, corners[0]);
  let normal: Vec3 = [0, 0, 0];
  for (let i = 2; i < loops[0].length; i++) {
    const fan = areaNormal(
      origin,
      pointAt(positions, corners[i - 1]),
      pointAt(positions, corners[i]),
    );
    normal = add(normal, fan);
  }
  const sizes = normal.map(Math.abs);
  const axis = sizes.indexOf(Math.max(...sizes));
  const [u, v] =
    normal[axis] > 0 ? [(axis + 1) % 3, (axis + 2) % 3] : [(axis + 2) % 3, (axis + 1) % 3];
  const flat = corners.flatMap((corner) => [
    positions[3 * corner + u] - origin[u],
    positions[3 * corner + v] - origin[v],
  ]);
  let start = 0;
  const holeStarts = loops.slice(0, -1).map((loop) => (start += loop.length));
  return earcut(flat, holeStarts).map((index) => corners[index]);
}
