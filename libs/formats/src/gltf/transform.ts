/** An affine map as glTF writes it: 4 by 4, column after column. */
export type Matrix = readonly number[];

export const IDENTITY: Matrix = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

interface Pose {
  readonly translation?: readonly number[];
  /** A quaternion: x, y, z, w. */
  readonly rotation?: readonly number[];
  readonly scale?: readonly number[];
}

export function matrixOf({
  translation = [0, 0, 0],
  rotation: [x, y, z, w] = [0, 0, 0, 1],
  scale = [1, 1, 1],
}: Pose): Matrix {
  // Dividing by the squared length keeps a rounded quaternion from scaling the model.
  const s = 2 / (x * x + y * y + z * z + w * w || 1);
  const columns = [
    [1 - s * (y * y + z * z), s * (x * y + z * w), s * (x * z - y * w), 0],
    [s * (x * y - z * w), 1 - s * (x * x + z * z), s * (y * z + x * w), 0],
    [s * (x * z + y * w), s * (y * z - x * w), 1 - s * (x * x + y * y), 0],
  ];
  return [...columns.flatMap((column, i) => column.map((v) => v * scale[i])), ...translation, 1];
}

/** `inner` first, then `outer`. */
export function compose(outer: Matrix, inner: Matrix): Matrix {
  return inner.map((_, i) => {
    const [row, column] = [i % 4, i - (i % 4)];
    let sum = 0;
    for (let k = 0; k < 4; k++) sum += outer[4 * k + row] * inner[column + k];
    return sum;
  });
}

export function isMirror(m: Matrix): boolean {
  const determinant =
    m[0] * (m[5] * m[10] - m[6] * m[9]) -
    m[4] * (m[1] * m[10] - m[2] * m[9]) +
    m[8] * (m[1] * m[6] - m[2] * m[5]);
  return determinant < 0;
}
