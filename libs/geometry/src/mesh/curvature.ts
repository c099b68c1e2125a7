import { angleBetween, atan2 } from '../numerics/trigonometry';
import { cross, dot, length, normalize, subtract, type Vec3 } from '../numerics/vector';

/** Measures of shape without a unit of length: they are the same at every scale. */
export interface Curvature {
  /** H: positive where the surface is convex. */
  readonly mean: number;
  /** K: positive at a peak or pit, negative at a saddle, zero where the surface unrolls flat. */
  readonly gaussian: number;
  /** E = 4H² − 2K, which stands for the sum of the squared principal curvatures. */
  readonly absolute: number;
}

/**
 * The curvature at a vertex, each of whose faces counts as a sector of the unit circle (Fine,
 * Remondini and Léon 2000). K is the angle defect over a third of the angle sum. The paper's own
 * denominator depends on how the faces are divided; this one does not.
 *
 * @param ring the neighbours of a vertex with one closed fan, counter-clockwise from outside.
 */
export function curvatureAt(centre: Vec3, ring: readonly Vec3[]): Curvature {
  const spokes = ring.map((point) => subtract(point, centre));
  let angleSum = 0;
  let foldSum = 0;
  spokes.forEach((spoke, i) => {
    const next = spokes[(i + 1) % spokes.length];
    const normalBefore = cross(spokes[(i + spokes.length - 1) % spokes.length], spoke);
    const normalAfter = cross(spoke, next);
    angleSum += angleBetween(spoke, next);
    if (length(normalBefore) === 0 || length(normalAfter) === 0) return;
    const sine = dot(cross(normalAfter, normalBefore), normalize(spoke));
    foldSum += atan2(sine, dot(normalBefore, normalAfter));
  });
  if (angleSum === 0) return { mean: 0, gaussian: 0, absolute: 0 };
  const mean = (1.5 * foldSum) / angleSum;
  const gaussian = (2 * Math.PI - angleSum) / (angleSum / 3);
  return { mean, gaussian, absolute: 4 * mean * mean - 2 * gaussian };
}
