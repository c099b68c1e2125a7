import { areaNormal, dot, length, subtract, type Vec3 } from '../../numerics/vector';

export type Triangle = readonly [Vec3, Vec3, Vec3];

/** 4√3 × area over the sum of the squared sides: 1 if equilateral, 0 without area. */
export function triangleQuality([a, b, c]: Triangle): number {
  const [ab, bc, ca] = [subtract(b, a), subtract(c, b), subtract(a, c)];
  const squares = dot(ab, ab) + dot(bc, bc) + dot(ca, ca);
  return squares > 0 ? (2 * Math.sqrt(3) * length(areaNormal(a, b, c))) / squares : 0;
}

/** The quality of `after`, negative if it faces away from where `before` faced. */
export function signedQuality(before: Triangle, after: Triangle): number {
  return Math.sign(dot(areaNormal(...before), areaNormal(...after))) * triangleQuality(after);
}
