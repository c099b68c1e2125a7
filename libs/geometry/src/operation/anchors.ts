import { formatParsedId, type ParsedId } from '../core/ids';
import type { Body } from '../model/model';
import {
  distance,
  dot,
  normalize,
  pointAt,
  scale,
  add,
  subtract,
  type Vec3,
} from '../numerics/vector';
import { elementsWithin } from './selection';
import { edgesOfFace, type SurfaceView, surfaceViewOf } from './surface-view';

/**
 * Where an element was, to find it again once it has been replaced: a point on it, the unit
 * direction of an edge or normal of a face, and a length that tells its scale.
 */
export type Anchor = readonly [...Vec3, ...Vec3, number];

/** A match may lie this share of the element's size from where it was. */
const NEARNESS = 1e-4;
/** The cosine of the angle by which it may have turned: about a quarter of a degree. */
const ALIGNMENT = 0.99999;

/** Nothing for an element that is never replaced, or that cannot be told by its place. */
export function anchorOf(body: Body, element: ParsedId): Anchor | undefined {
  const view = surfaceViewOf(body.shape);
  if (element.kind === 'edge') {
    const [a, b] = element.ends.map((end) => view.position(end));
    return [...scale(add(a, b), 0.5), ...normalize(subtract(b, a)), distance(a, b)];
  }
  if (element.kind === 'face') {
    const [side] = edgesOfFace(view, element.id);
    return [...view.pointIn(element.id), ...view.normalOf(element.id), lengthOf(view, side)];
  }
  if (element.kind !== 'vertex') return undefined;
  const point = view.position(element.id);
  const other = view.nearest('vertex', point, (id) =>
    id === element.id ? Infinity : distance(view.position(id), point),
  );
  return [...point, 0, 0, 0, other === undefined ? 0 : distance(view.position(other), point)];
}

/** The public ids of all elements of a kind that lie where the anchor says. */
export function findByAnchor(body: Body, kind: ParsedId['kind'], anchor: Anchor): string[] {
  if (kind !== 'vertex' && kind !== 'edge' && kind !== 'face') return [];
  const view = surfaceViewOf(body.shape);
  const direction = pointAt(anchor, 1);
  const matches = elementsWithin(
    body.shape,
    view,
    kind,
    pointAt(anchor, 0),
    NEARNESS * anchor[6],
  ).filter((element) => {
    if (element.kind === 'face') return dot(view.normalOf(element.id), direction) >= ALIGNMENT;
    if (element.kind !== 'edge') return true;
    const [a, b] = element.ends.map((end) => view.position(end));
    return Math.abs(dot(normalize(subtract(b, a)), direction)) >= ALIGNMENT;
  });
  return [...new Set(matches.map(formatParsedId))];
}

function lengthOf(view: SurfaceView, [a, b]: readonly [number, number]): number {
  return distance(view.position(a), view.position(b));
}
