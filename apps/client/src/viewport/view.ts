// The camera as plain numbers in model coordinates, with z up.
import {
  add,
  type Bounds,
  cross,
  diagonalOf,
  distance as distanceBetween,
  dot,
  normalize,
  scale,
  subtract,
  type Vec3,
} from '@cohedra/geometry';
import type { Camera } from '@cohedra/protocol';
import { centreOf } from '../drawing/drawing';

export interface Direction {
  /** In radians. At 0 the camera looks along +y. */
  readonly azimuth: number;
  readonly elevation: number;
}

export interface View extends Direction {
  readonly target: Vec3;
  readonly distance: number;
  readonly isOrthographic: boolean;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** In CSS pixels from the top left corner of the viewport. */
export interface Pixel {
  readonly x: number;
  readonly y: number;
}

export interface Ray {
  readonly origin: Vec3;
  readonly direction: Vec3;
}

export const FIELD_OF_VIEW_DEGREES = 28;
export const HALF_VIEW_SLOPE = Math.tan((FIELD_OF_VIEW_DEGREES * Math.PI) / 360);
const FIT_MARGIN = 1.25;
const QUARTER = Math.PI / 2;
/** Straight above its target, a position would not tell which way the camera is turned. */
const STEEPEST_SHARED = QUARTER - 1e-4;

export const STANDARD_VIEWS = {
  Isometric: { azimuth: Math.PI / 5, elevation: Math.PI / 6 },
  Front: { azimuth: 0, elevation: 0 },
  Right: { azimuth: QUARTER, elevation: 0 },
  Top: { azimuth: 0, elevation: QUARTER },
  Back: { azimuth: Math.PI, elevation: 0 },
  Left: { azimuth: -QUARTER, elevation: 0 },
  Bottom: { azimuth: 0, elevation: -QUARTER },
} satisfies Record<string, Direction>;

export const INITIAL_VIEW: View = {
  ...STANDARD_VIEWS.Isometric,
  target: [0, 0, 0],
  distance: 50,
  isOrthographic: false,
};

/** The camera's right, up and backward directions. */
export function axesOf({ azimuth, elevation }: Direction): [Vec3, Vec3, Vec3] {
  const right: Vec3 = [Math.cos(azimuth), Math.sin(azimuth), 0];
  const level = Math.cos(elevation);
  const back: Vec3 = [level * right[1], -level * right[0], Math.sin(elevation)];
  return [right, cross(back, right), back];
}

/** Maps between the model and the screen, in float64. */
export class Lens {
  readonly axes: [Vec3, Vec3, Vec3];
  readonly eye: Vec3;

  constructor(
    readonly view: View,
    readonly size: Size,
  ) {
    this.axes = axesOf(view);
    this.eye = add(view.target, scale(this.axes[2], view.distance));
  }

  depthOf(point: Vec3): number {
    return -dot(subtract(point, this.eye), this.axes[2]);
  }

  /** The length that one pixel covers at a point. */
  pixelSizeAt(point: Vec3): number {
    const depth = this.view.isOrthographic ? this.view.distance : this.depthOf(point);
    return (2 * depth * HALF_VIEW_SLOPE) / this.size.height;
  }

  /** Nothing for a point behind the camera. */
  project(point: Vec3): Pixel | undefined {
    const pixelSize = this.pixelSizeAt(point);
    if (pixelSize <= 0) return undefined;
    const offset = subtract(point, this.eye);
    return {
      x: this.size.width / 2 + dot(offset, this.axes[0]) / pixelSize,
      y: this.size.height / 2 - dot(offset, this.axes[1]) / pixelSize,
    };
  }

  /** The point under a pixel that is as deep as the target. */
  unproject({ x, y }: Pixel): Vec3 {
    const { target } = this.view;
    const pixelSize = this.pixelSizeAt(target);
    const across = scale(this.axes[0], (x - this.size.width / 2) * pixelSize);
    return add(add(target, across), scale(this.axes[1], (this.size.height / 2 - y) * pixelSize));
  }

  /** @param reach how far before the point an orthographic ray starts. */
  rayThrough(point: Vec3, reach: number): Ray {
    const back = this.axes[2];
    return this.view.isOrthographic
      ? { origin: add(point, scale(back, reach)), direction: scale(back, -1) }
      : { origin: this.eye, direction: normalize(subtract(point, this.eye)) };
  }
}

/** Looks at the box from the same direction, from as near as shows all of it. */
export function fitted(view: View, bounds: Bounds, { width, height }: Size): View {
  const centre = centreOf(bounds);
  const half = subtract(bounds.max, centre);
  const [right, up, back] = axesOf(view);
  let target = centre;
  let distance = diagonalOf(bounds) > 0 ? diagonalOf(bounds) / 10 : 1;
  for (const [axis, aspect] of [
    [right, width / height],
    [up, 1],
  ] as const) {
    // Each of the two sides of the view's pyramid across this axis is brought up to the box.
    const slope = (aspect * HALF_VIEW_SLOPE) / FIT_MARGIN;
    const [high, low] = [1, -1].map((sign) =>
      add(scale(axis, sign), scale(back, view.isOrthographic ? 0 : slope)).reduce(
        (reach, part, i) => reach + Math.abs(part) * half[i],
        0,
      ),
    );
    target = add(target, scale(axis, (high - low) / 2));
    distance = Math.max(distance, (high + low) / (2 * slope));
  }
  return { ...view, target, distance };
}

/** Turns the camera about a pivot, which stays where it is on the screen. */
export function orbited(view: View, pivot: Vec3, turn: Direction): View {
  const direction = {
    azimuth: view.azimuth + turn.azimuth,
    elevation: Math.min(Math.max(view.elevation + turn.elevation, -QUARTER), QUARTER),
  };
  const offset = subtract(view.target, pivot);
  const turned = axesOf(direction);
  const target = axesOf(view).reduce(
    (sum, axis, i) => add(sum, scale(turned[i], dot(offset, axis))),
    pivot,
  );
  return { ...view, ...direction, target };
}

/** Moves the camera so that the grabbed point follows the pointer by `shift`. */
export function panned(lens: Lens, grabbed: Vec3, shift: Pixel): View {
  const pixelSize = lens.pixelSizeAt(grabbed);
  const [right, up] = lens.axes;
  const step = add(scale(right, -shift.x * pixelSize), scale(up, shift.y * pixelSize));
  return { ...lens.view, target: add(lens.view.target, step) };
}

/** Scales the view about an anchor, which stays where it is on the screen. */
export function zoomed(view: View, anchor: Vec3, factor: number): View {
  const target = add(anchor, scale(subtract(view.target, anchor), factor));
  return { ...view, target, distance: view.distance * factor };
}

/** Part of the way from one view to another, turning the short way round. */
export function between(from: View, to: View, share: number): View {
  const turn = to.azimuth - from.azimuth;
  return {
    ...to,
    azimuth: from.azimuth + share * Math.atan2(Math.sin(turn), Math.cos(turn)),
    elevation: from.elevation + share * (to.elevation - from.elevation),
    distance: from.distance + share * (to.distance - from.distance),
    target: add(from.target, scale(subtract(to.target, from.target), share)),
  };
}

/** A view as colleagues and comments are given it. */
export function cameraOf(view: View): Camera {
  const elevation = Math.min(Math.max(view.elevation, -STEEPEST_SHARED), STEEPEST_SHARED);
  const [, , back] = axesOf({ ...view, elevation });
  return { position: [...add(view.target, scale(back, view.distance))], target: [...view.target] };
}

/** @param own gives the projection, and stands in for a camera that looks nowhere. */
export function viewFrom({ position, target }: Camera, own: View): View {
  const distance = distanceBetween(position, target);
  if (!(distance > 0 && Number.isFinite(distance))) return own;
  const [x, y, z] = subtract(position, target);
  const direction = { azimuth: Math.atan2(x, -y), elevation: Math.atan2(z, Math.hypot(x, y)) };
  return { ...own, ...direction, target, distance };
}
