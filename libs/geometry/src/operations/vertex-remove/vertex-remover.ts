import { firstCollision } from './clearance';
import { DeviationGauge, NEGLIGIBLE } from './deviation-gauge';
import { findFeatureLines } from './feature-lines';
import { DIAGONAL, Filling, NEW_LINE } from './filling';
import { dotAt, faceOf, nextCorner, NONE, previousCorner } from './flat-geometry';
import { FoldCheck } from './folds';
import type { Obstacle } from './obstacle';
import { RingTriangulator } from './ring-triangulator';
import { RingView } from './ring-view';
import { SourceSurface } from './source-surface';
import { Star } from './star';
import { WorkingSurface } from './working-surface';
import type { Workpiece } from './workpiece';
import { Zones } from './zones';

export interface RemovalRules {
  /** Infinity when vertices are removed by name. */
  readonly tolerance: number;
  /** In radians. */
  readonly creaseAngle: number;
}

/** Triangulations tried for one vertex, each without a face that spoilt an earlier one. */
const MOST_TRIES = 3;
const MOST_TRIES_BY_NAME = 24;
/** A filling whose estimated error is this many tolerances is not tested. */
const HOPELESS = 1.05;
/** The least height over longest side of a new face; and of one that has no alternative. */
const THINNEST_FACE = 1e-4;
const THINNEST_NEEDED_FACE = 1e-7;
/** A new face is flipped if its normal has a lower cosine with that of the source face under it. */
const FLIPPED = -0.02;

/** Removes one vertex at a time, if the faces that would replace it pass every test. */
export class VertexRemover {
  readonly surface: WorkingSurface;
  readonly zones: Zones;
  readonly gauge: DeviationGauge;
  /** That of the last vertex tried. */
  readonly star: Star;
  /** The vertices round the last one removed; some may be listed twice. */
  readonly neighbours: Int32Array;
  neighbourCount = 0;
  /** The error that the last try caused or would have, as far as it was worked out. */
  error = 0.5;
  private readonly source: SourceSurface;
  private readonly view: RingView;
  private readonly triangulator: RingTriangulator;
  private readonly filling: Filling;
  private readonly folds: FoldCheck;
  private readonly tolerance: number;
  private readonly isByName: boolean;

  constructor(workpiece: Workpiece, { tolerance, creaseAngle }: RemovalRules) {
    this.tolerance = tolerance;
    this.isByName = tolerance === Infinity;
    this.source = new SourceSurface(workpiece);
    const detail = this.isByName ? 0 : tolerance;
    const lines = findFeatureLines(workpiece, this.source, creaseAngle, detail);
    this.surface = new WorkingSurface(workpiece, lines);
    this.zones = new Zones(workpiece, this.surface, tolerance);
    this.gauge = new DeviationGauge(this.source, workpiece.deviations);
    this.star = new Star(this.surface);
    this.neighbours = new Int32Array(this.star.corners.length + 2);
    this.view = new RingView(this.surface, this.star, this.zones);
    this.triangulator = new RingTriangulator(this.view);
    this.filling = new Filling(workpiece.positions, this.star.corners.length);
    this.folds = new FoldCheck(this.surface, this.star, this.filling, this.isByName);
  }

  /**
   * @param aim the largest error to accept now; at the tolerance, only the tests themselves decide.
   * @returns nothing if the vertex is gone.
   */
  remove(vertex: number, aim: number, keepsCreases = true): Obstacle | undefined {
    const { star, triangulator } = this;
    this.error = Infinity;
    let obstacle = star.gather(vertex, keepsCreases) ?? this.checkLineEdge();
    if (obstacle) return obstacle;
    const lineError = star.isOnLine ? this.zones.lineError(star) : 0;
    if (this.isTooLarge(lineError, aim)) return 'tolerance';

    if (triangulator.bans.length > 0) triangulator.bans.length = 0;
    for (let tries = this.isByName ? MOST_TRIES_BY_NAME : MOST_TRIES; tries > 0; tries--) {
      const banCount = triangulator.bans.length;
      const estimate = this.propose(aim);
      if (estimate === Infinity) return obstacle ?? 'shape';
      if (this.isHopeless(estimate, aim)) {
        this.error = estimate;
        return obstacle ?? 'tolerance';
      }
      const fault = this.checkEdges() ?? this.checkZones(aim) ?? this.checkFaces();
      if (!fault) {
        this.commit();
        return undefined;
      }
      obstacle ??= fault;
      if (triangulator.bans.length === banCount) break;
    }
    return obstacle;
  }

  private isHopeless(estimate: number, aim: number): boolean {
    return estimate > (aim < this.tolerance ? aim : HOPELESS * aim);
  }

  private isTooLarge(error: number, aim: number): boolean {
    if (error < Infinity && (error <= aim || aim >= this.tolerance)) return false;
    this.error = error;
    return true;
  }

  /** The line's new edge may exist only as the plain far side of a sector of one face. */
  private checkLineEdge(): Obstacle | undefined {
    const { star, surface } = this;
    if (!star.isOnLine) return undefined;
    const side = surface.sideBetween(star.lineEnds[0], star.lineEnds[1]);
    if (side === NONE) return undefined;
    if (surface.edgeOfSide[side] !== NONE) return 'topology';
    let loneFaces = 0;
    for (let sector = 0; sector < star.sectorCount; sector++) {
      if (star.sectorStarts[sector + 1] === star.sectorStarts[sector] + 1) loneFaces++;
    }
    return loneFaces === 1 ? undefined : 'topology';
  }

  /** Fills every sector. Returns an estimate of the error, or Infinity if one cannot be filled. */
  private propose(aim: number): number {
    const { star, triangulator } = this;
    this.filling.count = 0;
    let estimate = 0;
    for (let sector = 0; sector < star.sectorCount; sector++) {
      if (star.sectorStarts[sector + 1] === star.sectorStarts[sector] + 1) continue;
      if (
        !this.triangulate(sector, aim, true, THINNEST_FACE) &&
        !this.triangulate(sector, aim, false, this.isByName ? THINNEST_NEEDED_FACE : THINNEST_FACE)
      ) {
        return Infinity;
      }
      estimate = Math.max(estimate, triangulator.error);
      if (this.isHopeless(estimate, aim)) break;
      this.addSector(sector);
    }
    return estimate;
  }

  private triangulate(sector: number, aim: number, byArea: boolean, thinnest: number): boolean {
    const { view, triangulator } = this;
    if (!view.look(sector, byArea)) return false;
    triangulator.aim = this.isByName ? view.gapBound() / 2 + 1e-6 * view.radius() : aim;
    triangulator.thinnest = thinnest;
    return triangulator.triangulate();
  }

  private addSector(sector: number): void {
    const { star, view, filling, surface } = this;
    const { triangles, triangleCount } = this.triangulator;
    const start = star.sectorStarts[sector];
    const end = star.sectorStarts[sector + 1];
    let before = 0;
    for (let i = start; i < end; i++) {
      before = Math.max(before, surface.deviations[faceOf(star.corners[i])]);
    }
    const gap = view.gapBound();
    filling.isOneSheet = view.isSimpleFan();
    for (let triangle = 0; triangle < triangleCount; triangle++) {
      const face = filling.count++;
      for (let i = 0; i < 3; i++) {
        const from = triangles[3 * triangle + i];
        const to = triangles[nextCorner(3 * triangle + i)];
        const isOnRing = to === (from + 1 === view.count ? 0 : from + 1);
        filling.corners[3 * face + i] = view.vertices[from];
        filling.oldSides[3 * face + i] = !isOnRing
          ? DIAGONAL
          : start + from < end
            ? nextCorner(star.corners[start + from])
            : NEW_LINE;
      }
      // No two triangles of a ring have the same middle corner, and its old face is close by.
      const a = triangles[3 * triangle];
      const b = triangles[3 * triangle + 1];
      const c = triangles[3 * triangle + 2];
      const middle = a + b + c - Math.min(a, b, c) - Math.max(a, b, c);
      const slot = (filling.slots[face] = faceOf(star.corners[start + middle]));
      filling.sourceFaces[face] = surface.sourceFaces[slot];
      filling.deviations[face] = filling.isOneSheet ? view.deviationOfFace(a, b, c) : before + gap;
      filling.isFlush[face] = Number(gap <= NEGLIGIBLE * this.tolerance);
    }
  }

  private checkEdges(): Obstacle | undefined {
    const { corners, oldSides, count } = this.filling;
    for (let side = 0; side < 3 * count; side++) {
      const a = corners[side];
      const b = corners[nextCorner(side)];
      if (oldSides[side] === DIAGONAL && a < b && this.surface.sideBetween(a, b) !== NONE) {
        this.triangulator.bans.push(a, b, NONE);
        return 'topology';
      }
    }
    return count === 1 && this.repeatsAFace() ? 'topology' : undefined;
  }

  /** As when a tetrahedron loses a corner. */
  private repeatsAFace(): boolean {
    const { surface, filling } = this;
    const oldSide = filling.oldSides[0];
    const across = oldSide < 0 ? NONE : surface.sideAcross(oldSide);
    return across !== NONE && surface.corners[previousCorner(across)] === filling.corners[2];
  }

  private checkZones(aim: number): Obstacle | undefined {
    this.filling.measure();
    const error = this.zones.plan(this.star, this.filling, this.isByName ? 0 : aim);
    return this.isTooLarge(error, aim) ? 'tolerance' : undefined;
  }

  private checkFaces(): Obstacle | undefined {
    const { filling, gauge, tolerance } = this;
    const { corners, sourceFaces, deviations } = filling;
    for (let face = 0; face < filling.count && !this.isByName; face++) {
      if (filling.isFlush[face]) continue;
      const under = (sourceFaces[face] = gauge.faceUnder(corners, face, sourceFaces[face]));
      if (dotAt(filling.normals, 3 * face, this.source.normals, 3 * under) < FLIPPED) {
        return this.ban(face, 'shape');
      }
      if (deviations[face] <= tolerance) continue;
      deviations[face] = gauge.measure(corners, face, under, tolerance, tolerance);
      if (deviations[face] === Infinity) return this.ban(face, 'tolerance');
    }
    const folded = this.folds.firstFold();
    if (folded !== NONE) return this.ban(folded, 'shape');
    const colliding = firstCollision(this.surface, filling, this.star.centre);
    return colliding === NONE ? undefined : this.ban(colliding, 'intersection');
  }

  private ban(face: number, obstacle: Obstacle): Obstacle {
    const { corners } = this.filling;
    this.triangulator.bans.push(corners[3 * face], corners[3 * face + 1], corners[3 * face + 2]);
    return obstacle;
  }

  private commit(): void {
    const { star, surface, filling } = this;
    const { oldSides } = filling;
    this.zones.commit(star, filling);
    this.neighbourCount = 0;
    for (let i = 0; i < star.faceCount; i++) {
      this.neighbours[this.neighbourCount++] = surface.corners[nextCorner(star.corners[i])];
    }
    for (let end = 0; end < 2 && star.isOnLine; end++) {
      this.neighbours[this.neighbourCount++] = star.lineEnds[end];
    }
    const lineEdge = star.isOnLine ? this.joinLineEdges() : NONE;
    // Slots are about to be overwritten, so each side's feature edge is read first.
    for (let side = 0; side < 3 * filling.count; side++) {
      const old = oldSides[side];
      oldSides[side] =
        old === DIAGONAL ? NONE : old === NEW_LINE ? lineEdge : surface.edgeOfSide[old];
    }
    for (let face = 0; face < filling.count; face++) {
      const slot = filling.slots[face];
      surface.replaceFace(slot, filling.corners, face);
      surface.deviations[slot] = filling.deviations[face];
      surface.sourceFaces[slot] = filling.sourceFaces[face];
      for (let i = 0; i < 3; i++) surface.edgeOfSide[3 * slot + i] = oldSides[3 * face + i];
    }
    while (surface.firstCorners[star.centre] !== NONE) {
      surface.removeFace(faceOf(surface.firstCorners[star.centre]));
    }
  }

  private joinLineEdges(): number {
    const { star, surface } = this;
    const { featureEdges } = surface;
    const [first, second] = star.lineEdges;
    const isFirstKept = featureEdges[first].zones.length >= featureEdges[second].zones.length;
    const kept = isFirstKept ? first : second;
    const dropped = featureEdges[isFirstKept ? second : first];
    for (const zone of dropped.zones) featureEdges[kept].zones.push(zone);
    featureEdges[kept].zones.push(star.centre);
    dropped.zones = [];
    const existing = surface.sideBetween(star.lineEnds[0], star.lineEnds[1]);
    if (existing !== NONE) {
      surface.edgeOfSide[existing] = surface.edgeOfSide[surface.sideAcross(existing)] = kept;
    }
    return kept;
  }
}
