import { consecutive } from '../../core/sorted';
import { counted } from '../../core/words';
import { diagnoseMesh, type Diagnosis } from '../../mesh/diagnose';
import type { MeshData } from '../../mesh/mesh-data';
import { findSelfIntersections } from '../../mesh/self-intersections';

/** The search for self-intersections costs far more than the rest of an import, so a file has a budget. */
const MOST_TRIANGLES_SEARCHED = 300_000;
const STEPS_PER_TRIANGLE = 200;
const SPARE_STEPS = 4_000_000;
const MOST_PAIRS = 10_000;

export interface Findings extends Diagnosis {
  /** Pairs of triangles. */
  readonly selfIntersections: number;
  readonly search: 'complete' | 'stopped' | 'skipped';
}

/** Inspects the meshes of one file in turn. */
export class Inspector {
  private trianglesLeft = MOST_TRIANGLES_SEARCHED;

  /** @param triangleCount that of the whole file. */
  constructor(private readonly triangleCount: number) {}

  inspect(data: MeshData): Findings {
    const diagnosis = diagnoseMesh(data);
    const { positions, triangles } = data;
    const count = triangles.length / 3;
    if (count > this.trianglesLeft)
      return { ...diagnosis, selfIntersections: 0, search: 'skipped' };
    this.trianglesLeft -= count;
    const surface = {
      positions,
      vertexIds: consecutive(0, positions.length / 3),
      faces: { ids: consecutive(0, count), corners: triangles },
    };
    const { pairs, complete } = findSelfIntersections(surface, {
      maxPairs: MOST_PAIRS,
      maxSteps: count * (STEPS_PER_TRIANGLE + SPARE_STEPS / Math.max(this.triangleCount, 1)),
    });
    const search = complete ? 'complete' : 'stopped';
    return { ...diagnosis, selfIntersections: pairs.length, search };
  }
}

export type Counts = Omit<Findings, 'search'>;

/** Each fault as a clause that follows "has". */
export function faultsOf(found: Counts, isComplete: boolean): string[] {
  const faults: [number, string][] = [
    [
      found.borderEdges,
      `${counted(found.borders, 'hole or open border', 'holes or open borders')} (${counted(found.borderEdges, 'border edge')})`,
    ],
    [found.nonManifoldEdges, counted(found.nonManifoldEdges, 'non-manifold edge')],
    [
      found.nonManifoldVertices,
      counted(found.nonManifoldVertices, 'non-manifold vertex', 'non-manifold vertices'),
    ],
    [found.misorientedEdges, `inconsistent winding at ${counted(found.misorientedEdges, 'edge')}`],
    [found.inwardComponents, `${counted(found.inwardComponents, 'closed surface')} wound inward`],
    [found.degenerateFaces, `${counted(found.degenerateFaces, 'degenerate triangle')} of no area`],
    [found.duplicateFaces, counted(found.duplicateFaces, 'duplicate triangle')],
    [found.unusedVertices, counted(found.unusedVertices, 'unused vertex', 'unused vertices')],
    [
      found.selfIntersections,
      `${isComplete ? '' : 'at least '}${counted(found.selfIntersections, 'pair')} of self-intersecting triangles`,
    ],
  ];
  return faults.filter(([count]) => count > 0).map(([, clause]) => clause);
}

export const SEARCH_NOTES = {
  skipped: `skipped, as it covers up to ${counted(MOST_TRIANGLES_SEARCHED, 'triangle')} of a file`,
  stopped: 'stopped at its limit, so there may be more than it found',
} as const;
