// Arithmetic on flat arrays for the inner loops, where a Vec3 for each step would cost more than
// the step. Corner 3f + i belongs to face f, and side 3f + i runs from that corner to the next.

export const NONE = -1;

export function nextCorner(corner: number): number {
  return corner % 3 === 2 ? corner - 2 : corner + 1;
}

export function previousCorner(corner: number): number {
  return corner % 3 === 0 ? corner + 2 : corner - 1;
}

export function faceOf(corner: number): number {
  return (corner / 3) | 0;
}

export function squaredDistance(xyz: Float64Array, a: number, b: number): number {
  const x = xyz[3 * b] - xyz[3 * a];
  const y = xyz[3 * b + 1] - xyz[3 * a + 1];
  const z = xyz[3 * b + 2] - xyz[3 * a + 2];
  return x * x + y * y + z * z;
}

/** From point `point` of `points` to the segment between two vertices of `xyz`. */
export function squaredDistanceToSegment(
  points: Float64Array,
  point: number,
  xyz: Float64Array,
  a: number,
  b: number,
): number {
  const ux = xyz[3 * b] - xyz[3 * a];
  const uy = xyz[3 * b + 1] - xyz[3 * a + 1];
  const uz = xyz[3 * b + 2] - xyz[3 * a + 2];
  const px = points[3 * point] - xyz[3 * a];
  const py = points[3 * point + 1] - xyz[3 * a + 1];
  const pz = points[3 * point + 2] - xyz[3 * a + 2];
  const along = px * ux + py * uy + pz * uz;
  const size = ux * ux + uy * uy + uz * uz;
  const t = along <= 0 ? 0 : along >= size ? 1 : along / size;
  const x = px - t * ux;
  const y = py - t * uy;
  const z = pz - t * uz;
  return x * x + y * y + z * z;
}

/**
 * From point `point` of `points` to a face. It is measured to a point of the face even when the
 * face has no area, so a sliver can only make it too large.
 */
export function squaredDistanceToFace(
  points: Float64Array,
  point: number,
  xyz: Float64Array,
  corners: Uint32Array,
  face: number,
): number {
  const a = corners[3 * face];
  const b = corners[3 * face + 1];
  const c = corners[3 * face + 2];
  const ux = xyz[3 * b] - xyz[3 * a];
  const uy = xyz[3 * b + 1] - xyz[3 * a + 1];
  const uz = xyz[3 * b + 2] - xyz[3 * a + 2];
  const vx = xyz[3 * c] - xyz[3 * a];
  const vy = xyz[3 * c + 1] - xyz[3 * a + 1];
  const vz = xyz[3 * c + 2] - xyz[3 * a + 2];
  const px = points[3 * point] - xyz[3 * a];
  const py = points[3 * point + 1] - xyz[3 * a + 1];
  const pz = points[3 * point + 2] - xyz[3 * a + 2];
  const nx = uy * vz - uz * vy;
  const ny = uz * vx - ux * vz;
  const nz = ux * vy - uy * vx;
  // The barycentric weights of the point's foot in the plane, each times `size`.
  const size = nx * nx + ny * ny + nz * nz;
  const atB = (py * vz - pz * vy) * nx + (pz * vx - px * vz) * ny + (px * vy - py * vx) * nz;
  const atC = (uy * pz - uz * py) * nx + (uz * px - ux * pz) * ny + (ux * py - uy * px) * nz;
  const atA = size - atB - atC;
  if (atA > 0 && atB > 0 && atC > 0) {
    const s = atB / size;
    const t = atC / size;
    const x = px - s * ux - t * vx;
    const y = py - s * uy - t * vy;
    const z = pz - s * uz - t * vz;
    return x * x + y * y + z * z;
  }
  let least = atA > 0 ? Infinity : squaredDistanceToSegment(points, point, xyz, b, c);
  if (atB <= 0) least = Math.min(least, squaredDistanceToSegment(points, point, xyz, c, a));
  if (atC <= 0) least = Math.min(least, squaredDistanceToSegment(points, point, xyz, a, b));
  return least;
}

/** Writes a vector scaled to length 1, or zeros if it has no length, and returns its length. */
export function writeUnit(
  target: Float64Array,
  at: number,
  x: number,
  y: number,
  z: number,
): number {
  const size = Math.sqrt(x * x + y * y + z * z);
  const scale = size > 0 ? 1 / size : 0;
  target[at] = x * scale;
  target[at + 1] = y * scale;
  target[at + 2] = z * scale;
  return size;
}

/** Writes the unit normal of the triangle abc, and returns twice its area. */
export function writeNormal(
  target: Float64Array,
  at: number,
  xyz: Float64Array,
  a: number,
  b: number,
  c: number,
): number {
  const ux = xyz[3 * b] - xyz[3 * a];
  const uy = xyz[3 * b + 1] - xyz[3 * a + 1];
  const uz = xyz[3 * b + 2] - xyz[3 * a + 2];
  const vx = xyz[3 * c] - xyz[3 * a];
  const vy = xyz[3 * c + 1] - xyz[3 * a + 1];
  const vz = xyz[3 * c + 2] - xyz[3 * a + 2];
  return writeUnit(target, at, uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx);
}

/** Writes the unit vector that leaves a face squarely across its side from a to b. */
export function writeOutward(
  target: Float64Array,
  at: number,
  xyz: Float64Array,
  a: number,
  b: number,
  normals: Float64Array,
  normalAt: number,
): void {
  const ux = xyz[3 * b] - xyz[3 * a];
  const uy = xyz[3 * b + 1] - xyz[3 * a + 1];
  const uz = xyz[3 * b + 2] - xyz[3 * a + 2];
  const nx = normals[normalAt];
  const ny = normals[normalAt + 1];
  const nz = normals[normalAt + 2];
  writeUnit(target, at, uy * nz - uz * ny, uz * nx - ux * nz, ux * ny - uy * nx);
}

/** The part along a stored direction of the step from vertex `from` to point `point`. */
export function offsetAlong(
  directions: Float64Array,
  at: number,
  xyz: Float64Array,
  from: number,
  points: Float64Array,
  point: number,
): number {
  return (
    directions[at] * (points[3 * point] - xyz[3 * from]) +
    directions[at + 1] * (points[3 * point + 1] - xyz[3 * from + 1]) +
    directions[at + 2] * (points[3 * point + 2] - xyz[3 * from + 2])
  );
}

export function dotAt(a: Float64Array, atA: number, b: Float64Array, atB: number): number {
  return a[atA] * b[atB] + a[atA + 1] * b[atB + 1] + a[atA + 2] * b[atB + 2];
}

/** Sets a box, stored as min x, y, z then max x, y, z, to hold nothing. */
export function clearBox(boxes: Float64Array, box: number): void {
  for (let i = 6 * box; i < 6 * box + 3; i++) {
    boxes[i] = Infinity;
    boxes[i + 3] = -Infinity;
  }
}

export function writeFaceBox(
  boxes: Float64Array,
  xyz: Float64Array,
  corners: Uint32Array,
  face: number,
): void {
  for (let axis = 0; axis < 3; axis++) {
    const a = xyz[3 * corners[3 * face] + axis];
    const b = xyz[3 * corners[3 * face + 1] + axis];
    const c = xyz[3 * corners[3 * face + 2] + axis];
    boxes[6 * face + axis] = a < b ? (a < c ? a : c) : b < c ? b : c;
    boxes[6 * face + 3 + axis] = a > b ? (a > c ? a : c) : b > c ? b : c;
  }
}

/** Grows a box to hold another, and returns whether it had to. */
export function growBox(
  boxes: Float64Array,
  box: number,
  others: Float64Array,
  other: number,
): boolean {
  let grew = false;
  for (let i = 6 * box, j = 6 * other; i < 6 * box + 3; i++, j++) {
    if (others[j] < boxes[i]) {
      boxes[i] = others[j];
      grew = true;
    }
    if (others[j + 3] > boxes[i + 3]) {
      boxes[i + 3] = others[j + 3];
      grew = true;
    }
  }
  return grew;
}

export function boxesMeet(
  boxes: Float64Array,
  box: number,
  others: Float64Array,
  other: number,
): boolean {
  const i = 6 * box;
  const j = 6 * other;
  const meet =
    +(boxes[i] <= others[j + 3]) &
    +(boxes[i + 3] >= others[j]) &
    +(boxes[i + 1] <= others[j + 4]) &
    +(boxes[i + 4] >= others[j + 1]) &
    +(boxes[i + 2] <= others[j + 5]) &
    +(boxes[i + 5] >= others[j + 2]);
  return meet === 1;
}
