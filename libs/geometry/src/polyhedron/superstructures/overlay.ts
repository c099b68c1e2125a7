// The exact overlay of outlines that lie in one plane. Points are ordered by their first coordinate
// and then their second, which acts as a slight shear: no edge is "vertical" to the sweep.
import { sidesOf } from '../boundary';
import { exactCross, exactDot } from '../exact-vector';
import { compareSpots, type Spot, turn, viewOf } from '../planar';
import type { ExactPoint, Plane } from '../plane';
import { type Loop, pointBetween, pointKey } from './flat';

export interface Outline<Layer> {
  readonly layer: Layer;
  readonly loops: readonly Loop[];
}

/** How often each layer winds round a place. Layers that do not are left out. */
export type Cover<Layer> = ReadonlyMap<Layer, number>;

/** It runs from the earlier point to the later, so that what is above it lies to its left. */
export interface OverlayEdge<Layer> {
  readonly from: number;
  readonly to: number;
  readonly above: Cover<Layer>;
  readonly below: Cover<Layer>;
  /** The edge next below its start, which always comes earlier in the list. */
  readonly under: number | undefined;
}

/** Edges meet only at their ends. They are listed by their start, and there from the bottom up. */
export interface Overlay<Layer> {
  readonly points: readonly ExactPoint[];
  readonly edges: readonly OverlayEdge<Layer>[];
  /** For each point, its edges in counter-clockwise order. */
  readonly around: readonly (readonly number[])[];
}

interface Node extends Spot {
  readonly point: ExactPoint;
  rank: number;
}

interface Segment<Layer> {
  readonly first: Node;
  readonly last: Node;
  readonly layer: Layer;
  readonly winding: number;
  readonly stops: Set<Node>;
}

/** As seen from outside the plane. */
export function overlay<Layer>(outlines: readonly Outline<Layer>[], plane: Plane): Overlay<Layer> {
  const view = viewOf(plane);
  const nodes = new Map<string, Node>();
  const nodeAt = (point: ExactPoint): Node => {
    const key = pointKey(point);
    const node = nodes.get(key) ?? { ...view(point), point, rank: 0 };
    nodes.set(key, node);
    return node;
  };
  const segments = outlines.flatMap(({ layer, loops }) =>
    loops
      .flatMap((loop) => sidesOf(loop.map(nodeAt)))
      .filter(([a, b]) => a !== b)
      .map(([a, b]): Segment<Layer> => {
        const winding = -compareSpots(a, b);
        const [first, last] = winding > 0 ? [a, b] : [b, a];
        return { first, last, layer, winding, stops: new Set([a, b]) };
      }),
  );
  markMeetings(segments, nodeAt);
  const sorted = [...nodes.values()].sort(compareSpots);
  sorted.forEach((node, rank) => (node.rank = rank));
  return sweep(sorted, piecesOf(segments, sorted.length));
}

/** Adds to the stops of each segment the points where others cross it or end on it. */
function markMeetings<Layer>(
  segments: Segment<Layer>[],
  nodeAt: (point: ExactPoint) => Node,
): void {
  const meetEnds = ({ first, last, stops }: Segment<Layer>, other: Segment<Layer>): number[] =>
    [other.first, other.last].map((end) => {
      const side = turn(first, last, end);
      if (side === 0 && compareSpots(first, end) < 0 && compareSpots(end, last) < 0) stops.add(end);
      return side;
    });

  segments.sort((a, b) => a.first.u - b.first.u);
  segments.forEach((one, i) => {
    const [low, high] = [Math.min(one.first.v, one.last.v), Math.max(one.first.v, one.last.v)];
    for (let j = i + 1; j < segments.length && segments[j].first.u <= one.last.u; j++) {
      const other = segments[j];
      const { first, last } = other;
      if (Math.min(first.v, last.v) > high || Math.max(first.v, last.v) < low) continue;
      const [[a, b], [c, d]] = [meetEnds(one, other), meetEnds(other, one)];
      if (a * b >= 0 || c * d >= 0) continue;
      const line = exactCross(one.first.exact, one.last.exact);
      const [atFirst, atLast] = [exactDot(line, first.exact), exactDot(line, last.exact)];
      const crossing = nodeAt(pointBetween(first.point, atFirst, last.point, atLast));
      one.stops.add(crossing);
      other.stops.add(crossing);
    }
  });
}

/** For each point, the later points that it is joined to, and how the cover changes across each join. */
type Pieces<Layer> = Map<number, Cover<Layer>>[];

function piecesOf<Layer>(segments: readonly Segment<Layer>[], pointCount: number): Pieces<Layer> {
  const pieces: Pieces<Layer> = Array.from({ length: pointCount }, () => new Map<number, never>());
  for (const { stops, layer, winding } of segments) {
    const ranks = [...stops].map(({ rank }) => rank).sort((a, b) => a - b);
    for (let i = 1; i < ranks.length; i++) {
      const starting = pieces[ranks[i - 1]];
      const step = addCovers(starting.get(ranks[i]), new Map([[layer, winding]]));
      if (step.size > 0) starting.set(ranks[i], step);
      else starting.delete(ranks[i]);
    }
  }
  return pieces;
}

function sweep<Layer>(nodes: readonly Node[], pieces: Pieces<Layer>): Overlay<Layer> {
  const edges: OverlayEdge<Layer>[] = [];
  const turnAt = (a: number, b: number, c: number): number => turn(nodes[a], nodes[b], nodes[c]);
  let crossed: number[] = [];

  const around = pieces.map((starting, from) => {
    let [low, high] = [0, crossed.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      const edge = edges[crossed[middle]];
      if (turnAt(edge.from, edge.to, from) > 0) low = middle + 1;
      else high = middle;
    }
    while (high < crossed.length && edges[crossed[high]].to === from) high++;

    let under = low > 0 ? crossed[low - 1] : undefined;
    const started = [...starting]
      .sort(([a], [b]) => turnAt(from, b, a))
      .map(([to, step]) => {
        const below = under === undefined ? new Map<Layer, number>() : edges[under].above;
        edges.push({ from, to, below, above: addCovers(below, step), under });
        return (under = edges.length - 1);
      });
    const ended = crossed.slice(low, high);
    crossed = [...crossed.slice(0, low), ...started, ...crossed.slice(high)];
    return [...started, ...ended.reverse()];
  });
  return { points: nodes.map(({ point }) => point), edges, around };
}

function addCovers<Layer>(cover: Cover<Layer> | undefined, step: Cover<Layer>): Cover<Layer> {
  const sum = new Map(cover);
  for (const [layer, winding] of step) {
    const total = (sum.get(layer) ?? 0) + winding;
    if (total === 0) sum.delete(layer);
    else sum.set(layer, total);
  }
  return sum;
}
