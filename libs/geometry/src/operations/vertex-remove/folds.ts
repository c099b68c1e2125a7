import { DIAGONAL, type Filling, NEW_LINE } from './filling';
import {
  dotAt,
  faceOf,
  nextCorner,
  NONE,
  offsetAlong,
  previousCorner,
  writeNormal,
} from './flat-geometry';
import type { Star } from './star';
import type { WorkingSurface } from './working-surface';

/** Cosines of the narrowest wedge that two faces may newly form: 60°, and 30° on a feature line. */
const NARROWEST_WEDGE = 0.5;
const NARROWEST_LINE_WEDGE = 0.866;
/** A wedge that was narrower already may keep its angle, give or take noise. */
const WEDGE_SLACK = 0.95;

/** Finds new faces that fold back onto their neighbours. */
export class FoldCheck {
  private readonly normals = new Float64Array(6);

  /** @param isLenient whether any edge may be as sharp as a feature line. */
  constructor(
    private readonly surface: WorkingSurface,
    private readonly star: Star,
    private readonly filling: Filling,
    private readonly isLenient: boolean,
  ) {}

  /** A face of the filling, or NONE. */
  firstFold(): number {
    for (let side = 0; side < 3 * this.filling.count; side++) {
      if (this.foldsAt(side)) return faceOf(side);
    }
    return NONE;
  }

  private foldsAt(side: number): boolean {
    const { surface, filling, star } = this;
    const a = filling.corners[side];
    const b = filling.corners[nextCorner(side)];
    const apex = filling.corners[previousCorner(side)];
    const oldSide = filling.oldSides[side];
    if (oldSide === DIAGONAL) {
      if (a > b) return false;
      const limit = this.isLenient ? NARROWEST_LINE_WEDGE : NARROWEST_WEDGE;
      return this.wedge(a, b, apex, this.newApexAcross(side)) > limit;
    }
    if (oldSide === NEW_LINE) return star.sectorCount === 2 && this.foldsAtLine(side);

    const across = surface.sideAcross(oldSide);
    if (across === NONE) return false;
    const beyond = surface.corners[previousCorner(across)];
    const wedge = this.wedge(a, b, apex, beyond);
    if (wedge <= 0) return false;
    const isLine = this.isLenient || surface.edgeOfSide[oldSide] !== NONE;
    const wasConvex = this.isConvex(a, b, star.centre, beyond);
    const oldWedge = this.wedge(a, b, star.centre, beyond);
    // A sharp wedge that changes sides has passed through its neighbour, turning the body inside out.
    if (oldWedge > 0 && wasConvex !== this.isConvex(a, b, apex, beyond)) return true;
    return isNarrower(wedge, oldWedge, isLine ? NARROWEST_LINE_WEDGE : NARROWEST_WEDGE);
  }

  private foldsAtLine(side: number): boolean {
    const { surface, filling, star } = this;
    const a = filling.corners[side];
    const b = filling.corners[nextCorner(side)];
    const existing = surface.sideBetween(a, b);
    const beyond =
      existing === NONE ? this.newApexAcross(side) : this.oldApexAcross(existing, star.centre);
    const wedge = this.wedge(a, b, filling.corners[previousCorner(side)], beyond);
    if (wedge <= NARROWEST_LINE_WEDGE) return false;
    const spoke = surface.sideBetween(star.centre, a);
    const apex = surface.corners[previousCorner(spoke)];
    const oldWedge = this.wedge(star.centre, a, apex, this.oldApexAcross(spoke, apex));
    return isNarrower(wedge, oldWedge, NARROWEST_LINE_WEDGE);
  }

  /** Of the two faces on the edge of a side, the far corner that is not `apex`. */
  private oldApexAcross(side: number, apex: number): number {
    const { corners } = this.surface;
    const own = corners[previousCorner(side)];
    return own === apex ? corners[previousCorner(this.surface.sideAcross(side))] : own;
  }

  private newApexAcross(side: number): number {
    const { corners } = this.filling;
    const a = corners[side];
    const b = corners[nextCorner(side)];
    for (let other = 0; other < 3 * this.filling.count; other++) {
      if (other === side || (corners[other] !== a && corners[other] !== b)) continue;
      const to = corners[nextCorner(other)];
      if (to === a || to === b) return corners[previousCorner(other)];
    }
    throw new RangeError('A filling has an inner edge with one face');
  }

  /** The cosine of the angle between the faces abc and abd: -1 if flat, 1 if one lies on the other. */
  private wedge(a: number, b: number, c: number, d: number): number {
    writeNormal(this.normals, 0, this.surface.positions, a, b, c);
    writeNormal(this.normals, 3, this.surface.positions, a, b, d);
    return dotAt(this.normals, 0, this.normals, 3);
  }

  private isConvex(a: number, b: number, c: number, d: number): boolean {
    const { positions } = this.surface;
    writeNormal(this.normals, 0, positions, a, b, c);
    return offsetAlong(this.normals, 0, positions, a, positions, d) < 0;
  }
}

function isNarrower(wedge: number, oldWedge: number, limit: number): boolean {
  return wedge > limit && 1 - wedge <= WEDGE_SLACK * (1 - oldWedge) + Number.EPSILON;
}
