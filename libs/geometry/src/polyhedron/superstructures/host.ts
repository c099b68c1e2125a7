import type { ElementId } from '../../core/ids';
import { type Bounds, boundsOf } from '../../numerics/bounds';
import { distanceToSegment } from '../../numerics/closest-point';
import type { Vec3 } from '../../numerics/vector';
import { approximatePoint, type Plane, unitNormalOf } from '../plane';
import type { Polyhedron } from '../polyhedron';
import { baseSolidOf, type Solid } from '../solid';
import { sidesOf } from '../boundary';
import type { Loop } from './flat';

export type Vec2 = readonly [number, number];

/** A base face that covers some area in plan. */
export interface HostFace {
  readonly id: ElementId;
  readonly plane: Plane;
  readonly loops: readonly Loop[];
  /** The loops in floats. */
  readonly corners: readonly (readonly Vec3[])[];
  readonly bounds: Bounds;
  readonly facesUp: boolean;
  /** Its rise per unit of x and of y. */
  readonly gradient: Vec2;
}

/** A base solid as superstructures see it. The roof is its highest face over each point. */
export interface Host {
  readonly solid: Solid;
  readonly faces: readonly HostFace[];
}

export function hostOf(polyhedron: Polyhedron): Host {
  const solid = baseSolidOf(polyhedron);
  const positions = solid.points.map(approximatePoint);
  const faces = solid.faces
    .filter(({ plane }) => plane[2] !== 0n)
    .map(({ source, plane, loops }): HostFace => {
      const corners = loops.map((loop) => loop.map((index) => positions[index]));
      const [a, b, c] = unitNormalOf(plane);
      return {
        id: source.id,
        plane,
        loops: loops.map((loop) => loop.map((index) => solid.points[index])),
        corners,
        bounds: boundsOf(corners[0].flat()),
        facesUp: plane[2] > 0n,
        gradient: [-a / c, -b / c],
      };
    });
  return { solid, faces };
}

export function meetInPlan(a: Bounds, b: Bounds): boolean {
  return [0, 1].every((axis) => a.min[axis] <= b.max[axis] && b.min[axis] <= a.max[axis]);
}

/** The upward faces whose boxes meet this one in plan. */
export function roofFacesNear(host: Host, bounds: Bounds): HostFace[] {
  return host.faces.filter((face) => face.facesUp && meetInPlan(face.bounds, bounds));
}

/** The height of the face's plane, in floats. */
export function heightAt({ corners, gradient }: HostFace, [x, y]: Vec2 | Vec3): number {
  const [x0, y0, z0] = corners[0][0];
  return z0 + gradient[0] * (x - x0) + gradient[1] * (y - y0);
}

/** In floats, so a point on the border may fall to either side. */
export function coversInPlan({ corners }: HostFace, [x, y]: Vec2): boolean {
  const crossings = corners
    .flatMap(sidesOf)
    .filter(([a, b]) => a[1] > y !== b[1] > y)
    .filter(([a, b]) => x - a[0] < ((y - a[1]) / (b[1] - a[1])) * (b[0] - a[0]));
  return crossings.length % 2 === 1;
}

export function planLength([x, y]: Vec2): number {
  return Math.sqrt(x * x + y * y);
}

export function planAreaOf({ corners }: HostFace): number {
  const [x, y] = corners[0][0];
  const doubled = corners
    .flatMap(sidesOf)
    .reduce((sum, [a, b]) => sum + (a[0] - x) * (b[1] - y) - (a[1] - y) * (b[0] - x), 0);
  return Math.abs(doubled) / 2;
}

/** How far a point is from the face's nearest edge, in plan. */
export function distanceToBorder({ corners }: HostFace, [x, y]: Vec2): number {
  return corners
    .flatMap(sidesOf)
    .map(([a, b]) => distanceToSegment([x, y, 0], [a[0], a[1], 0], [b[0], b[1], 0]))
    .reduce((a, b) => Math.min(a, b));
}
