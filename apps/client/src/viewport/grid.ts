import { diagonalOf, isEmptyBounds, uniteBounds, type Vec3 } from '@cohedra/geometry';
import {
  BufferGeometry,
  Color,
  Float32BufferAttribute,
  LineBasicMaterial,
  LineSegments,
} from 'three';
import { centreOf, type Drawing } from '../drawing/drawing';

export const AXIS_COLORS = ['#e5675f', '#6fbf73', '#5b9bf5'] as const;

/** A square grid under the model that fades towards its rim. */
export interface GridLayout {
  readonly centre: Vec3;
  /** 1, 2 or 5 times a power of ten. */
  readonly step: number;
}

/** Steps from the centre to the rim. */
export const GRID_REACH = 24;
const MAJOR_EVERY = 5;

export function gridUnder(drawings: readonly Drawing[]): GridLayout {
  const bounds = uniteBounds(drawings.map((drawing) => drawing.bounds));
  if (isEmptyBounds(bounds)) return { centre: [0, 0, 0], step: 1 };
  const wanted = (diagonalOf(bounds) || GRID_REACH) / GRID_REACH;
  const power = 10 ** Math.floor(Math.log10(wanted));
  const step = power * ([1, 2, 5].find((digit) => digit * power >= wanted) ?? 10);
  const [x, y] = centreOf(bounds).map((value) => Math.round(value / step) * step);
  return { centre: [x, y, bounds.min[2] - step / 100], step };
}

export class Grid {
  readonly object = new LineSegments(
    new BufferGeometry(),
    new LineBasicMaterial({ vertexColors: true, transparent: true, depthWrite: false }),
  );

  show({ centre, step }: GridLayout): void {
    const positions: number[] = [];
    const colors: number[] = [];
    for (const axis of [0, 1]) {
      for (let line = -GRID_REACH; line <= GRID_REACH; line++) {
        const number = Math.round(centre[1 - axis] / step) + line;
        const color = new Color(number === 0 ? AXIS_COLORS[axis] : '#aab4c4').toArray();
        const strength = number === 0 ? 0.6 : number % MAJOR_EVERY === 0 ? 0.2 : 0.09;
        for (let cell = -GRID_REACH; cell < GRID_REACH; cell++) {
          for (const along of [cell, cell + 1]) {
            positions.push(...(axis === 0 ? [along, line, 0] : [line, along, 0]));
            const fade = Math.max(0, 1 - (along * along + line * line) / GRID_REACH ** 2);
            colors.push(...color, strength * fade * fade);
          }
        }
      }
    }
    this.object.geometry.dispose();
    this.object.geometry = new BufferGeometry()
      .setAttribute('position', new Float32BufferAttribute(positions, 3))
      .setAttribute('color', new Float32BufferAttribute(colors, 4));
    this.object.position.fromArray(centre);
    this.object.scale.setScalar(step);
  }

  dispose(): void {
    this.object.geometry.dispose();
    this.object.material.dispose();
  }
}
