import type { MeshData } from '../../mesh/mesh-data';
import type { Vec3 } from '../../numerics/vector';

/** A closed box whose every side is a grid of `divisions` by `divisions` quadrilaterals. */
export function boxData(corner: Vec3, size: Vec3, divisions: number): MeshData {
  const positions: number[] = [];
  const triangles: number[] = [];
  const vertexAtNode = new Map<number, number>();
  const vertexAt = (node: readonly number[]): number => {
    const key = node.reduce((sum, step) => sum * (divisions + 1) + step);
    let vertex = vertexAtNode.get(key);
    if (vertex === undefined) {
      vertexAtNode.set(key, (vertex = vertexAtNode.size));
      positions.push(...node.map((step, axis) => corner[axis] + size[axis] * (step / divisions)));
    }
    return vertex;
  };

  for (let axis = 0; axis < 3; axis++) {
    for (const level of [0, divisions]) {
      // The grid's two directions, in the order that makes their cross product point outward.
      const [u, v] = level > 0 ? [axis + 1, axis + 2] : [axis + 2, axis + 1];
      const onSide = (i: number, j: number): number => {
        const node = [level, level, level];
        node[u % 3] = i;
        node[v % 3] = j;
        return vertexAt(node);
      };
      for (let i = 0; i < divisions; i++) {
        for (let j = 0; j < divisions; j++) {
          const [a, b, c, d] = [
            onSide(i, j),
            onSide(i + 1, j),
            onSide(i + 1, j + 1),
            onSide(i, j + 1),
          ];
          triangles.push(a, b, c, a, c, d);
        }
      }
    }
  }
  return {
    positions: Float64Array.from(positions),
    triangles: Uint32Array.from(triangles),
    continuesPolygon: new Uint8Array(triangles.length / 3).map((_, triangle) => triangle % 2),
  };
}
