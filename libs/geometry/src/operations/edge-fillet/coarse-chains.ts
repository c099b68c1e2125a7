import type { ElementId } from '../../core/ids';
import { cos, RADIANS_PER_DEGREE, sin } from '../../numerics/trigonometry';
import { distance } from '../../numerics/vector';
import { growZone } from './fillet-zone';
import type { Moves } from './round-skin';
import { type Chain, chainSpokesOf, edgesOfChain } from './sharp-chains';
import type { Spoke, SurfaceGraph } from './surface-graph';

/**
 * Of an edge's sharpness, the tangent of half its bend. On an even mesh one ring leaves a fifth of
 * it, whatever the angle. An edge that keeps more than this was pushed about rather than rounded.
 */
const MOST_SHARPNESS_KEPT = 0.5;

/** Whether most of a chain, taken alone, lacks nodes to round it with: a row on each side, or two on one. */
export function lacksRoom(graph: SurfaceGraph, chain: Chain): boolean {
  const { free } = growZone(graph, chainSpokesOf(graph, [chain]), 2, new Set());
  return !holdsForHalf(graph, chain, (from, { to, faces }) => {
    const beside = faces
      .map((face) => graph.apex(face, from, to))
      .filter((node) => free.get(node) === 1);
    return (
      beside.length === 2 || beside.flatMap(graph.spokes).some((spoke) => free.get(spoke.to) === 2)
    );
  });
}

export function staysSharp(graph: SurfaceGraph, chain: Chain, moves: Moves): boolean {
  return !holdsForHalf(graph, chain, (from, spoke) => {
    const bend = graph.bend(from, spoke, moves);
    return (
      bend < graph.sharpDegrees * RADIANS_PER_DEGREE ||
      sharpnessOf(bend) <= MOST_SHARPNESS_KEPT * sharpnessOf(spoke.bend)
    );
  });
}

function sharpnessOf(bend: number): number {
  return sin(bend / 2) / cos(bend / 2);
}

/** Whether the edges that pass the test make up at least half the chain's length. */
function holdsForHalf(
  graph: SurfaceGraph,
  chain: Chain,
  test: (from: ElementId, spoke: Spoke) => boolean,
): boolean {
  let balance = 0;
  for (const [from, to] of edgesOfChain(chain)) {
    const spoke = graph.spoke(from, to);
    const size = distance(graph.position(from), graph.position(to));
    balance += spoke && test(from, spoke) ? size : -size;
  }
  return balance >= 0;
}
