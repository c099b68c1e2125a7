import { nextCorner, NONE, previousCorner } from './flat-geometry';
import { MOST_FACES_AT_VERTEX, type Obstacle } from './obstacle';
import type { WorkingSurface } from './working-surface';

/**
 * The faces at one vertex, in sectors. A surface vertex has one closed sector. A vertex on a feature
 * line has an open sector for each sheet at the line, all from one of its line neighbours to the
 * other: one on a border, two on a crease, more where sheets meet. No other vertex can go.
 *
 *          r2 ----- r1
 *         /  \     /  \          the ring of an open sector is r0 … r3,
 *       r3 === centre === r0     and the new line edge r3-r0 closes it
 */
export class Star {
  centre = NONE;
  /** The corners at the centre, sector by sector, each counter-clockwise. */
  readonly corners: Int32Array;
  /** Sector `s` has the corners from `sectorStarts[s]` up to before `sectorStarts[s + 1]`. */
  readonly sectorStarts: Int32Array;
  sectorCount = 0;
  faceCount = 0;
  /** For each of `corners`, the vertex that its side runs to. */
  readonly neighbours: Int32Array;
  /** The two neighbours along the line and the feature edges to them; NONE off a line. */
  readonly lineEnds = new Int32Array(2);
  readonly lineEdges = new Int32Array(2);
  /** For each neighbour, the corner whose side runs to it. */
  private readonly cornerTowards: Int32Array;
  private keepsCreases = true;

  constructor(private readonly surface: WorkingSurface) {
    this.corners = new Int32Array(Math.min(surface.states.length, MOST_FACES_AT_VERTEX));
    this.neighbours = new Int32Array(this.corners.length);
    this.sectorStarts = new Int32Array(this.corners.length + 1);
    this.cornerTowards = new Int32Array(surface.valences.length);
  }

  get isOnLine(): boolean {
    return this.lineEnds[0] !== NONE;
  }

  gather(centre: number, keepsCreases: boolean): Obstacle | undefined {
    const { corners, firstCorners, laterCorners, valences } = this.surface;
    if (valences[centre] > MOST_FACES_AT_VERTEX) return 'crowded';
    this.centre = centre;
    this.keepsCreases = keepsCreases;
    this.lineEnds[0] = this.lineEnds[1] = NONE;
    for (let corner = firstCorners[centre]; corner !== NONE; corner = laterCorners[corner]) {
      const ahead = corners[nextCorner(corner)];
      const behind = previousCorner(corner);
      this.cornerTowards[ahead] = corner;
      if (!this.noteSpoke(corner, ahead) || !this.noteSpoke(behind, corners[behind])) {
        return 'feature';
      }
    }
    this.sectorCount = this.faceCount = 0;
    if (!this.isOnLine) this.addSector(firstCorners[centre]);
    else if (!this.addOpenSectors()) return 'feature';
    // Faces that no sector reached belong to a fan that touches the others only here.
    if (this.faceCount < valences[centre]) return 'feature';
    return !this.isOnLine && this.faceCount < 3 ? 'topology' : undefined;
  }

  /** Such a sector needs no new face: its far side becomes the line. */
  isLoneFace(sector: number): boolean {
    return this.sectorStarts[sector + 1] === this.sectorStarts[sector] + 1;
  }

  /** Writes the vertices round a sector, and returns their number. */
  writeRing(sector: number, ring: Int32Array): number {
    const { corners } = this.surface;
    const end = this.sectorStarts[sector + 1];
    let count = 0;
    for (let i = this.sectorStarts[sector]; i < end; i++) ring[count++] = this.neighbours[i];
    if (this.isOnLine) ring[count++] = corners[previousCorner(this.corners[end - 1])];
    return count;
  }

  private isLine(side: number): boolean {
    const edge = this.surface.edgeOfSide[side];
    return edge !== NONE && (this.keepsCreases || !this.surface.featureEdges[edge].isCrease);
  }

  /** Returns false at a third feature edge. */
  private noteSpoke(side: number, neighbour: number): boolean {
    const { lineEnds } = this;
    if (!this.isLine(side) || neighbour === lineEnds[0] || neighbour === lineEnds[1]) return true;
    if (lineEnds[1] !== NONE) return false;
    const end = lineEnds[0] === NONE ? 0 : 1;
    lineEnds[end] = neighbour;
    this.lineEdges[end] = this.surface.edgeOfSide[side];
    return true;
  }

  /** Returns false if a sector comes back to the neighbour that it left. */
  private addOpenSectors(): boolean {
    const { corners, firstCorners, laterCorners } = this.surface;
    for (let corner = firstCorners[this.centre]; corner !== NONE; corner = laterCorners[corner]) {
      if (this.isLine(corner) && this.addSector(corner) === corners[nextCorner(corner)]) {
        return false;
      }
    }
    return true;
  }

  /** Returns the neighbour at which the sector ends. */
  private addSector(first: number): number {
    for (let corner = first; ;) {
      this.neighbours[this.faceCount] = this.surface.corners[nextCorner(corner)];
      this.corners[this.faceCount++] = corner;
      const behind = previousCorner(corner);
      const neighbour = this.surface.corners[behind];
      corner = this.cornerTowards[neighbour];
      if (corner === first || this.isLine(behind)) {
        this.sectorStarts[++this.sectorCount] = this.faceCount;
        return neighbour;
      }
    }
  }
}
