import { dot, normalize, scale, subtract, add, type Vec3 } from '../../numerics/vector';
import { exactDot, type ExactVector } from '../exact-vector';
import { exactPointOf, makePlane, type Plane } from '../plane';

/** The space between two parallel planes that holds some points. */
export interface Slab {
  /** Of unit length. */
  readonly normal: Vec3;
  /** A point half-way between the planes. */
  readonly middle: Vec3;
  readonly thickness: number;
}

/** A fitted normal has whole components up to this, and its plane is placed to this share of the tolerance. */
const NORMAL_SCALE = 0x4000_0000;
const PLACES_PER_TOLERANCE = 1024;

/** A level or upright plane is taken if it fits this nearly as well as the best. */
const SNAP_ALLOWANCE = 1.5;
const LEAST_SNAP_COSINE = 0.999;

export function slabOf(places: readonly Vec3[], direction: Vec3): Slab {
  const normal = normalize(direction);
  let [low, high] = [0, 0];
  for (const place of places) {
    const height = dot(normal, subtract(place, places[0]));
    [low, high] = [Math.min(low, height), Math.max(high, height)];
  }
  return { normal, middle: add(places[0], scale(normal, (low + high) / 2)), thickness: high - low };
}

export function isWithin(
  places: readonly Vec3[],
  { normal, middle }: Slab,
  reach: number,
): boolean {
  return places.every((place) => Math.abs(dot(normal, subtract(place, middle))) <= reach);
}

/** The slab along an axis, or else the upright one, if the points allow; otherwise that of `direction`. */
export function simplestSlabOf(places: readonly Vec3[], direction: Vec3, tolerance: number): Slab {
  const plain = slabOf(places, direction);
  const [x, y, z] = plain.normal;
  const simpler: Vec3[] = [
    [x, 0, 0],
    [0, y, 0],
    [0, 0, z],
    [x, y, 0],
  ];
  const limit = Math.max(tolerance, SNAP_ALLOWANCE * plain.thickness);
  return (
    simpler
      .filter((normal) => dot(normalize(normal), plain.normal) > LEAST_SNAP_COSINE)
      .map((normal) => slabOf(places, normal))
      .find(({ thickness }) => thickness <= limit) ?? plain
  );
}

/** The middle plane in whole numbers of bounded size. */
export function roundedPlaneOf({ normal, middle }: Slab, tolerance: number): Plane {
  const [a, b, c] = normal.map((component) => BigInt(Math.round(component * NORMAL_SCALE)));
  const whole: ExactVector = [a, b, c];
  const fineness = BigInt(Math.ceil(PLACES_PER_TOLERANCE / (tolerance * NORMAL_SCALE)));
  const point = exactPointOf(middle);
  const level = (exactDot(whole, point) * fineness) / point[3];
  return makePlane(a * fineness, b * fineness, c * fineness, -level);
}
