import type { ElementId } from '../core/ids';
import type { ExactPoint, Plane } from './plane';
import type { Polyhedron } from './polyhedron';

export interface SolidFace {
  readonly plane: Plane;
  /** Indices into `Solid.points`, wound as the loops of a `PolyhedronFace` are. */
  readonly loops: readonly (readonly number[])[];
  readonly groups: readonly string[];
  /** The base face that this is, or is a piece of; or the superstructure that made it. */
  readonly source: { readonly kind: 'face' | 'superstructure'; readonly id: ElementId };
  /** What part of a superstructure it is, such as "front". */
  readonly role?: string;
}

/** A boundary to draw, measure, check or export. It is derived, and never stored. */
export interface Solid {
  readonly points: readonly ExactPoint[];
  /** For each point, the base vertex that it is, if any. */
  readonly vertexIds: readonly (ElementId | undefined)[];
  readonly faces: readonly SolidFace[];
}

/** The boundary without superstructures. */
export function baseSolidOf(polyhedron: Polyhedron): Solid {
  const vertexIds = [...polyhedron.vertices.keys()];
  const indexOf = new Map(vertexIds.map((id, index) => [id, index]));
  return {
    points: [...polyhedron.vertices.values()],
    vertexIds,
    faces: [...polyhedron.faces].map(([id, { plane, loops, groups }]) => ({
      plane,
      loops: loops.map((loop) => loop.map((vertex) => indexOf.get(vertex) ?? -1)),
      groups,
      source: { kind: 'face', id },
    })),
  };
}
