import type { MeshData } from './mesh-data';

/** A polygon as a loop of vertex indices, and the run of triangles that it covers. */
export interface Polygon {
  readonly loop: readonly number[];
  readonly firstTriangle: number;
  readonly triangleCount: number;
}

/**
 * The faces as they were read. A polygon whose outline is not one simple loop, as when it has a
 * hole, is given as its triangles.
 */
export function* polygonsOf({ triangles, continuesPolygon }: MeshData): Generator<Polygon> {
  const count = triangles.length / 3;
  for (let first = 0, end = 1; first < count; first = end++) {
    while (end < count && continuesPolygon?.[end]) end++;
    const loop = end - first > 1 ? outlineOf(triangles.subarray(3 * first, 3 * end)) : undefined;
    if (loop) {
      yield { loop, firstTriangle: first, triangleCount: end - first };
      continue;
    }
    for (let i = first; i < end; i++) {
      const corners = [triangles[3 * i], triangles[3 * i + 1], triangles[3 * i + 2]];
      yield { loop: corners, firstTriangle: i, triangleCount: 1 };
    }
  }
}

function outlineOf(corners: Uint32Array): number[] | undefined {
  const onward = new Map<number, Set<number>>();
  corners.forEach((from, i) => {
    const to = corners[i % 3 === 2 ? i - 2 : i + 1];
    // A diagonal is met once each way, and cancels.
    if (!onward.get(to)?.delete(from))
      onward.set(from, (onward.get(from) ?? new Set<number>()).add(to));
  });
  const loop: number[] = [];
  let vertex = corners[0];
  do {
    const [next, ...others] = onward.get(vertex) ?? [];
    if (!onward.delete(vertex) || others.length > 0) return undefined;
    loop.push(vertex);
    vertex = next;
  } while (vertex !== corners[0]);
  return loop.length === corners.length / 3 + 2 ? loop : undefined;
}
