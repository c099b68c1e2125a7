import { hasArea } from '../numerics/triangle-intersection';
import { DisjointSets } from '../core/disjoint-sets';
import { countInwardShells } from './diagnose-shells';
import { incidenceOf } from './incidence';
import type { MeshData } from './mesh-data';

/** What is wrong with a mesh, as counts. Faces are triangles here. */
export interface Diagnosis {
  /** Sets of faces that are connected through vertices. */
  components: number;
  /** With one face. */
  borderEdges: number;
  /** Connected sets of border edges: the holes and outer rims. */
  borders: number;
  /** With three faces or more. */
  nonManifoldEdges: number;
  /** Where fans of faces meet that share no edge there. */
  nonManifoldVertices: number;
  /** With two faces that run along it the same way. */
  misorientedEdges: number;
  /** Closed components that face inward and are not the wall of a cavity. */
  inwardComponents: number;
  /** With an area of exactly zero. */
  degenerateFaces: number;
  /** On the same three vertices as an earlier face. */
  duplicateFaces: number;
  /** Corners of no face, line or tetrahedron. */
  unusedVertices: number;
}

export function diagnoseMesh(data: MeshData): Diagnosis {
  const { positions, triangles } = data;
  const vertexCount = positions.length / 3;
  const diagnosis: Diagnosis = {
    components: 0,
    borderEdges: 0,
    borders: 0,
    nonManifoldEdges: 0,
    nonManifoldVertices: 0,
    misorientedEdges: 0,
    inwardComponents: 0,
    degenerateFaces: 0,
    duplicateFaces: 0,
    unusedVertices: countUnusedVertices(data),
  };
  const components = new DisjointSets(vertexCount);
  for (let i = 0; i < triangles.length; i += 3) {
    components.join(triangles[i], triangles[i + 1]);
    components.join(triangles[i], triangles[i + 2]);
    if (!hasArea(positions, triangles[i], triangles[i + 1], triangles[i + 2])) {
      diagnosis.degenerateFaces++;
    }
  }

  const stars = new StarSurvey(triangles, vertexCount, diagnosis);
  const isUnsound = new Uint8Array(vertexCount);
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    if (!stars.hasFaces(vertex)) continue;
    const root = components.rootOf(vertex);
    if (root === vertex) diagnosis.components++;
    if (!stars.survey(vertex)) isUnsound[root] = 1;
  }
  diagnosis.inwardComponents = countInwardShells(data, (vertex) => {
    const root = components.rootOf(vertex);
    return isUnsound[root] ? undefined : root;
  });
  return diagnosis;
}

function countUnusedVertices({ positions, triangles, lines, tetrahedra }: MeshData): number {
  const isUnused = new Uint8Array(positions.length / 3).fill(1);
  for (const corners of [triangles, lines ?? [], tetrahedra ?? []]) {
    for (let i = 0; i < corners.length; i++) isUnused[corners[i]] = 0;
  }
  return isUnused.reduce((sum, flag) => sum + flag, 0);
}

/** Counts the faults round one vertex after another, in time that follows its number of faces. */
class StarSurvey {
  private readonly starts: Uint32Array;
  private readonly cells: Uint32Array;
  private readonly borders: DisjointSets;
  // For each neighbour of the vertex in hand: the faces that run to it and from it, and its fan.
  private readonly outgoing: Uint32Array;
  private readonly incoming: Uint32Array;
  private readonly fans: DisjointSets;

  constructor(
    private readonly triangles: Uint32Array,
    private readonly vertexCount: number,
    private readonly diagnosis: Diagnosis,
  ) {
    ({ starts: this.starts, cells: this.cells } = incidenceOf(triangles, 3, vertexCount));
    this.borders = new DisjointSets(vertexCount);
    this.outgoing = new Uint32Array(vertexCount);
    this.incoming = new Uint32Array(vertexCount);
    this.fans = new DisjointSets(vertexCount);
  }

  hasFaces(vertex: number): boolean {
    return this.starts[vertex + 1] > this.starts[vertex];
  }

  /** Returns whether every edge at the vertex has one face each way. */
  survey(vertex: number): boolean {
    const { outgoing, incoming, diagnosis } = this;
    const rim = this.rimOf(vertex);
    for (let i = 0; i < rim.length; i += 2) {
      outgoing[rim[i]]++;
      incoming[rim[i + 1]]++;
    }
    let isSound = true;
    let isOnBorder = false;
    let neighbours = 0;
    for (const other of rim) {
      const faces = outgoing[other] + incoming[other];
      if (faces === 0) continue;
      neighbours++;
      isOnBorder ||= faces === 1;
      isSound &&= faces === 2 && outgoing[other] === 1;
      if (other > vertex) this.countEdge(vertex, other, faces);
      outgoing[other] = incoming[other] = 0;
    }
    if (isOnBorder) diagnosis.borders++;
    const fans = neighbours - this.joinFans(rim);
    if (fans > 1) diagnosis.nonManifoldVertices++;
    // A repeated face spoils an edge, unless the two lie back to back as a fan of their own.
    if (!isSound || fans > 1 || neighbours === 2) {
      diagnosis.duplicateFaces += this.countRepeats(vertex, rim);
    }
    return isSound;
  }

  /** For each face at the vertex, its two other corners in order. */
  private rimOf(vertex: number): number[] {
    const { triangles, starts, cells } = this;
    const rim: number[] = [];
    for (let i = starts[vertex]; i < starts[vertex + 1]; i++) {
      const first = 3 * cells[i];
      const corner = triangles[first] === vertex ? 0 : triangles[first + 1] === vertex ? 1 : 2;
      rim.push(triangles[first + ((corner + 1) % 3)], triangles[first + ((corner + 2) % 3)]);
    }
    return rim;
  }

  private countEdge(low: number, high: number, faces: number): void {
    const { diagnosis } = this;
    if (faces > 2) diagnosis.nonManifoldEdges++;
    if (faces === 2 && this.outgoing[high] !== 1) diagnosis.misorientedEdges++;
    if (faces !== 1) return;
    diagnosis.borderEdges++;
    // Every border vertex counts as a border, until an edge joins it to another.
    if (this.borders.join(low, high)) diagnosis.borders--;
  }

  /** Joins the neighbours that share a face, and returns how many joins that took. */
  private joinFans(rim: readonly number[]): number {
    let joins = 0;
    for (let i = 0; i < rim.length; i += 2) if (this.fans.join(rim[i], rim[i + 1])) joins++;
    this.fans.reset(rim);
    return joins;
  }

  /** Each face is counted at its lowest corner. */
  private countRepeats(vertex: number, rim: readonly number[]): number {
    const keys: number[] = [];
    for (let i = 0; i < rim.length; i += 2) {
      const low = Math.min(rim[i], rim[i + 1]);
      if (low > vertex) keys.push(low * this.vertexCount + Math.max(rim[i], rim[i + 1]));
    }
    return keys.length < 2 ? 0 : keys.length - new Set(keys).size;
  }
}
