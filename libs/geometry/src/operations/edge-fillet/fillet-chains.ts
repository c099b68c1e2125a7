import { type Edge, formatEdge, formatId } from '../../core/ids';
import { Refusal } from '../../core/refusal';
import { counted } from '../../core/words';
import type { ProgressListener } from '../../operation/operation';
import { lacksRoom, staysSharp } from './coarse-chains';
import { type Failure, type Fillet, filletByRings } from './fillet-by-rings';
import { growZone } from './fillet-zone';
import { type Chain, chainSpokesOf, edgesOfChain } from './sharp-chains';
import type { SurfaceGraph } from './surface-graph';

/** After solving for this many nodes, the search for rings that work halves them in place of counting down. */
const SEARCH_BUDGET = 200_000;

const FAULTS: Readonly<Record<Failure['fault'], { code: string; consequence: string }>> = {
  unheld: { code: 'fillet-too-large', consequence: 'would leave no node of the surface in place' },
  folded: { code: 'fillet-folds', consequence: 'would fold or flatten faces' },
  intersecting: { code: 'fillet-intersects', consequence: 'would cut through other faces' },
};

export interface FilletRequest {
  readonly graph: SurfaceGraph;
  readonly chains: readonly Chain[];
  /** Chains with one of these edges must be rounded. The others may be left out if too coarse. */
  readonly required: readonly Edge[];
  readonly rings: number;
  readonly progress: ProgressListener;
}

/** The fillet and the chains that it rounds, or a refusal that says what would work. */
export function filletChains(request: FilletRequest): { fillet: Fillet; chains: Chain[] } {
  const { graph, rings, progress } = request;
  const chains = roomyChains(request);
  const spokes = chainSpokesOf(graph, chains);
  let ticks = 0;
  // How many attempts it will take is not known, so each covers a share of the rest.
  const tick = (): void => progress(1 - 2 / (2 + ++ticks), 'Rounding');
  const isRounded = (result: Fillet | Failure): result is Fillet =>
    !('fault' in result) && !chains.every((chain) => staysSharp(graph, chain, result.moves));

  const result = filletByRings(graph, spokes, rings, tick);
  if (!('fault' in result)) {
    if (isRounded(result)) return { fillet: result, chains };
    throw tooCoarse(chains);
  }

  // Rings past the last that holds a node change nothing.
  const depth = [...result.zone.free.values()].reduce((most, ring) => Math.max(most, ring), 0);
  let fewer = Math.min(rings - 1, depth);
  for (let work = 0; fewer > 0; fewer = work < SEARCH_BUDGET ? fewer - 1 : fewer >>> 1) {
    const smaller = filletByRings(graph, spokes, fewer, tick);
    work += smaller.zone.free.size;
    if (isRounded(smaller)) break;
  }
  const { code, consequence } = FAULTS[result.fault];
  throw new Refusal(code, `A fillet of ${counted(rings, 'ring')} ${consequence}.`, {
    elements:
      result.faces.length > 0
        ? result.faces.map((face) => formatId('face', face))
        : namesOf(chains),
    hint:
      fewer > 0
        ? `The largest that works here is "rings": ${fewer}.`
        : 'No smaller fillet works here either. The mesh needs smaller, more even triangles along this edge.',
  });
}

function roomyChains({ graph, chains, required }: FilletRequest): Chain[] {
  const firstRing = growZone(graph, chainSpokesOf(graph, chains), 1, new Set());
  const coarse = new Set(chains.filter((chain) => lacksRoom(graph, chain, firstRing)));
  const named = new Set(required.map(formatEdge));
  const missed = [...coarse].filter((chain) => namesOf([chain]).some((name) => named.has(name)));
  if (missed.length > 0) throw tooCoarse(missed);
  if (coarse.size === chains.length) throw tooCoarse(chains);
  return chains.filter((chain) => !coarse.has(chain));
}

function tooCoarse(chains: readonly Chain[]): Refusal {
  const message =
    'The mesh is too coarse here to fillet by rings: the neighbours of this edge are corners or lie on other sharp edges, so there are no nodes to round it with.';
  return new Refusal('mesh-too-coarse', message, {
    elements: namesOf(chains),
    hint: 'Use a mesh with a few rows of triangles on each side of the edge: give a box or cylinder more divisions, import a finer or finite-element mesh, or fillet before simplifying.',
  });
}

function namesOf(chains: readonly Chain[]): string[] {
  return chains.flatMap(edgesOfChain).map(formatEdge);
}
