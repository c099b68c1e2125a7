import { distance, type Vec3 } from './vector';

/** An axis-aligned box, borders included. */
export interface Bounds {
  readonly min: Vec3;
  readonly max: Vec3;
}

/** The box round flat x, y, z values. Without points, `min` lies above `max`. */
export function boundsOf(positions: ArrayLike<number>): Bounds {
  const min: [number, number, number] = [Infinity, Infinity, Infinity];
  const max: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  for (let start = 0; start < positions.length; start += 3) {
    for (let axis = 0; axis < 3; axis++) {
      const value = positions[start + axis];
      if (value < min[axis]) min[axis] = value;
      if (value > max[axis]) max[axis] = value;
    }
  }
  return { min, max };
}

export function isEmptyBounds({ min, max }: Bounds): boolean {
  return min[0] > max[0];
}

export function uniteBounds(boxes: readonly Bounds[]): Bounds {
  const filled = boxes.filter((box) => !isEmptyBounds(box));
  const corners = new Float64Array(6 * filled.length);
  filled.forEach(({ min, max }, index) => {
    for (let axis = 0; axis < 3; axis++) {
      corners[6 * index + axis] = min[axis];
      corners[6 * index + 3 + axis] = max[axis];
    }
  });
  return boundsOf(corners);
}

export function boundsMeet(a: Bounds, b: Bounds): boolean {
  return a.min.every((low, axis) => low <= b.max[axis] && b.min[axis] <= a.max[axis]);
}

export function growBounds({ min, max }: Bounds, margin: number): Bounds {
  return {
    min: [min[0] - margin, min[1] - margin, min[2] - margin],
    max: [max[0] + margin, max[1] + margin, max[2] + margin],
  };
}

export function diagonalOf(bounds: Bounds): number {
  return isEmptyBounds(bounds) ? 0 : distance(bounds.min, bounds.max);
}
