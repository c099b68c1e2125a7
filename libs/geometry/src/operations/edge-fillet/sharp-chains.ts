import { type Edge, edgeBetween, type ElementId, formatEdge } from '../../core/ids';
import { RADIANS_PER_DEGREE } from '../../numerics/trigonometry';
import type { Spoke, SurfaceGraph } from './surface-graph';

/** The vertices along a run of creases. A loop ends with the vertex that it starts with. */
export type Chain = readonly ElementId[];

/** A crease that turns by more than this has a corner, though no other crease meets it there. */
const CORNER_TURN = 61 * RADIANS_PER_DEGREE;

/** Grows each crease both ways as far as a corner, a branch or its end (Lou et al. 2015). */
export function growChains(graph: SurfaceGraph, creases: readonly Edge[]): Chain[] {
  const taken = new Set<string>();
  const chains: Chain[] = [];
  for (const [a, b] of creases) {
    if (taken.has(formatEdge([a, b]))) continue;
    const { path, isLoop } = follow(graph, a, b);
    const chain = isLoop ? path : [...follow(graph, b, a).path.slice(2).reverse(), ...path];
    for (const edge of edgesOfChain(chain)) taken.add(formatEdge(edge));
    chains.push(chain);
  }
  return chains;
}

export function edgesOfChain(chain: Chain): Edge[] {
  return chain.slice(1).map((vertex, i) => edgeBetween(chain[i], vertex));
}

/** For each vertex of the chains, in id order, its edges that belong to them. */
export function chainSpokesOf(
  graph: SurfaceGraph,
  chains: readonly Chain[],
): Map<ElementId, Spoke[]> {
  const edges = new Set(chains.flatMap(edgesOfChain).map(formatEdge));
  return new Map(
    chains
      .flat()
      .sort((a, b) => a - b)
      .map((vertex) => [
        vertex,
        graph.spokes(vertex).filter(({ to }) => edges.has(formatEdge([vertex, to]))),
      ]),
  );
}

function follow(
  graph: SurfaceGraph,
  first: ElementId,
  second: ElementId,
): { path: ElementId[]; isLoop: boolean } {
  const path = [first, second];
  for (let [from, at] = path; ;) {
    const onward = graph.features(at).filter(({ to, kind }) => to !== from && kind !== 'seam');
    if (onward.length !== 1 || onward[0].kind !== 'crease') return { path, isLoop: false };
    const { to } = onward[0];
    if (graph.turn(from, at, to) > CORNER_TURN) return { path, isLoop: false };
    if (at === first && to === second) return { path, isLoop: true };
    path.push(to);
    [from, at] = [at, to];
  }
}
