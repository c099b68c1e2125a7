import { trianglesIntersect } from '../../numerics/triangle-intersection';
import type { Filling } from './filling';
import { boxesMeet, nextCorner, NONE } from './flat-geometry';
import type { WorkingSurface } from './working-surface';

/**
 * The first face of a filling that meets another, or a face of the surface that is not at `centre`;
 * or NONE. Most pairs are parted by a plane with room to spare; the exact test decides the rest.
 */
export function firstCollision(surface: WorkingSurface, filling: Filling, centre: number): number {
  const { tree, corners } = surface;
  for (let face = 1; face < filling.count && !filling.isOneSheet; face++) {
    for (let other = 0; other < face; other++) {
      if (collides(filling, face, filling.corners, filling.faceBoxes, other)) return face;
    }
  }
  for (let i = tree.search(filling.box) - 1; i >= 0; i--) {
    const other = tree.found[i];
    const at = 3 * other;
    if (corners[at] === centre || corners[at + 1] === centre || corners[at + 2] === centre)
      continue;
    for (let face = 0; face < filling.count; face++) {
      if (collides(filling, face, corners, tree.faceBoxes, other)) return face;
    }
  }
  return NONE;
}

function collides(
  filling: Filling,
  face: number,
  corners: Uint32Array,
  boxes: Float64Array,
  other: number,
): boolean {
  if (!boxesMeet(filling.faceBoxes, face, boxes, other)) return false;
  const p = corners[3 * other];
  const q = corners[3 * other + 1];
  const r = corners[3 * other + 2];
  const own = filling.corners;
  const at = 3 * face;
  return (
    !isClearlyApart(filling, face, p, q, r) &&
    trianglesIntersect(filling.positions, own[at], own[at + 1], own[at + 2], p, q, r)
  );
}

/** Whether a plane parts a new face from the triangle pqr, but for the corners that they share. */
function isClearlyApart(filling: Filling, face: number, p: number, q: number, r: number): boolean {
  const { positions: xyz, corners, outwards, normals } = filling;
  const a = corners[3 * face];
  const b = corners[3 * face + 1];
  const c = corners[3 * face + 2];
  const ox = xyz[3 * a];
  const oy = xyz[3 * a + 1];
  const oz = xyz[3 * a + 2];
  const px = xyz[3 * p] - ox;
  const py = xyz[3 * p + 1] - oy;
  const pz = xyz[3 * p + 2] - oz;
  const qx = xyz[3 * q] - ox;
  const qy = xyz[3 * q + 1] - oy;
  const qz = xyz[3 * q + 2] - oz;
  const rx = xyz[3 * r] - ox;
  const ry = xyz[3 * r + 1] - oy;
  const rz = xyz[3 * r + 2] - oz;
  const reach =
    filling.spans[face] +
    Math.abs(px) +
    Math.abs(py) +
    Math.abs(pz) +
    Math.abs(qx) +
    Math.abs(qy) +
    Math.abs(qz) +
    Math.abs(rx) +
    Math.abs(ry) +
    Math.abs(rz);
  const margin = reach * filling.uncertainties[face];

  // The planes that stand on the sides of the new face.
  for (let side = 3 * face; side < 3 * face + 3; side++) {
    const from = corners[side];
    const to = corners[nextCorner(side)];
    const x = outwards[3 * side];
    const y = outwards[3 * side + 1];
    const z = outwards[3 * side + 2];
    const level =
      margin +
      x * (xyz[3 * from] - ox) +
      y * (xyz[3 * from + 1] - oy) +
      z * (xyz[3 * from + 2] - oz);
    if (
      (x * px + y * py + z * pz > level || p === from || p === to) &&
      (x * qx + y * qy + z * qz > level || q === from || q === to) &&
      (x * rx + y * ry + z * rz > level || r === from || r === to)
    ) {
      return true;
    }
  }

  // Its own plane.
  const nx = normals[3 * face];
  const ny = normals[3 * face + 1];
  const nz = normals[3 * face + 2];
  const hasP = p === a || p === b || p === c;
  const hasQ = q === a || q === b || q === c;
  const hasR = r === a || r === b || r === c;
  if (hasP && hasQ && hasR) return false;
  const hp = nx * px + ny * py + nz * pz;
  const hq = nx * qx + ny * qy + nz * qz;
  const hr = nx * rx + ny * ry + nz * rz;
  if ((hasP || hp > margin) && (hasQ || hq > margin) && (hasR || hr > margin)) return true;
  if ((hasP || hp < -margin) && (hasQ || hq < -margin) && (hasR || hr < -margin)) return true;

  return (
    liesBehind(filling, face, p, q, r, reach) ||
    liesBehind(filling, face, q, r, p, reach) ||
    liesBehind(filling, face, r, p, q, reach)
  );
}

/** Whether, seen along its normal, the new face is across the line pq from r. */
function liesBehind(
  filling: Filling,
  face: number,
  p: number,
  q: number,
  r: number,
  reach: number,
): boolean {
  const { positions: xyz, corners, normals } = filling;
  const ox = xyz[3 * p];
  const oy = xyz[3 * p + 1];
  const oz = xyz[3 * p + 2];
  const ux = xyz[3 * q] - ox;
  const uy = xyz[3 * q + 1] - oy;
  const uz = xyz[3 * q + 2] - oz;
  const x = uy * normals[3 * face + 2] - uz * normals[3 * face + 1];
  const y = uz * normals[3 * face] - ux * normals[3 * face + 2];
  const z = ux * normals[3 * face + 1] - uy * normals[3 * face];
  const margin = 1e-12 * reach * reach;
  const toR = x * (xyz[3 * r] - ox) + y * (xyz[3 * r + 1] - oy) + z * (xyz[3 * r + 2] - oz);
  if (Math.abs(toR) <= margin) return false;
  for (let corner = 3 * face; corner < 3 * face + 3; corner++) {
    const v = corners[corner];
    if (v === p || v === q) continue;
    const toV = x * (xyz[3 * v] - ox) + y * (xyz[3 * v + 1] - oy) + z * (xyz[3 * v + 2] - oz);
    if ((toR > 0 ? -toV : toV) <= margin) return false;
  }
  return true;
}
