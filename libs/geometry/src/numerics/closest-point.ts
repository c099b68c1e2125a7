import { add, areaNormal, cross, distance, dot, scale, subtract, type Vec3 } from './vector';

export function distanceToSegment(point: Vec3, a: Vec3, b: Vec3): number {
  const along = subtract(b, a);
  const squaredLength = dot(along, along);
  const fraction = squaredLength > 0 ? dot(subtract(point, a), along) / squaredLength : 0;
  if (fraction <= 0) return distance(point, a);
  if (fraction >= 1) return distance(point, b);
  return distance(point, add(a, scale(along, fraction)));
}

export function distanceToTriangle(point: Vec3, a: Vec3, b: Vec3, c: Vec3): number {
  const normal = areaNormal(a, b, c);
  const squaredSize = dot(normal, normal);
  const isInside = (from: Vec3, to: Vec3): boolean =>
    dot(cross(subtract(to, from), subtract(point, from)), normal) >= 0;
  if (squaredSize > 0 && isInside(a, b) && isInside(b, c) && isInside(c, a)) {
    return Math.abs(dot(subtract(point, a), normal)) / Math.sqrt(squaredSize);
  }
  return Math.min(
    distanceToSegment(point, a, b),
    distanceToSegment(point, b, c),
    distanceToSegment(point, c, a),
  );
}
