// Engines round Math.sin and its kin differently; these are plain arithmetic (R6).
import portableAtan2 from '@stdlib/math-base-special-atan2';
import portableCos from '@stdlib/math-base-special-cos';
import portableSin from '@stdlib/math-base-special-sin';
import { cross, dot, length, type Vec3 } from './vector';

export const sin: (radians: number) => number = portableSin;
export const cos: (radians: number) => number = portableCos;
export const atan2: (y: number, x: number) => number = portableAtan2;

export const RADIANS_PER_DEGREE = Math.PI / 180;

/** In radians, from 0 to π. Accurate near both ends, unlike an arc cosine. */
export function angleBetween(a: Vec3, b: Vec3): number {
  return atan2(length(cross(a, b)), dot(a, b));
}
