import { type Edge, edgeBetween, formatEdge, isPending, parseId } from '../../core/ids';
import { Refusal } from '../../core/refusal';
import type { Body } from '../../model/model';
import { distanceToSegment } from '../../numerics/closest-point';
import { RADIANS_PER_DEGREE } from '../../numerics/trigonometry';
import { add, scale, type Vec3 } from '../../numerics/vector';
import type { Reference } from '../../operation/parameters';
import { selectEdges } from '../../operation/selection';
import { leastBy } from '../../operation/surface-view';
import type { SurfaceGraph } from './surface-graph';

const MOST_VERTICES_SEARCHED = 3000;

/** The edges that the user named one by one, as against those of a face, a group or a region. */
export function namedEdges(at: readonly Reference[]): Edge[] {
  return at.flatMap((reference) => {
    const element = 'id' in reference ? parseId(reference.id) : undefined;
    return element?.kind === 'edge' ? [element.ends] : [];
  });
}

/** A named edge must be sharp. A face, a group or a region stands for its sharp edges. */
export function pickedCreases(graph: SurfaceGraph, body: Body, at: readonly Reference[]): Edge[] {
  const edges = selectEdges(body, at);
  const isCrease = ([a, b]: Edge): boolean => graph.spoke(a, b)?.kind === 'crease';
  const wrong = namedEdges(at).find((edge) => !isCrease(edge));
  if (wrong) throw notSharp(graph, wrong, whyNotSharp(graph, wrong));
  const creases = edges.filter(isCrease);
  if (creases.length > 0) return creases;
  throw notSharp(graph, edges[0], `No picked edge bends by more than ${graph.sharpDegrees}°.`);
}

function whyNotSharp(graph: SurfaceGraph, edge: Edge): string {
  const spoke = graph.spoke(...edge);
  const subject = `The edge ${formatEdge(edge)}`;
  if (!spoke) return `${subject} is cut by a superstructure.`;
  if (spoke.faces.length === 1) return `${subject} is an open border: a fillet needs two faces.`;
  if (spoke.faces.length > 2)
    return `${subject} has ${spoke.faces.length} faces: a fillet needs two.`;
  if (spoke.kind === 'unsound') return `${subject} has a face without area.`;
  const degrees = Number((spoke.bend / RADIANS_PER_DEGREE).toFixed(1));
  return `${subject} is not sharp: it bends by ${degrees}°, and sharp means more than ${graph.sharpDegrees}°.`;
}

function notSharp(graph: SurfaceGraph, edge: Edge, message: string): Refusal {
  const sharp = creaseCloseTo(graph, edge);
  const lower = 'lower "sharpAngle" to round a gentler one';
  // A fixed number of digits would be too few at national-grid coordinates.
  const spell = (point: Vec3): string =>
    point.map((value) => Number(value.toPrecision(10))).join(', ');
  const hint = sharp
    ? `Pick a sharp edge, such as ${formatEdge(sharp)} at (${spell(middleOf(graph, sharp))}), or ${lower}.`
    : `There is no sharp edge close by. Pick one elsewhere, or ${lower}.`;
  return new Refusal('edge-not-sharp', message, { elements: [formatEdge(edge)], hint });
}

/** The nearest of the creases in the first ring round the edge that has any. */
function creaseCloseTo(graph: SurfaceGraph, edge: Edge): Edge | undefined {
  const middle = middleOf(graph, edge);
  const seen = new Set(edge);
  for (let ring = [...edge]; ring.length > 0 && seen.size < MOST_VERTICES_SEARCHED;) {
    const creases: Edge[] = [];
    const next: number[] = [];
    for (const vertex of ring) {
      for (const { to, kind } of graph.spokes(vertex)) {
        // The user cannot name the vertices that converting superstructures has just made.
        if (kind === 'crease' && !isPending(Math.max(vertex, to)))
          creases.push(edgeBetween(vertex, to));
        if (!seen.has(to)) next.push(to);
        seen.add(to);
      }
    }
    if (creases.length > 0) {
      return leastBy(creases, ([a, b]) =>
        distanceToSegment(middle, graph.position(a), graph.position(b)),
      );
    }
    ring = next;
  }
  return undefined;
}

function middleOf(graph: SurfaceGraph, [a, b]: Edge): Vec3 {
  return scale(add(graph.position(a), graph.position(b)), 0.5);
}
