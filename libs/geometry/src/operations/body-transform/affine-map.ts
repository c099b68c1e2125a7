import { clearDenominators, gcd, quotientToNumber, rationalOf } from '../../numerics/rational';
import { cos, RADIANS_PER_DEGREE, sin } from '../../numerics/trigonometry';
import type { Vec3 } from '../../numerics/vector';

/**
 * An exact map of space: the 4 × 4 whole numbers, row by row, that act on (x, y, z, w). The last
 * row is 0, 0, 0 and their common denominator, which is positive.
 */
export type AffineMap = readonly (readonly bigint[])[];

const FOUR = [0, 1, 2, 3];

export function translation(offset: Vec3): AffineMap {
  const { wholes, factor } = clearDenominators(offset.map(rationalOf));
  return mapOf((row, column) => (row === column ? factor : column === 3 ? wholes[row] : 0n));
}

export function scaling(factors: Vec3): AffineMap {
  const { wholes, factor } = clearDenominators(factors.map(rationalOf));
  return mapOf((row, column) => (row !== column ? 0n : row === 3 ? factor : wholes[row]));
}

/**
 * Counter-clockwise seen from the tip of the axis. Any rational tangent of the half angle gives a
 * rational sine and cosine whose squares sum to exactly 1, so only the angle is rounded, and a
 * multiple of 90° not at all.
 */
export function rotation(axis: number, degrees: number): AffineMap {
  const quarters = Math.round(degrees / 90);
  const half = ((degrees - 90 * quarters) * RADIANS_PER_DEGREE) / 2;
  const { numerator: p, denominator: q } = rationalOf(sin(half) / cos(half));
  let [cosine, sine] = [q * q - p * p, 2n * p * q];
  for (let i = 0; i < (quarters & 3); i++) [cosine, sine] = [-sine, cosine];
  return mapOf((row, column) => {
    if (row === axis || row === 3) return row === column ? q * q + p * p : 0n;
    if (column === axis || column === 3) return 0n;
    return row === column ? cosine : column === (row + 1) % 3 ? -sine : sine;
  });
}

/** The maps applied one after another. */
export function inSequence(maps: readonly AffineMap[]): AffineMap {
  const product = maps.reduce((earlier, later) =>
    mapOf((row, column) => FOUR.reduce((sum, k) => sum + later[row][k] * earlier[k][column], 0n)),
  );
  const divisor = product.flat().reduce(gcd);
  return mapOf((row, column) => product[row][column] / divisor);
}

export function applyTo(map: AffineMap, quadruple: readonly bigint[]): bigint[] {
  return map.map((row) => FOUR.reduce((sum, k) => sum + row[k] * quadruple[k], 0n));
}

/** What carries planes where `map` carries points, with the outside kept outside. */
export function mapOfPlanes(map: AffineMap): AffineMap {
  const sign = mirrors(map) ? -1n : 1n;
  return mapOf((row, column) => ((row + column) % 2 ? -sign : sign) * minor(map, row, column));
}

export function mirrors(map: AffineMap): boolean {
  return minor(map, 3, 3) < 0n;
}

/** The first three rows in floating point. */
export function approximateRows(map: AffineMap): number[][] {
  return map.slice(0, 3).map((row) => row.map((entry) => quotientToNumber(entry, map[3][3])));
}

function minor(map: AffineMap, row: number, column: number): bigint {
  const [p, q, r] = map.toSpliced(row, 1).map((entries) => entries.toSpliced(column, 1));
  return (
    p[0] * (q[1] * r[2] - q[2] * r[1]) -
    p[1] * (q[0] * r[2] - q[2] * r[0]) +
    p[2] * (q[0] * r[1] - q[1] * r[0])
  );
}

function mapOf(entry: (row: number, column: number) => bigint): AffineMap {
  return FOUR.map((row) => FOUR.map((column) => entry(row, column)));
}
