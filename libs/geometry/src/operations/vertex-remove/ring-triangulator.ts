import { NONE, squaredDistance } from './flat-geometry';
import type { RingView } from './ring-view';

/** The search over all triangulations is cubic, so a longer ring first loses ears. */
const LONGEST_SEARCH = 16;
/** The cosine of the steepest that a new face may stand to the mean plane. */
const LEAST_UPRIGHTNESS = 0.1;
const SHAPE_WEIGHT = 0.3;
const TILT_WEIGHT = 0.3;
const SPOKE_WEIGHT = 0.7;
/** The spokes are only near the original surface, so a gap to them counts for less as an error. */
const SPOKE_TRUST = 0.7;
const OVER_AIM_COST = 10;

/**
 * Chooses the triangulation of a ring that keeps closest to the surface, by dynamic programming.
 * Where several are well within the aim, it chooses the one with the best-shaped faces.
 */
export class RingTriangulator {
  /** The result, as positions in the ring, three to a counter-clockwise face. */
  readonly triangles: Int32Array;
  triangleCount = 0;
  /** An estimate of the result's largest distance from the surface. */
  error = 0.5;
  /** The error that is acceptable. */
  aim = 0.5;
  /** The least height over longest side that a face may have. */
  thinnest = 0.5;
  /** Faces that may not be used, three vertices each; with NONE as the third, an edge. */
  readonly bans: number[] = [];

  /** The positions in the ring that clipping ears has left. */
  private readonly kept: Int32Array;
  private readonly earCosts: Float64Array;
  // For the part of the ring from i to j, at i * LONGEST_SEARCH + j.
  private readonly costs = new Float64Array(LONGEST_SEARCH * LONGEST_SEARCH);
  private readonly errors = new Float64Array(LONGEST_SEARCH * LONGEST_SEARCH);
  private readonly apexes = new Int32Array(LONGEST_SEARCH * LONGEST_SEARCH);
  private readonly samplesOnLeft = new Int32Array(LONGEST_SEARCH * LONGEST_SEARCH);
  /** Set by `faceCost`. */
  private faceError = 0.5;

  constructor(private readonly view: RingView) {
    this.triangles = new Int32Array(3 * view.vertices.length);
    this.kept = new Int32Array(view.vertices.length);
    this.earCosts = new Float64Array(view.vertices.length);
  }

  /** Returns false if every triangulation has a face that is banned, too thin or turned away. */
  triangulate(): boolean {
    const { count } = this.view;
    for (let i = 0; i < count; i++) this.kept[i] = i;
    this.triangleCount = 0;
    if (count > LONGEST_SEARCH && !this.clipEars()) return false;
    const last = Math.min(count, LONGEST_SEARCH) - 1;
    for (let span = 1; span <= last; span++) {
      for (let i = 0; i + span <= last; i++) this.solve(i, i + span, span === last);
    }
    if (this.costs[last] === Infinity) return false;
    this.error = this.errors[last];
    this.collect(0, last);
    return true;
  }

  private solve(i: number, j: number, isWhole: boolean): void {
    const { kept, costs, errors, samplesOnLeft } = this;
    const part = i * LONGEST_SEARCH + j;
    const left = (samplesOnLeft[part] = this.samplesLeftOf(kept[i], kept[j]));
    let least = j === i + 1 ? 0 : Infinity;
    let error = 0;
    for (let k = i + 1; k < j; k++) {
      const before = i * LONGEST_SEARCH + k;
      const after = k * LONGEST_SEARCH + j;
      let cost = costs[before] + costs[after];
      if (cost >= least) continue;
      const samples = samplesOnLeft[before] & samplesOnLeft[after] & ~left;
      cost += this.faceCost(kept[i], kept[k], kept[j], samples);
      if (cost >= least) continue;
      least = cost;
      error = Math.max(this.faceError, errors[before], errors[after]);
      this.apexes[part] = k;
    }
    if (j > i + 1 && !isWhole && least < Infinity) {
      const gap = SPOKE_WEIGHT * this.view.gapToSpokes(kept[i], kept[j]);
      least += this.errorCost(gap);
      error = Math.max(error, gap * SPOKE_TRUST);
    }
    costs[part] = least;
    errors[part] = error;
  }

  private collect(i: number, j: number): void {
    if (j === i + 1) return;
    const k = this.apexes[i * LONGEST_SEARCH + j];
    this.emit(this.kept[i], this.kept[k], this.kept[j]);
    this.collect(i, k);
    this.collect(k, j);
  }

  private emit(a: number, b: number, c: number): void {
    const at = 3 * this.triangleCount++;
    this.triangles[at] = a;
    this.triangles[at + 1] = b;
    this.triangles[at + 2] = c;
  }

  private samplesLeftOf(from: number, to: number): number {
    const { points, samples, sampleCount } = this.view;
    const x = points[3 * to] - points[3 * from];
    const y = points[3 * to + 1] - points[3 * from + 1];
    const level = x * points[3 * from + 1] - y * points[3 * from];
    let set = 0;
    for (let sample = 0; sample < sampleCount; sample++) {
      set |= +(x * samples[3 * sample + 1] - y * samples[3 * sample] >= level) << sample;
    }
    return set;
  }

  private errorCost(error: number): number {
    const share = error / this.aim;
    return share * share * (share * share) + (share > 1 ? OVER_AIM_COST : 0);
  }

  /** @param samples the set of those that lie over the face. */
  private faceCost(a: number, b: number, c: number, samples: number): number {
    const { points } = this.view;
    const ax = points[3 * a];
    const ay = points[3 * a + 1];
    const az = points[3 * a + 2];
    const ux = points[3 * b] - ax;
    const uy = points[3 * b + 1] - ay;
    const uz = points[3 * b + 2] - az;
    const vx = points[3 * c] - ax;
    const vy = points[3 * c + 1] - ay;
    const vz = points[3 * c + 2] - az;
    const nz = ux * vy - uy * vx;
    if (nz <= 0) return Infinity;
    const nx = uy * vz - uz * vy;
    const ny = uz * vx - ux * vz;
    const size = Math.sqrt(nx * nx + ny * ny + nz * nz);
    const sides =
      ux * ux + uy * uy + uz * uz + vx * vx + vy * vy + vz * vz + squaredDistance(points, b, c);
    if (nz < LEAST_UPRIGHTNESS * size || 2 * size <= this.thinnest * sides) return Infinity;
    if (this.bans.length > 0 && this.isBanned(a, b, c)) return Infinity;

    const at = this.view.samples;
    const level = nx * ax + ny * ay + nz * az;
    let highest = 0;
    for (let rest = samples; rest !== 0; rest &= rest - 1) {
      const i = 3 * (31 - Math.clz32(rest & -rest));
      const height = Math.abs(nx * at[i] + ny * at[i + 1] + nz * at[i + 2] - level);
      if (height > highest) highest = height;
    }
    this.faceError = highest / size;
    // It grows with thinness but stays below 1, since a cylinder is best made of slivers.
    const shape = sides / (sides + 30 * size);
    return this.errorCost(this.faceError) + SHAPE_WEIGHT * shape + TILT_WEIGHT * (1 - nz / size);
  }

  private isBanned(a: number, b: number, c: number): boolean {
    const { bans } = this;
    const { vertices } = this.view;
    for (let at = 0; at < bans.length; at += 3) {
      let matches = 0;
      for (let i = at; i < at + 3; i++) {
        const banned = bans[i];
        const isCorner = banned === vertices[a] || banned === vertices[b] || banned === vertices[c];
        if (isCorner || banned === NONE) matches++;
      }
      if (matches === 3) return true;
    }
    return false;
  }

  /** Cuts off the best-shaped ear until the ring is short enough to search. */
  private clipEars(): boolean {
    const { kept, earCosts } = this;
    let { count } = this.view;
    for (let i = 0; i < count; i++) earCosts[i] = this.earCost(i, count);
    while (count > LONGEST_SEARCH) {
      let best = 0;
      for (let i = 1; i < count; i++) if (earCosts[i] < earCosts[best]) best = i;
      if (earCosts[best] === Infinity) return false;
      this.emit(kept[(best + count - 1) % count], kept[best], kept[(best + 1) % count]);
      kept.copyWithin(best, best + 1, count);
      earCosts.copyWithin(best, best + 1, count--);
      earCosts[best % count] = this.earCost(best % count, count);
      earCosts[(best + count - 1) % count] = this.earCost((best + count - 1) % count, count);
    }
    return true;
  }

  private earCost(tip: number, count: number): number {
    const { kept } = this;
    const a = kept[(tip + count - 1) % count];
    const b = kept[tip];
    const c = kept[(tip + 1) % count];
    const cost = this.faceCost(a, b, c, 0);
    if (cost === Infinity) return cost;
    // A vertex just beyond the cut would be left with no face that is thick enough.
    const margin = -this.thinnest * squaredDistance(this.view.points, a, c);
    for (let i = 0; i < count; i++) {
      const p = kept[i];
      if (p === a || p === b || p === c || this.view.turn(c, a, p) < margin) continue;
      if (this.view.turn(a, b, p) >= 0 && this.view.turn(b, c, p) >= 0) return Infinity;
    }
    return cost + this.errorCost(SPOKE_WEIGHT * this.view.gapToSpokes(a, c));
  }
}
