// How a pin holds on to one element, so that it keeps its place there while the element moves.
import {
  add,
  areaNormal,
  type Body,
  distance,
  dot,
  type ElementId,
  existsIn,
  nearestElement,
  normalize,
  type ParsedId,
  pointAt,
  type Polyhedron,
  scale,
  type Shape,
  solidOf,
  subtract,
  surfaceViewOf,
  tessellate,
  triangulatePolygon,
  type Vec3,
} from '@cohedra/geometry';

export interface Hold {
  readonly element: ParsedId;
  /** Where it was when it took hold. */
  readonly point: Vec3;
  /** It follows these corners, each by its weight. They are vertices, or number a frame's points. */
  readonly corners: readonly ElementId[];
  readonly weights: readonly number[];
  /** Where the corners were. */
  readonly places: readonly Vec3[];
  /** The part of a superstructure that it is on. */
  readonly role: string | undefined;
}

/** A point, a segment or a triangle of an element. */
interface Piece {
  readonly places: readonly Vec3[];
  readonly corners: readonly ElementId[];
  readonly role?: string;
}

/** A point this near its element, as a share of its distance from the origin, is on it. */
const ROUNDING = 1e-14;

/** Takes hold of the nearest of the elements, at the place nearest the point. */
export function holdNearest(
  shape: Shape,
  elements: readonly ParsedId[],
  point: Vec3,
): Hold | undefined {
  let best: Hold | undefined;
  for (const element of elements) {
    const hold = holdOn(shape, element, point);
    if (hold && (!best || distance(hold.point, point) < distance(best.point, point))) best = hold;
  }
  return best;
}

/** Takes hold of the nearest face or superstructure, or in a body without faces, vertex. */
export function holdAnywhere(body: Body, point: Vec3): Hold | undefined {
  const { shape } = body;
  const superstructures = shape.kind === 'polyhedron' ? [...shape.superstructures.keys()] : [];
  const others = superstructures.map((id) => ({ kind: 'superstructure' as const, id }));
  if (shape.vertices.size === 0) return undefined;
  const kind = shape.faces.size > 0 ? 'face' : 'vertex';
  const nearest = nearestElement(body, surfaceViewOf(shape), kind, point);
  return holdNearest(shape, [...others, nearest], point);
}

/** Where the pin is in another shape. Nothing if that lacks the element, or one of the corners held. */
export function placeOf(hold: Hold, shape: Shape): Vec3 | undefined {
  const { element, weights, role } = hold;
  const places = existsIn(shape, element) ? cornerPlaces(hold, shape) : undefined;
  if (!places) return undefined;
  const moves = places.map((place, i) => subtract(place, hold.places[i]));
  if (element.kind !== 'superstructure' && moves.flat().every((move) => move === 0))
    return hold.point;
  const point = add(hold.point, blend(moves, weights));
  if (shape.kind !== 'polyhedron') return point;
  // The weights may lead out of a polygon that has changed its form, or off a part of a frame.
  const pieces = piecesOf(shape, element);
  const alike = pieces.filter((piece) => piece.role === role);
  return nearestOn(alike.length > 0 ? alike : pieces, point)?.point;
}

function holdOn(shape: Shape, element: ParsedId, target: Vec3): Hold | undefined {
  const nearest = existsIn(shape, element) && nearestOn(piecesOf(shape, element), target);
  if (!nearest) return undefined;
  const { piece, point, weights } = nearest;
  const frame = frameOf(shape, element);
  if (!frame) return { element, point, weights, role: undefined, ...piece };
  const along = frame.slice(1).map((end) => fractionAlong(frame[0], end, point));
  return {
    ...{ element, point, corners: [0, 1, 2, 3], places: frame, role: piece.role },
    weights: [1 - along[0] - along[1] - along[2], ...along],
  };
}

function cornerPlaces({ element, corners }: Hold, shape: Shape): Vec3[] | undefined {
  if (element.kind === 'superstructure') return frameOf(shape, element);
  const view = surfaceViewOf(shape);
  const own = element.kind === 'face' ? view.loopsOf(element.id).flat() : corners;
  if (!corners.every((corner) => own.includes(corner))) return undefined;
  return corners.map((corner) => view.position(corner));
}

function piecesOf(shape: Shape, element: ParsedId): Piece[] {
  if (element.kind === 'superstructure')
    return shape.kind === 'polyhedron' ? (partsOf(shape).get(element.id) ?? []) : [];
  const view = surfaceViewOf(shape);
  const pieceAt = (corners: readonly ElementId[]): Piece => ({
    corners,
    places: corners.map((corner) => view.position(corner)),
  });
  if (element.kind === 'edge') return [pieceAt(element.ends)];
  if (element.kind === 'vertex') return [pieceAt([element.id])];
  if (element.kind !== 'face') return [];
  const loops = view.loopsOf(element.id);
  if (shape.kind !== 'polyhedron') return loops.map(pieceAt);
  const corners = loops.flat();
  const triangles = triangulatePolygon(
    corners.flatMap((corner) => view.position(corner)),
    loops.map((loop) => loop.map((corner) => corners.indexOf(corner))),
  ).map((index) => corners[index]);
  return Array.from({ length: triangles.length / 3 }, (_, i) =>
    pieceAt(triangles.slice(3 * i, 3 * i + 3)),
  );
}

const partsByShape = new WeakMap<Polyhedron, Map<ElementId, Piece[]>>();

/** The triangles of each superstructure. */
function partsOf(shape: Polyhedron): Map<ElementId, Piece[]> {
  let parts = partsByShape.get(shape);
  if (parts) return parts;
  partsByShape.set(shape, (parts = new Map<ElementId, Piece[]>()));
  const solid = solidOf(shape);
  const { positions, triangles, faceOfTriangle } = tessellate(solid);
  for (const [triangle, face] of faceOfTriangle.entries()) {
    const { source, role } = solid.faces[face];
    if (source.kind !== 'superstructure') continue;
    const places = [0, 1, 2].map((i) => pointAt(positions, triangles[3 * triangle + i]));
    parts.set(source.id, [...(parts.get(source.id) ?? []), { places, corners: [], role }]);
  }
  return parts;
}

/**
 * A superstructure has no vertices of its own. Its frame is its centre at its lowest height, and
 * the points one width, one depth and one height from there.
 */
function frameOf(shape: Shape, element: ParsedId): Vec3[] | undefined {
  if (shape.kind !== 'polyhedron' || element.kind !== 'superstructure') return undefined;
  const made = shape.superstructures.get(element.id);
  const heights = piecesOf(shape, element).flatMap(({ places }) => places.map(([, , z]) => z));
  if (!made || heights.length === 0) return undefined;
  const [low, high] = [Math.min, Math.max].map((pick) => heights.reduce((a, b) => pick(a, b)));
  const [x, y] = normalize([...made.direction, 0]);
  const origin: Vec3 = [...made.center, low];
  const axes = [scale([y, -x, 0], made.width), scale([x, y, 0], made.depth)];
  return [origin, ...axes.map((axis) => add(origin, axis)), [...made.center, high]];
}

function nearestOn(
  pieces: readonly Piece[],
  target: Vec3,
): { piece: Piece; weights: number[]; point: Vec3 } | undefined {
  let best: ReturnType<typeof nearestOn>;
  let least = Infinity;
  for (const piece of pieces) {
    for (const weights of candidateWeights(piece.places, target)) {
      const point = blend(piece.places, weights);
      const gap = distance(point, target);
      if (gap < least) [best, least] = [{ piece, weights, point }, gap];
    }
  }
  const isOn = least <= ROUNDING * distance(target, [0, 0, 0]);
  return best && isOn ? { ...best, point: target } : best;
}

/** The nearest point is the foot in a triangle, if that is inside, and otherwise on a side. */
function candidateWeights(places: readonly Vec3[], target: Vec3): number[][] {
  if (places.length === 1) return [[1]];
  const next = (i: number, step: number): number => (i + step) % places.length;
  if (places.length === 3) {
    const normal = areaNormal(places[0], places[1], places[2]);
    const weights = places.map(
      (_place, i) =>
        dot(areaNormal(target, places[next(i, 1)], places[next(i, 2)]), normal) /
        dot(normal, normal),
    );
    if (weights.every((weight) => weight >= 0)) return [weights];
  }
  return places.map((from, i) => {
    const fraction = Math.min(1, Math.max(0, fractionAlong(from, places[next(i, 1)], target)));
    return places.map((_place, j) => (j === i ? 1 - fraction : j === next(i, 1) ? fraction : 0));
  });
}

function fractionAlong(from: Vec3, to: Vec3, point: Vec3): number {
  const along = subtract(to, from);
  return dot(subtract(point, from), along) / dot(along, along) || 0;
}

/** From the first place, so that national-grid coordinates lose no digits. */
function blend(places: readonly Vec3[], weights: readonly number[]): Vec3 {
  const [first] = places;
  return places.reduce(
    (sum, place, i) => add(sum, scale(subtract(place, first), weights[i])),
    first,
  );
}
