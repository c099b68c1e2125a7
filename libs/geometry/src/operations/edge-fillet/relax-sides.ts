import type { ElementId } from '../../core/ids';
import { add, distance, scale, subtract, type Vec3 } from '../../numerics/vector';
import type { FilletZone } from './fillet-zone';
import { frameAround, type GuideSurface, returnToGuide } from './guide-surface';
import { type Moves, tautBalance } from './round-skin';
import { balanceSprings } from './spring-net';
import type { SurfaceGraph } from './surface-graph';
import { signedQuality } from './triangle-quality';

/** A node is left alone once its faces have this share of the quality that they had. */
const FAIR_SHARE = 0.5;
const MOST_SWEEPS = 12;
const MOST_TRIES = 24;

// prettier-ignore
const COMPASS = [[1, 0], [0.7, 0.7], [0, 1], [-0.7, 0.7], [-1, 0], [-0.7, -0.7], [0, -1], [0.7, -0.7]];

/** Adds moves within the side faces that make room for the fillet's profile: φ1, then untangling. */
export function relaxSides(graph: SurfaceGraph, { side }: FilletZone, moves: Moves): void {
  const nodes = [...side.keys()];
  const given = new Map([...moves].map(([node, to]) => [node, subtract(to, graph.position(node))]));
  const balances = nodes.map((node) => tautBalance(graph, node, graph.facesAt(node)));
  const shifts = balanceSprings(balances, nodes, given);
  const guided = [...side].flatMap(([node, { guide }]) => (guide ? [{ node, guide }] : []));
  for (const { node, guide } of guided) {
    const home = graph.position(node);
    moves.set(node, returnToGuide(guide, home, add(home, shifts?.get(node) ?? [0, 0, 0])));
  }
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    const improved = guided.filter(({ node, guide }) => untangle(graph, moves, node, guide));
    if (improved.length === 0) return;
  }
}

/** A compass search on the guide for a place where the node's worst face is better. */
function untangle(
  graph: SurfaceGraph,
  moves: Moves,
  node: ElementId,
  guide: GuideSurface,
): boolean {
  const home = graph.position(node);
  const scoreAt = (point: Vec3): number => {
    moves.set(node, point);
    return graph.facesAt(node).reduce((worst, face) => {
      const quality = signedQuality(graph.triangle(face), graph.triangle(face, moves));
      return Math.min(worst, quality / graph.quality(face));
    }, Infinity);
  };
  const start = moves.get(node) ?? home;
  let [best, bestScore] = [start, scoreAt(start)];
  let step = graph
    .spokes(node)
    .reduce((least, { to }) => Math.min(least, distance(home, graph.position(to)) / 2), Infinity);
  for (let tries = 0; tries < MOST_TRIES && bestScore < FAIR_SHARE; tries++) {
    const centre = best;
    const [u, v] = frameAround(guide(centre).normal);
    for (const [x, y] of COMPASS) {
      const point = returnToGuide(
        guide,
        home,
        add(centre, add(scale(u, x * step), scale(v, y * step))),
      );
      const score = scoreAt(point);
      if (score > bestScore + 1e-3) [best, bestScore] = [point, score];
    }
    if (best === centre) step /= 2;
  }
  moves.set(node, best);
  return best !== start;
}
