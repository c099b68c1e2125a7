import type { ElementId } from '../core/ids';
import { positionFinder, sortedUnique } from '../core/sorted';
import { type Bounds, boundsOf, uniteBounds } from '../numerics/bounds';
import { BoxTree } from '../numerics/box-tree';
import { trianglesIntersect } from '../numerics/triangle-intersection';
import { flattenFaces, type FlatSurface } from './flat-mesh';
import type { Mesh } from './mesh';

/** The ids of two faces, the lower first. */
export type FacePair = readonly [ElementId, ElementId];

export interface SearchLimits {
  readonly maxPairs?: number;
  /** A step is one pair of faces looked at. A sound mesh takes some 40 for each face. */
  readonly maxSteps?: number;
}

/** Changed faces that share one look-up in the mesh's index. */
const FACES_PER_LOOK_UP = 32;

/**
 * The pairs of faces that meet, in the sense of `trianglesIntersect`, ascending. `complete` is
 * false if a limit stopped the search, so that there may be more.
 */
export function findSelfIntersections(
  surface: FlatSurface,
  { maxPairs = Infinity, maxSteps = Infinity }: SearchLimits = {},
): { pairs: FacePair[]; complete: boolean } {
  const { ids } = surface.faces;
  const search = new FaceSearch(surface);
  const pairs: FacePair[] = [];
  let face = 0;
  for (; face < ids.length && pairs.length <= maxPairs && search.steps <= maxSteps; face++) {
    for (const other of search.facesMeeting(face, face + 1)) pairs.push([ids[face], ids[other]]);
  }
  return {
    pairs: pairs.slice(0, maxPairs),
    complete: face === ids.length && pairs.length <= maxPairs,
  };
}

/**
 * The pairs of faces that meet in `after` and did not in `before`, ascending. The cost follows the
 * change (R7). A face that `before` lacks has no past, so all that it meets is new.
 * @param changedFaces the faces that were added or whose corners moved; removed ones are ignored.
 */
export function newIntersections(
  before: Mesh,
  after: Mesh,
  changedFaces: Iterable<ElementId>,
): FacePair[] {
  const changed = flattenFaces(after, changedFaces);
  const nearby = flattenFaces(after, facesNear(after, changed));
  const { ids } = nearby.faces;
  const indexOf = positionFinder(ids);
  const isChanged = new Set(changed.faces.ids);
  const search = new FaceSearch(nearby);
  const pairs: FacePair[] = [];
  for (const id of changed.faces.ids) {
    for (const index of search.facesMeeting(indexOf(id), 0)) {
      const other = ids[index];
      if (other > id) pairs.push([id, other]);
      else if (!isChanged.has(other)) pairs.push([other, id]);
    }
  }
  return pairs.filter((pair) => !meetIn(before, pair)).sort((p, q) => p[0] - q[0] || p[1] - q[1]);
}

/** Finds the faces of a surface that meet a given one. Faces are indices here. */
class FaceSearch {
  steps = 0;
  private readonly boxes: Float64Array;
  private readonly tree: BoxTree;

  constructor(private readonly surface: FlatSurface) {
    this.boxes = faceBoxes(surface);
    this.tree = treeOf(this.boxes);
  }

  /** Ascending, from the face `first` on. */
  facesMeeting(face: number, first: number): number[] {
    const { boxes, surface } = this;
    const found: number[] = [];
    this.tree.search(boundsAt(boxes, face), (other) => {
      this.steps++;
      if (other < first || other === face || !boxesMeet(boxes, face, other)) return;
      if (facesMeet(surface, face, other)) found.push(other);
    });
    return found.sort((a, b) => a - b);
  }
}

/** All faces whose boxes meet those of `surface`, and some others close by. */
function facesNear(mesh: Mesh, surface: FlatSurface): Float64Array {
  const boxes = faceBoxes(surface);
  // A tree lists its items with neighbours in space next to each other.
  const inSpaceOrder: Bounds[] = [];
  treeOf(boxes).search(boundsOf(surface.positions), (face) => {
    inSpaceOrder.push(boundsAt(boxes, face));
  });
  const found: ElementId[][] = [];
  for (let start = 0; start < inSpaceOrder.length; start += FACES_PER_LOOK_UP) {
    const bounds = uniteBounds(inSpaceOrder.slice(start, start + FACES_PER_LOOK_UP));
    found.push(mesh.elementsIn('face', bounds));
  }
  return sortedUnique(found.flat());
}

function meetIn(mesh: Mesh, pair: FacePair): boolean {
  const surface = flattenFaces(mesh, pair);
  return surface.faces.ids.length === 2 && facesMeet(surface, 0, 1);
}

function facesMeet({ positions, faces: { corners } }: FlatSurface, a: number, b: number): boolean {
  // prettier-ignore
  return trianglesIntersect(
    positions,
    corners[3 * a], corners[3 * a + 1], corners[3 * a + 2],
    corners[3 * b], corners[3 * b + 1], corners[3 * b + 2],
  );
}

/** Min x, y, z then max x, y, z for each face. */
function faceBoxes({ positions, faces: { ids, corners } }: FlatSurface): Float64Array {
  const boxes = new Float64Array(6 * ids.length);
  for (let face = 0; face < ids.length; face++) {
    for (let axis = 0; axis < 3; axis++) {
      const a = positions[3 * corners[3 * face] + axis];
      const b = positions[3 * corners[3 * face + 1] + axis];
      const c = positions[3 * corners[3 * face + 2] + axis];
      boxes[6 * face + axis] = Math.min(a, b, c);
      boxes[6 * face + 3 + axis] = Math.max(a, b, c);
    }
  }
  return boxes;
}

function treeOf(boxes: Float64Array): BoxTree {
  return new BoxTree(boxes.length / 6, (face, box) => {
    for (let i = 0; i < 6; i++) box[i] = boxes[6 * face + i];
  });
}

function boundsAt(boxes: Float64Array, face: number): Bounds {
  const at = 6 * face;
  return {
    min: [boxes[at], boxes[at + 1], boxes[at + 2]],
    max: [boxes[at + 3], boxes[at + 4], boxes[at + 5]],
  };
}

function boxesMeet(boxes: Float64Array, a: number, b: number): boolean {
  for (let axis = 0; axis < 3; axis++) {
    if (boxes[6 * a + axis] > boxes[6 * b + 3 + axis]) return false;
    if (boxes[6 * b + axis] > boxes[6 * a + 3 + axis]) return false;
  }
  return true;
}
