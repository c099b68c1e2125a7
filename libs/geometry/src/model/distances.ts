import { IdAllocator } from '../core/ids';
import { flattenMesh, type FlatSurface } from '../mesh/flat-mesh';
import { Mesh } from '../mesh/mesh';
import { meshFromData } from '../mesh/mesh-data';
import { BoxTree } from '../numerics/box-tree';
import { distanceToTriangle } from '../numerics/closest-point';
import { add, distance, pointAt, scale, type Vec3 } from '../numerics/vector';
import { type Shape, shapeToData } from './model';

/** Measures from any point to a shape: to its faces, or to its vertices if it has none. */
export function distanceMeter(shape: Shape): (point: Vec3) => number {
  const { positions, faces } = surfaceOf(shape);
  const width = faces.ids.length > 0 ? 3 : 1;
  const corners =
    width === 3 ? faces.corners : new Uint32Array(positions.length / 3).map((_, vertex) => vertex);
  const cornerOf = (item: number, corner: number): Vec3 =>
    pointAt(positions, corners[width * item + (corner % width)]);
  const tree = new BoxTree(corners.length / width, (item, box) => {
    const [a, b, c] = [cornerOf(item, 0), cornerOf(item, 1), cornerOf(item, 2)];
    for (let axis = 0; axis < 3; axis++) {
      box[axis] = Math.min(a[axis], b[axis], c[axis]);
      box[axis + 3] = Math.max(a[axis], b[axis], c[axis]);
    }
  });
  return (point) => {
    let least = Infinity;
    tree.searchNearest(point, least, (item) => {
      const gap =
        width === 3
          ? distanceToTriangle(point, cornerOf(item, 0), cornerOf(item, 1), cornerOf(item, 2))
          : distance(point, cornerOf(item, 0));
      return (least = Math.min(least, gap));
    });
    return least;
  };
}

/** The largest distance from a corner or centroid of either shape's faces to the other shape. */
export function largestDistance(a: Shape, b: Shape): number {
  return Math.max(largestDistanceFrom(a, b), largestDistanceFrom(b, a));
}

function largestDistanceFrom(shape: Shape, other: Shape): number {
  const measure = distanceMeter(other);
  const { positions, vertexIds, faces } = surfaceOf(shape);
  const isShared = sharedVertexTest(shape, other);
  const shared = Uint8Array.from(vertexIds, (id) => Number(isShared(id)));
  let largest = 0;
  shared.forEach((same, vertex) => {
    if (!same && faces.ids.length === 0)
      largest = Math.max(largest, measure(pointAt(positions, vertex)));
  });
  const isMeasured = new Uint8Array(vertexIds.length);
  faces.ids.forEach((id, face) => {
    const corners = [...faces.corners.subarray(3 * face, 3 * face + 3)];
    if (other instanceof Mesh && corners.every((corner) => shared[corner]) && other.faces.has(id))
      return;
    const points = corners.map((corner) => pointAt(positions, corner));
    largest = Math.max(largest, measure(scale(points.reduce(add), 1 / 3)));
    corners.forEach((corner, place) => {
      if (!isMeasured[corner]) largest = Math.max(largest, measure(points[place]));
      isMeasured[corner] = 1;
    });
  });
  return largest;
}

/** What two versions of a mesh have in common is at distance zero, and is not measured. */
function sharedVertexTest(shape: Shape, other: Shape): (id: number) => boolean {
  if (!(shape instanceof Mesh && other instanceof Mesh)) return () => false;
  return (id) => other.vertices.has(id) && distance(shape.position(id), other.position(id)) === 0;
}

function surfaceOf(shape: Shape): FlatSurface {
  return flattenMesh(
    shape instanceof Mesh ? shape : meshFromData(shapeToData(shape), new IdAllocator()),
  );
}
