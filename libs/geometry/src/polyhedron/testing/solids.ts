import type { Boundary } from '../boundary';
import { exactVolume } from '../volume';

export const RECTANGLE = [
  [0, 0],
  [10, 0],
  [10, 6],
  [0, 6],
];
export const ELL = [
  [0, 0],
  [10, 0],
  [10, 4],
  [4, 4],
  [4, 10],
  [0, 10],
];
export const TEE = [
  [0, 0],
  [12, 0],
  [12, 4],
  [8, 4],
  [8, 10],
  [4, 10],
  [4, 4],
  [0, 4],
];
export const YOU = [
  [0, 0],
  [12, 0],
  [12, 10],
  [8, 10],
  [8, 4],
  [4, 4],
  [4, 10],
  [0, 10],
];
export const CROSS = [
  [3, -1],
  [3, 1],
  [1, 1],
  [1, 3],
  [-1, 3],
  [-1, 1],
  [-3, 1],
  [-3, -1],
  [-1, -1],
  [-1, -3],
  [1, -3],
  [1, -1],
];

/** Vertices, edges and faces, and the exact volume: "10/15/7 400". */
export function measuresOf(boundary: Boundary) {
  const edges = boundary.faces.flatMap(({ loops }) => loops.flat()).length / 2;
  const { numerator, denominator } = exactVolume(boundary);
  const volume = denominator === 1n ? `${numerator}` : `${numerator}/${denominator}`;
  return `${boundary.points.length}/${edges}/${boundary.faces.length} ${volume}`;
}

/** Numbers in [0, 1) that depend only on the seed. */
export function randomFrom(seed: number) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
  };
}

/** A skyline over a skyline: whole numbers, so that many roof events coincide. */
export function blockyOutline(random: () => number, columns: number) {
  const height = () => 1 + Math.floor(random() * 4);
  const [lower, upper] = [[] as number[][], [] as number[][]];
  for (let column = 0, x = 0; column < columns; column++) {
    const [next, low, high] = [x + height(), 1 - height(), height()];
    lower.push([x, low], [next, low]);
    upper.push([x, high], [next, high]);
    x = next;
  }
  return [...lower, ...upper.reverse()];
}

export function starOutline(random: () => number, corners: number, decimals = 3) {
  return Array.from({ length: corners }, (_, i) => {
    const [angle, radius] = [(2 * Math.PI * (i + 0.8 * random())) / corners, 4 + 6 * random()];
    return [Math.cos(angle), Math.sin(angle)].map((x) => Number((radius * x).toFixed(decimals)));
  });
}

export function turned([x, y]: readonly number[], angle: number) {
  return [x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle)];
}
