import { faceOf, NONE, writeNormal, writeUnit } from './flat-geometry';
import type { Star } from './star';
import type { WorkingSurface } from './working-surface';
import type { Zones } from './zones';

/** Sets of samples are the bits of one integer. */
const MOST_SAMPLES = 30;

/**
 * One sector of a star in coordinates of its own: the centre is the origin, and z is the sector's
 * mean normal. Some of its zones come along as samples of the original surface.
 */
export class RingView {
  count = 0;
  isOpen = false;
  readonly vertices: Int32Array;
  /** x, y, z for each of `vertices`. */
  readonly points: Float64Array;
  sampleCount = 0;
  readonly samples = new Float64Array(3 * MOST_SAMPLES);
  /** The x, y and z directions. */
  private readonly axes = new Float64Array(9);

  constructor(
    private readonly surface: WorkingSurface,
    private readonly star: Star,
    private readonly zones: Zones,
  ) {
    this.vertices = new Int32Array(star.corners.length + 1);
    this.points = new Float64Array(3 * this.vertices.length);
  }

  /**
   * @param direction 0 looks along the mean normal by area, and 1 along the plain mean. A ring that
   *   crosses itself from both may not from a later one, each of which leans towards one face.
   * @returns false if there is no such direction.
   */
  look(sector: number, direction: number): boolean {
    this.count = this.star.writeRing(sector, this.vertices);
    this.isOpen = this.star.isOnLine;
    if (!this.placeAxes(direction)) return false;
    for (let i = 0; i < this.count; i++) this.project(this.vertices[i], this.points, i);
    this.takeSamples(sector);
    return true;
  }

  /**
   * How far any triangulation of the ring that faces along z can be from the sector. The two have
   * one outline, so each new point has an old one straight above or below it. That fails only in a
   * notch that the new line edge closes, which is as deep as the centre is far from that edge.
   */
  gapBound(): number {
    const { points, count } = this;
    let low = 0;
    let high = 0;
    for (let i = 0; i < count; i++) {
      low = Math.min(low, points[3 * i + 2]);
      high = Math.max(high, points[3 * i + 2]);
    }
    if (!this.isOpen) return high - low;
    const last = 3 * (count - 1);
    const notch = points[last] * points[1] - points[last + 1] * points[0];
    const x = points[last] - points[0];
    const y = points[last + 1] - points[1];
    return high - low + (notch > 0 ? notch / Math.sqrt(x * x + y * y) : 0);
  }

  /** How far a diagonal passes over or under the spokes that it crosses. */
  gapToSpokes(from: number, to: number): number {
    const { points, count } = this;
    const ax = points[3 * from];
    const ay = points[3 * from + 1];
    const bx = points[3 * to];
    const by = points[3 * to + 1];
    const turn = ax * by - ay * bx;
    let largest = 0;
    for (let spoke = 0; spoke < count; spoke++) {
      const afterA = ax * points[3 * spoke + 1] - ay * points[3 * spoke];
      const beforeB = points[3 * spoke] * by - points[3 * spoke + 1] * bx;
      if (afterA * beforeB <= 0 || afterA * turn < 0) continue;
      const heights =
        beforeB * points[3 * from + 2] + afterA * points[3 * to + 2] - turn * points[3 * spoke + 2];
      largest = Math.max(largest, Math.abs(heights / (afterA + beforeB)));
    }
    return largest;
  }

  /** Twice the signed area of three ring vertices, seen along z. */
  turn(a: number, b: number, c: number): number {
    const { points } = this;
    return (
      (points[3 * b] - points[3 * a]) * (points[3 * c + 1] - points[3 * a + 1]) -
      (points[3 * b + 1] - points[3 * a + 1]) * (points[3 * c] - points[3 * a])
    );
  }

  /**
   * Whether the sector is closed and, seen along z, its faces cover the ring's inside just once.
   * Then so does any triangulation that faces along z.
   */
  isSimpleFan(): boolean {
    const { points, count } = this;
    let windings = 0;
    for (let i = 0, before = count - 1; i < count; before = i++) {
      if (this.sweep(before, i) <= 0) return false;
      if (points[3 * before + 1] < 0 && points[3 * i + 1] >= 0) windings++;
    }
    return windings === 1 && !this.isOpen;
  }

  /**
   * Bounds the distance of a new face from the original surface, in a simple fan. Its height over
   * the old faces is piecewise linear, so it peaks at the centre or where a side crosses a spoke.
   */
  deviationOfFace(a: number, b: number, c: number): number {
    const { points, count } = this;
    const oppositeA = this.sweep(b, c);
    const oppositeB = this.sweep(c, a);
    const oppositeC = this.sweep(a, b);
    let gap = Math.max(this.gapOfSide(a, b), this.gapOfSide(b, c), this.gapOfSide(c, a));
    // The old faces under it run from spoke `first` to spoke `last`.
    let first = a;
    let last = a;
    if (oppositeA < 0) {
      first = c;
      last = b;
    } else if (oppositeB < 0) last = c;
    else if (oppositeC < 0) first = b;
    else {
      const heights =
        oppositeA * points[3 * a + 2] +
        oppositeB * points[3 * b + 2] +
        oppositeC * points[3 * c + 2];
      gap = Math.max(gap, Math.abs(heights) / (oppositeA + oppositeB + oppositeC));
    }
    let before = 0;
    let spoke = first;
    do {
      before = Math.max(before, this.surface.deviations[faceOf(this.star.corners[spoke])]);
      if (++spoke === count) spoke = 0;
    } while (spoke !== last);
    return before + gap;
  }

  private gapOfSide(from: number, to: number): number {
    return to === from + 1 || to === from + 1 - this.count ? 0 : this.gapToSpokes(from, to);
  }

  /** Twice the signed area of the centre and two ring vertices, seen along z. */
  private sweep(from: number, to: number): number {
    const { points } = this;
    return points[3 * from] * points[3 * to + 1] - points[3 * from + 1] * points[3 * to];
  }

  /** The length of one spoke, as a measure of size. */
  radius(): number {
    const [x, y, z] = this.points;
    return Math.sqrt(x * x + y * y + z * z);
  }

  private placeAxes(direction: number): boolean {
    const { axes, vertices, count } = this;
    const { positions } = this.surface;
    const { centre } = this.star;
    if (direction - 2 >= count) return false;
    let x = 0;
    let y = 0;
    let z = 0;
    for (
      let i = this.isOpen ? 1 : 0, before = this.isOpen ? 0 : count - 1;
      i < count;
      before = i++
    ) {
      const size = writeNormal(axes, 0, positions, centre, vertices[before], vertices[i]);
      const weight = direction === 0 ? size : before === direction - 2 ? count : 1;
      x += weight * axes[0];
      y += weight * axes[1];
      z += weight * axes[2];
    }
    if (writeUnit(axes, 6, x, y, z) === 0) return false;
    if (Math.abs(x) > Math.abs(z)) writeUnit(axes, 0, -y, x, 0);
    else writeUnit(axes, 0, 0, -z, y);
    axes[3] = axes[7] * axes[2] - axes[8] * axes[1];
    axes[4] = axes[8] * axes[0] - axes[6] * axes[2];
    axes[5] = axes[6] * axes[1] - axes[7] * axes[0];
    return true;
  }

  private takeSamples(sector: number): void {
    const { star, zones } = this;
    const start = star.sectorStarts[sector];
    const end = star.sectorStarts[sector + 1];
    const share = Math.floor((MOST_SAMPLES - 1) / (end - start));
    let count = 0;
    this.project(star.centre, this.samples, count++);
    for (let i = start; i < end; i++) {
      let zone = zones.firstOfFace[faceOf(star.corners[i])];
      for (let taken = 0; taken < share && zone !== NONE; taken++, zone = zones.later[zone]) {
        this.project(zone, this.samples, count++);
      }
    }
    this.sampleCount = count;
  }

  /** @param zone or a vertex, which is the centre of its own. */
  private project(zone: number, target: Float64Array, point: number): void {
    const { axes } = this;
    const { centres } = this.zones;
    const origin = 3 * this.star.centre;
    const x = centres[3 * zone] - centres[origin];
    const y = centres[3 * zone + 1] - centres[origin + 1];
    const z = centres[3 * zone + 2] - centres[origin + 2];
    target[3 * point] = x * axes[0] + y * axes[1] + z * axes[2];
    target[3 * point + 1] = x * axes[3] + y * axes[4] + z * axes[5];
    target[3 * point + 2] = x * axes[6] + y * axes[7] + z * axes[8];
  }
}
