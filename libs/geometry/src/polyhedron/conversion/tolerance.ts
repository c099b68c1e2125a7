import { boundsOf, diagonalOf } from '../../numerics/bounds';
import type { Vec3 } from '../../numerics/vector';

/** Lengths within which a conversion may disregard the mesh. */
export interface Tolerance {
  /** The thickness that rounding alone can give to a flat face. */
  readonly rounding: number;
  /** The thickness up to which a polygon of the file is taken to be meant as flat. */
  readonly polygon: number;
}

/** Coordinates with fewer decimals than this are taken to be exact, not rounded. */
const COARSEST_STEP = 1e-3;
const FLOAT32_STEP = 1.2e-7;
/** Rounding moves a point by up to 0.87 steps either way along a normal, and tilts the fitted plane. */
const STEPS_THICK = 3;

/** Shares of the diagonal. */
const LEAST_ROUNDING = 2e-6;
const MOST_ROUNDING = 5e-4;
const POLYGON = 1e-3;

/** Reads from the coordinates how they were rounded: to decimals, significant digits or float32. */
export function toleranceOf(places: readonly Vec3[]): Tolerance {
  const coordinates = places.flat();
  const size = diagonalOf(boundsOf(coordinates));
  const largest = coordinates.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const digits = coordinates.reduce((most, value) => Math.max(most, significantDigits(value)), 1);
  const exponent = Number(largest.toExponential().split('e')[1]);
  const decimalStep = Math.min(Number(`1e${exponent + 1 - digits}`), COARSEST_STEP);
  const wasFloat32 = coordinates.every(
    (value) => Math.abs(Math.fround(value) - value) <= decimalStep,
  );
  const step = Math.max(decimalStep, wasFloat32 ? largest * FLOAT32_STEP : 0);
  return {
    rounding: Math.min(Math.max(STEPS_THICK * step, LEAST_ROUNDING * size), MOST_ROUNDING * size),
    polygon: POLYGON * size,
  };
}

function significantDigits(value: number): number {
  return value.toExponential().split('e')[0].replace(/\D/g, '').length;
}
