import type { MeshData } from './mesh-data';

/** Comparing boxes is quadratic, so only this many of the largest shells can hold cavities. */
const MOST_CONTAINERS = 200;

interface Shell {
  /** Six times the signed volume. */
  volume: number;
  /** The sum of the sizes of its terms, against which rounding is judged. */
  scale: number;
  /** Min x, y, z then max x, y, z. */
  readonly box: number[];
}

/**
 * The closed, consistently wound components that enclose a negative volume. One whose box lies
 * within that of an outward component is taken for the wall of a cavity, which rightly faces in.
 * @param shellOf a vertex of the same component, the same for all, or nothing if that is not closed.
 */
export function countInwardShells(
  data: MeshData,
  shellOf: (vertex: number) => number | undefined,
): number {
  const shells = measureShells(data, shellOf).filter(
    ({ volume, scale }) => Math.abs(volume) > 1e-12 * scale,
  );
  const containers = shells
    .filter(({ volume }) => volume > 0)
    .sort((a, b) => b.volume - a.volume)
    .slice(0, MOST_CONTAINERS);
  const isWithin = (inner: Shell, outer: Shell): boolean =>
    -inner.volume < outer.volume &&
    inner.box.every((value, i) => (i < 3 ? value > outer.box[i] : value < outer.box[i]));
  return shells.filter(
    (shell) => shell.volume < 0 && !containers.some((outer) => isWithin(shell, outer)),
  ).length;
}

function measureShells(
  { positions, triangles }: MeshData,
  shellOf: (vertex: number) => number | undefined,
): Shell[] {
  const shells = new Map<number, Shell>();
  const offsets = new Float64Array(9);
  for (let first = 0; first < triangles.length; first += 3) {
    const apex = shellOf(triangles[first]);
    if (apex === undefined) continue;
    let shell = shells.get(apex);
    if (!shell) {
      const box = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
      shells.set(apex, (shell = { volume: 0, scale: 0, box }));
    }
    for (let corner = 0; corner < 3; corner++) {
      for (let axis = 0; axis < 3; axis++) {
        const value = positions[3 * triangles[first + corner] + axis];
        offsets[3 * corner + axis] = value - positions[3 * apex + axis];
        if (value < shell.box[axis]) shell.box[axis] = value;
        if (value > shell.box[axis + 3]) shell.box[axis + 3] = value;
      }
    }
    for (let x = 0; x < 3; x++) {
      const y = (x + 1) % 3;
      const z = (x + 2) % 3;
      const plus = offsets[x] * offsets[3 + y] * offsets[6 + z];
      const minus = offsets[x] * offsets[3 + z] * offsets[6 + y];
      shell.volume += plus - minus;
      shell.scale += Math.abs(plus) + Math.abs(minus);
    }
  }
  return [...shells.values()];
}
