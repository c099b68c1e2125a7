import type { MeshData } from '../../mesh/mesh-data';
import { cos, sin } from '../../numerics/trigonometry';
import type { Vec3 } from '../../numerics/vector';

export interface Cylinder {
  readonly radius: number;
  readonly height: number;
  readonly base: Vec3;
  readonly sides: number;
  readonly wallDivisions: number;
  readonly capDivisions: number;
}

/** A closed upright cylinder: circles of vertices from the base's centre round to the top's. */
export function cylinderData(cylinder: Cylinder): MeshData {
  const { base, height, sides } = cylinder;
  const circles = profileOf(cylinder);
  const directions = Array.from({ length: sides }, (_, side) => directionAt(side, sides));
  const positions: number[] = [];
  for (const [radius, level] of circles) {
    for (const [x, y] of directions) {
      positions.push(base[0] + radius * x, base[1] + radius * y, base[2] + level);
    }
  }
  positions.push(...base, base[0], base[1], base[2] + height);

  const triangles: number[] = [];
  const continuesPolygon: number[] = [];
  const at = (circle: number, side: number): number => circle * sides + (side % sides);
  for (let circle = 1; circle < circles.length; circle++) {
    for (let side = 0; side < sides; side++) {
      const [a, b] = [at(circle - 1, side), at(circle - 1, side + 1)];
      const [c, d] = [at(circle, side + 1), at(circle, side)];
      triangles.push(a, b, c, a, c, d);
      continuesPolygon.push(0, 1);
    }
  }
  const last = circles.length - 1;
  const baseCentre = circles.length * sides;
  for (let side = 0; side < sides; side++) {
    triangles.push(baseCentre, at(0, side + 1), at(0, side));
    triangles.push(baseCentre + 1, at(last, side), at(last, side + 1));
    continuesPolygon.push(0, 0);
  }
  return {
    positions: Float64Array.from(positions),
    triangles: Uint32Array.from(triangles),
    continuesPolygon: Uint8Array.from(continuesPolygon),
  };
}

/** The radius and level of each circle: out over the base, up the wall, in over the top. */
function profileOf({ radius, height, wallDivisions, capDivisions }: Cylinder): [number, number][] {
  const circles: [number, number][] = [];
  for (let i = 1; i < capDivisions; i++) circles.push([radius * (i / capDivisions), 0]);
  for (let i = 0; i <= wallDivisions; i++) circles.push([radius, height * (i / wallDivisions)]);
  for (let i = capDivisions - 1; i > 0; i--) circles.push([radius * (i / capDivisions), height]);
  return circles;
}

/** Exact at the quarter turns, so that the cylinder's bounds are round numbers. */
function directionAt(side: number, sides: number): [number, number] {
  const quarters = Math.floor((4 * side) / sides);
  const rest = ((Math.PI / 2) * (4 * side - quarters * sides)) / sides;
  let [x, y] = [cos(rest), sin(rest)];
  for (let i = 0; i < quarters; i++) [x, y] = [-y, x];
  return [x, y];
}
