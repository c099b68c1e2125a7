import type { ElementId } from '../../core/ids';
import { distance } from '../../numerics/vector';
import type { FilletZone } from './fillet-zone';
import type { Moves } from './round-skin';
import { type Chain, edgesOfChain } from './sharp-chains';
import type { Spoke, SurfaceGraph } from './surface-graph';

/** A chain that keeps more of its bend than this has been pushed about rather than rounded. */
const MOST_BEND_KEPT = 0.85;

/** Whether most of a chain has only corners and other creases for neighbours, and no node to round with. */
export function lacksRoom(graph: SurfaceGraph, chain: Chain, { free }: FilletZone): boolean {
  const roomy = meanAlong(graph, chain, (from, { to, faces }) =>
    Number(faces.some((face) => free.get(graph.apex(face, from, to)))),
  );
  return roomy < 0.5;
}

export function staysSharp(graph: SurfaceGraph, chain: Chain, moves: Moves): boolean {
  const kept = meanAlong(
    graph,
    chain,
    (from, spoke) => graph.bend(from, spoke, moves) / spoke.bend,
  );
  return kept > MOST_BEND_KEPT;
}

/** Weighted by length. */
function meanAlong(
  graph: SurfaceGraph,
  chain: Chain,
  measure: (from: ElementId, spoke: Spoke) => number,
): number {
  let sum = 0;
  let total = 0;
  for (const [from, to] of edgesOfChain(chain)) {
    const spoke = graph.spoke(from, to);
    const size = distance(graph.position(from), graph.position(to));
    if (spoke) sum += size * measure(from, spoke);
    total += size;
  }
  return sum / total;
}
