import type { Loop } from './flat';
import type { Overlay } from './overlay';

/** A connected piece of the plane. Where it is pinched, a loop passes through a point twice. */
export interface Region<Label> {
  readonly label: Label;
  /** The outer loop first, counter-clockwise; holes run clockwise. */
  readonly loops: Loop[];
}

/** What lies on the two sides of an edge of an overlay, if anything. */
export type Flanks<Value> = readonly [below: Value | undefined, above: Value | undefined];

/** Joins the cells of an overlay that have the same label and share an edge. */
export function regionsOf<Label>(
  overlay: Overlay<unknown>,
  labels: readonly Flanks<Label>[],
): { regions: Region<Label>[]; flanks: Flanks<Region<Label>>[] } {
  const regions: Region<Label>[] = [];
  const flanks: Flanks<Region<Label>>[] = [];
  const isBorder = (edge: number): boolean => labels[edge][0] !== labels[edge][1];
  // Keyed by side: twice the edge, plus 1 for the side above it.
  const owners = new Map<number, Region<Label>>();

  const claim = (side: number, region: Region<Label>): Region<Label> => {
    const { sides, corners } = walkBorder(overlay, side, isBorder);
    for (const walked of sides) owners.set(walked, region);
    region.loops.push(corners.map((index) => overlay.points[index]));
    return region;
  };

  // The sweep meets an outer border first from outside, and a hole first from within its region.
  overlay.edges.forEach(({ under }, edge) => {
    const below = under === undefined ? undefined : flanks[under][1];
    const label = labels[edge][1];
    let above = below;
    if (isBorder(edge)) {
      if (below && !owners.has(2 * edge)) claim(2 * edge, below);
      above = owners.get(2 * edge + 1);
      if (!above && label !== undefined) {
        regions.push((above = claim(2 * edge + 1, { label, loops: [] })));
      }
    }
    flanks.push([below, above]);
  });
  return { regions, flanks };
}

/** Once round, with the region on the left, taking the sharpest left turn at each point. */
function walkBorder(
  { edges, around }: Overlay<unknown>,
  start: number,
  isBorder: (edge: number) => boolean,
): { sides: number[]; corners: number[] } {
  const sides: number[] = [];
  const corners: number[] = [];
  let side = start;
  do {
    const edge = side >> 1;
    const corner = side % 2 === 1 ? edges[edge].to : edges[edge].from;
    sides.push(side);
    corners.push(corner);
    const borders = around[corner].filter(isBorder);
    const next = borders[(borders.indexOf(edge) + borders.length - 1) % borders.length];
    side = 2 * next + Number(edges[next].from === corner);
  } while (side !== start);
  return { sides, corners };
}
