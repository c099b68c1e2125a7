// The four height functions of Brédif 2010, section 3.2.
import { Refusal } from '../../core/refusal';
import { rationalOf } from '../../numerics/rational';
import { type ExactPoint, makePoint, type Plane, planeThrough } from '../plane';
import type { Superstructure, SuperstructureKind } from '../polyhedron';
import {
  clipConvex,
  levelPlane,
  liftOnto,
  type Loop,
  midpointOf,
  opposite,
  sumOfHeights,
} from './flat';

export const KIND_NAMES: Readonly<Record<SuperstructureKind, string>> = {
  chimney: 'chimney',
  terrace: 'terrace',
  glassRoof: 'glass roof',
  dormer: 'dormer',
};

const HEIGHTS_WANTED: Readonly<Record<SuperstructureKind, string>> = {
  chimney: 'one height: the z of its top',
  terrace: 'one height: the z of its floor',
  glassRoof: 'one height: how far it stands above the roof',
  dormer: 'two heights: that of its gable, then that of its whole front',
};

/** A convex piece of a support, over which the height function is linear on each roof face. */
export interface Part {
  /** Counter-clockwise in plan. */
  readonly support: Loop;
  readonly role: string;
  topOver(roof: Plane): Plane;
}

/** Below this share of its coordinates, the corners of an object would merge in a file. */
const SMALLEST_SHARE = 1e-10;

/** Refuses numbers that give no shape at all, in any unit. */
export function requireShape(object: Superstructure): void {
  const { kind, center, direction, width, depth, heights } = object;
  const extent = Math.max(Math.abs(center[0]), Math.abs(center[1]), width, depth);
  const smallest = SMALLEST_SHARE * extent;
  if (!(Math.min(width, depth) > smallest)) {
    const message = `A ${width} × ${depth} ${KIND_NAMES[kind]} is too small for the precision of its coordinates.`;
    throw new Refusal('size-out-of-range', message);
  }
  if (direction[0] === 0 && direction[1] === 0) {
    throw new Refusal('invalid-parameters', 'The direction cannot be (0, 0).');
  }
  const refuse = (need: string): never => {
    throw new Refusal(
      'invalid-heights',
      `A ${KIND_NAMES[kind]} needs ${need}; it was given ${heights.join(' and ')}.`,
    );
  };
  if (heights.length !== (kind === 'dormer' ? 2 : 1)) refuse(HEIGHTS_WANTED[kind]);
  if (kind === 'glassRoof' && heights[0] <= smallest) refuse('a height above 0');
  if (
    kind === 'dormer' &&
    !(heights[0] >= 0 && heights[0] <= heights[1] && heights[1] > smallest)
  ) {
    refuse('a gable height from 0 up to its front height, and a front height above 0');
  }
}

export function partsOf({ kind, heights }: Superstructure, corners: Loop): Part[] {
  if (kind === 'dormer') return dormerParts(corners, heights[0], heights[1]);
  const level = levelPlane(heights[0]);
  if (kind === 'glassRoof') return [raised(corners, 'top', level)];
  return [{ support: corners, role: kind === 'chimney' ? 'top' : 'floor', topOver: () => level }];
}

function dormerParts(corners: Loop, gable: number, front: number): Part[] {
  const [frontLeft, frontRight, backRight, backLeft] = corners;
  const [middle, tip] = [midpointOf(frontLeft, frontRight), midpointOf(backLeft, backRight)];
  const peak = liftOnto(levelPlane(front), middle);
  if (gable === 0) return [raised(corners, 'roof', upwardPlane(peak, backRight, backLeft))];

  const half = (quad: Loop, role: string, corner: ExactPoint): Part => {
    const rise = upwardPlane(peak, tip, lowered(liftOnto(levelPlane(front), corner), gable));
    return raised(clipConvex(quad, rise), role, rise);
  };
  return [
    half([frontLeft, middle, tip, backLeft], 'left roof', frontLeft),
    half([middle, frontRight, backRight, tip], 'right roof', frontRight),
  ];
}

function raised(support: Loop, role: string, rise: Plane): Part {
  return { support, role, topOver: (roof) => sumOfHeights(roof, rise) };
}

function lowered([x, y, z, w]: ExactPoint, drop: number): ExactPoint {
  const { numerator, denominator: by } = rationalOf(drop);
  return makePoint(x * by, y * by, z * by - numerator * w, w * by);
}

function upwardPlane(a: ExactPoint, b: ExactPoint, c: ExactPoint): Plane {
  const plane = planeThrough(a, b, c);
  if (!plane) throw new RangeError('The corners of a dormer are in line');
  return plane[2] > 0n ? plane : opposite(plane);
}
