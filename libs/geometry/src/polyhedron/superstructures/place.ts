import { formatId } from '../../core/ids';
import { Refusal } from '../../core/refusal';
import { type Bounds, boundsOf } from '../../numerics/bounds';
import { approximatePoint, type ExactPoint, type Plane, sideOf } from '../plane';
import type { Superstructure } from '../polyhedron';
import { liftOnto, type Loop, midpointOf, PLAN } from './flat';
import { type Footprint, footprintOf, slackOf } from './footprint';
import { type Host, type HostFace, meetInPlan } from './host';
import { KIND_NAMES, type Part, partsOf, requireShape } from './kinds';
import { type Cover, overlay, type Overlay } from './overlay';
import { type Flanks, regionsOf } from './regions';

/** A piece of a support that has one plane for the roof and one for what replaces it. */
export interface Patch {
  readonly face: HostFace;
  readonly top: Plane;
  readonly role: string;
  /** In plan. */
  readonly loops: readonly Loop[];
}

/** An object laid over the roof of a host. */
export interface Placement {
  readonly object: Superstructure;
  readonly footprint: Footprint;
  readonly parts: readonly Part[];
  readonly patches: readonly Patch[];
  /** The box round the roof under its support. */
  readonly bounds: Bounds;
  /** Faces under the roof that its top reaches down to. */
  readonly pierced: readonly HostFace[];
}

type Layer = Part | HostFace;
type PatchLabel = Omit<Patch, 'loops'>;

/** Refuses an object that has no shape, or that is not wholly over the host. */
export function place(host: Host, object: Superstructure): Placement {
  requireShape(object);
  const footprint = footprintOf(host, object);
  const parts = partsOf(object, footprint.corners);
  const reach = boundsOf(footprint.corners.flatMap(approximatePoint));
  const faces = host.faces.filter((face) => meetInPlan(face.bounds, reach));
  const plan = overlay<Layer>(
    [
      ...parts.map((part) => ({ layer: part, loops: [part.support] })),
      ...faces.map((face) => ({ layer: face, loops: face.loops.map(inPlan) })),
    ],
    PLAN,
  );
  const { labels, pierced, overhangs } = labelPlan(plan);
  const patches = regionsOf(plan, labels).regions.map(({ label, loops }) => ({ ...label, loops }));
  if (overhangs) throw outsideOutline(object, patches);
  const roof = patches.flatMap(({ face, loops }) =>
    loops.flat().flatMap((point) => approximatePoint(liftOnto(face.plane, point))),
  );
  return { object, footprint, parts, patches, bounds: boundsOf(roof), pierced };
}

/** Refuses heights at which the object cannot be built, in any unit. */
export function requireBuildable({ object, bounds, patches, pierced }: Placement): void {
  const [height, low, high] = [object.heights[0], bounds.min[2], bounds.max[2]];
  const elements = faceIdsOf(patches);
  if (object.kind === 'chimney' && height <= high) {
    const message = `The chimney's top at ${height} is not above the roof, which reaches ${figure(high)} under it.`;
    throw new Refusal('chimney-too-low', message, { elements, hint: 'Raise the top.' });
  }
  if (object.kind === 'terrace' && (height >= high || height > low + slackOf(object))) {
    const message = `The terrace's floor at ${height} is not below the roof, which comes down to ${figure(low)} over it.`;
    throw new Refusal('terrace-too-high', message, { elements, hint: 'Lower the floor.' });
  }
  if (pierced.length > 0) {
    throw new Refusal(
      'cuts-through',
      `The terrace's floor at ${height} reaches the underside of the building.`,
      {
        elements: faceIdsOf(pierced.map((face) => ({ face }))),
        hint: 'Raise the floor. Its height is a z coordinate, not a depth below the roof.',
      },
    );
  }
}

export function faceIdsOf(patches: readonly Pick<Patch, 'face'>[]): string[] {
  return [...new Set(patches.map(({ face }) => formatId('face', face.id)))];
}

function figure(height: number): number {
  return Number(height.toPrecision(7));
}

function inPlan(loop: Loop): Loop {
  return loop.map((point) => liftOnto(PLAN, point));
}

/** Finds the roof face on each side of each edge within the support. */
function labelPlan({ points, edges }: Overlay<Layer>): {
  labels: Flanks<PatchLabel>[];
  pierced: HostFace[];
  overhangs: boolean;
} {
  const known = new Map<Part, Map<HostFace, PatchLabel>>();
  const pierced = new Set<HostFace>();
  let overhangs = false;

  const labelOf = (cover: Cover<Layer>, ends: readonly ExactPoint[]): PatchLabel | undefined => {
    const part = [...cover.keys()].find((layer) => 'support' in layer);
    if (!part) return undefined;
    const stack = [...cover.keys()].filter((layer) => 'plane' in layer);
    const face = highestOver(stack, midpointOf(ends[0], ends[1]));
    overhangs ||= !face;
    if (!face) return undefined;

    const ofPart = known.get(part) ?? new Map<HostFace, PatchLabel>();
    const label = ofPart.get(face) ?? { face, top: part.topOver(face.plane), role: part.role };
    known.set(part, ofPart.set(face, label));
    // Only a floor lies below the roof, and it can leave the solid only through a downward face.
    for (const lower of part.role === 'floor' ? stack : []) {
      if (lower.facesUp) continue;
      if (ends.some((end) => sideOf(liftOnto(label.top, end), lower.plane) >= 0))
        pierced.add(lower);
    }
    return label;
  };
  const labels = edges.map(({ from, to, below, above }): Flanks<PatchLabel> => {
    const ends = [points[from], points[to]];
    return [labelOf(below, ends), labelOf(above, ends)];
  });
  return { labels, pierced: [...pierced], overhangs };
}

function highestOver(stack: readonly HostFace[], point: ExactPoint): HostFace | undefined {
  let highest: HostFace | undefined;
  for (const face of stack) {
    if (!face.facesUp) continue;
    if (!highest || sideOf(liftOnto(face.plane, point), highest.plane) > 0) highest = face;
  }
  return highest;
}

function outsideOutline(object: Superstructure, patches: readonly Patch[]): Refusal {
  const { kind, width, depth, center } = object;
  const subject = `The ${width} × ${depth} ${KIND_NAMES[kind]} at (${center.join(', ')})`;
  const fault = patches.length > 0 ? 'reaches beyond the outline of' : 'is not over';
  return new Refusal('outside-outline', `${subject} ${fault} the building.`, {
    elements: faceIdsOf(patches),
    hint: patches.length > 0 ? 'Move it inward, or make it smaller.' : 'Point at the roof.',
  });
}
