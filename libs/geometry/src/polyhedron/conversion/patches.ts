// A patch is a connected set of triangles that is to become one face.
import { DisjointSets } from '../../core/disjoint-sets';
import {
  add,
  areaNormal,
  distance,
  dot,
  length,
  normalize,
  type Vec3,
} from '../../numerics/vector';
import { sidesOf } from '../boundary';
import { groupBy } from '../group-by';
import { type ExactPoint, type Plane, planeThrough, sameQuadruple } from '../plane';
import type { ClosedSurface } from './closed-surface';
import { isWithin, slabOf } from './slab';
import type { Tolerance } from './tolerance';

export type Patch = readonly number[];

/** Patches whose normals differ by more are separate faces, however thin they are. */
const LEAST_COSINE = 0.95;
/** Below this share of its longest side, a triangle's height may be zero in exact arithmetic. */
const SUSPECT_HEIGHT = 1e-6;

export class Patchwork {
  /** With twice the area as length. */
  private readonly normals: readonly Vec3[];
  /** For each triangle, itself, or if it has no area, the triangle that it stays with. */
  private readonly hosts: number[];

  constructor(
    private readonly surface: ClosedSurface,
    private readonly exactPoint: (vertex: number) => ExactPoint,
    private readonly tolerance: Tolerance,
  ) {
    const { triangles, places } = surface;
    this.normals = triangles.map(([a, b, c]) => areaNormal(places[a], places[b], places[c]));
    this.hosts = this.findHosts();
  }

  /** The largest patches that are flat within the tolerance. */
  flatPatches(): Patch[] {
    const { polygons, triangles } = this.surface;
    const whole = this.connected([...triangles.keys()], (a, b) => polygons[a] === polygons[b]);
    const isFlat = whole.map(
      (patch) =>
        slabOf(this.placesOf(patch), this.normalOf(patch)).thickness <= this.tolerance.polygon,
    );
    const units = whole.flatMap((patch, i) =>
      isFlat[i] ? [patch] : this.connected(patch, () => false),
    );
    return this.grow(units);
  }

  /** Its exactly planar parts, or if it is one already, its triangles. */
  breakUp(patch: Patch): Patch[] {
    const planes = new Map(patch.map((triangle) => [triangle, this.planeOf(triangle)]));
    const parts = this.connected(patch, (a, b) => {
      const [first, second] = [planes.get(a), planes.get(b)];
      return first !== undefined && second !== undefined && sameQuadruple(first, second);
    });
    return parts.length > 1 ? parts : this.connected(patch, () => false);
  }

  /** With twice the area as length. */
  normalOf(patch: Patch): Vec3 {
    return patch.reduce<Vec3>((sum, triangle) => add(sum, this.normals[triangle]), [0, 0, 0]);
  }

  groupsOf(patch: Patch): readonly string[] {
    return this.surface.groups[this.hosts[patch[0]]];
  }

  hasArea(triangle: number): boolean {
    return this.hosts[triangle] === triangle;
  }

  isDivisible(patch: Patch): boolean {
    return patch.some((triangle) => this.hosts[triangle] !== this.hosts[patch[0]]);
  }

  private placesOf(patch: Patch): Vec3[] {
    const { triangles, places } = this.surface;
    return patch.flatMap((triangle) => triangles[triangle].map((vertex) => places[vertex]));
  }

  private planeOf(triangle: number): Plane | undefined {
    const [a, b, c] = this.surface.triangles[triangle].map(this.exactPoint);
    return planeThrough(a, b, c);
  }

  /** The parts that hang together by the test, which never join across the border of a group. */
  private connected(patch: Patch, belong: (a: number, b: number) => boolean): Patch[] {
    const { neighbours, groups } = this.surface;
    const { hosts } = this;
    const numberOf = new Map(patch.map((triangle, i) => [triangle, i]));
    const parts = new DisjointSets(patch.length);
    patch.forEach((triangle, i) => {
      for (const neighbour of neighbours[triangle]) {
        const [a, b, other] = [hosts[triangle], hosts[neighbour], numberOf.get(neighbour)];
        if (other === undefined) continue;
        if (a === b || (groups[a] === groups[b] && belong(a, b))) parts.join(i, other);
      }
    });
    return [...groupBy(patch, (triangle) => parts.rootOf(numberOf.get(triangle) ?? 0)).values()];
  }

  /** From the largest unit down, since a large one knows its plane best. */
  private grow(units: readonly Patch[]): Patch[] {
    const { neighbours } = this.surface;
    const unitOf = new Map(units.flatMap((unit) => unit.map((triangle) => [triangle, unit])));
    const free = new Set(
      units
        .map((unit) => ({ unit, area: length(this.normalOf(unit)) }))
        .sort((a, b) => b.area - a.area)
        .map(({ unit }) => unit),
    );
    const patches: Patch[] = [];
    for (const seed of free) {
      free.delete(seed);
      const patch = [...seed];
      const admits = this.gateFor(patch);
      for (const triangle of patch) {
        for (const unit of neighbours[triangle].map((next) => unitOf.get(next))) {
          if (!unit || !free.has(unit) || !admits(unit)) continue;
          free.delete(unit);
          for (const member of unit) patch.push(member);
        }
      }
      patches.push(patch.sort((a, b) => a - b));
    }
    return patches.sort((a, b) => a[0] - b[0]);
  }

  /** Tells whether a growing patch stays flat with one more unit. */
  private gateFor(patch: Patch): (unit: Patch) => boolean {
    const { rounding } = this.tolerance;
    const groups = this.groupsOf(patch);
    let slab = slabOf(this.placesOf(patch), this.normalOf(patch));
    return (unit) => {
      if (this.groupsOf(unit) !== groups) return false;
      const agrees = dot(normalize(this.normalOf(unit)), slab.normal) > LEAST_COSINE;
      if (!agrees && !this.isStraySliver(unit)) return false;
      if (isWithin(this.placesOf(unit), slab, rounding / 2)) return true;
      const both = [...patch, ...unit];
      const refitted = slabOf(this.placesOf(both), this.normalOf(both));
      if (refitted.thickness <= rounding) slab = refitted;
      return slab === refitted;
    };
  }

  /** A triangle so thin that its normal means nothing, and that is not half of a narrow face. */
  private isStraySliver([triangle, ...others]: Patch): boolean {
    if (others.length > 0 || this.heightOf(triangle) > this.tolerance.rounding) return false;
    const normal = normalize(this.normals[triangle]);
    return this.surface.neighbours[triangle].every(
      (next) => dot(normal, normalize(this.normals[next])) <= LEAST_COSINE,
    );
  }

  private sideLengthsOf(triangle: number): number[] {
    return sidesOf(this.placesOf([triangle])).map(([from, to]) => distance(from, to));
  }

  private heightOf(triangle: number): number {
    return length(this.normals[triangle]) / Math.max(...this.sideLengthsOf(triangle)) || 0;
  }

  /** A triangle without area joins the one across its longest side, which gains a corner in that side. */
  private findHosts(): number[] {
    const { neighbours, triangles } = this.surface;
    const hosts = [...triangles.keys()];
    const flat = hosts.filter(
      (triangle) =>
        this.heightOf(triangle) <= SUSPECT_HEIGHT * Math.max(...this.sideLengthsOf(triangle)) &&
        !this.planeOf(triangle),
    );
    const homeless = new Set(flat);
    const acrossLongest = (triangle: number): number => {
      const lengths = this.sideLengthsOf(triangle);
      return neighbours[triangle][lengths.indexOf(Math.max(...lengths))];
    };
    const leaning = groupBy(flat, acrossLongest);
    const housed = hosts.filter((triangle) => !homeless.has(triangle));
    // Those that lean only on each other then go to any neighbour.
    for (const guestsOf of [(t: number) => leaning.get(t) ?? [], (t: number) => neighbours[t]]) {
      for (const triangle of housed) {
        for (const guest of guestsOf(triangle)) {
          if (!homeless.delete(guest)) continue;
          hosts[guest] = hosts[triangle];
          housed.push(guest);
        }
      }
    }
    return hosts;
  }
}
