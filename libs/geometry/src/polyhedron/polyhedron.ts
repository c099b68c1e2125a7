import type { ElementId } from '../core/ids';
import type { JsonObject } from '../core/json';
import { inKeyOrder } from '../core/sorted';
import type { ExactPoint, Plane } from './plane';

export interface PolyhedronFace {
  readonly plane: Plane;
  /** Vertex ids. The outer loop comes first, counter-clockwise from outside; holes run clockwise. */
  readonly loops: readonly (readonly ElementId[])[];
  /** The names of the groups that it is in, sorted. */
  readonly groups: readonly string[];
}

export type SuperstructureKind = 'chimney' | 'terrace' | 'glassRoof' | 'dormer';

/** A roof object kept as parameters. Numbers stand for the decimals that print them. */
export interface Superstructure {
  readonly kind: SuperstructureKind;
  readonly center: readonly [number, number];
  /** The direction of its depth in plan, uphill on a slope. It need not have unit length. */
  readonly direction: readonly [number, number];
  readonly width: number;
  readonly depth: number;
  /** The φ values of Brédif 2010, section 3.2. */
  readonly heights: readonly number[];
}

/**
 * A closed, oriented solid with polygon faces on exact planes. Every vertex lies exactly on the
 * planes of its faces, and may have any number of them. Superstructures are not part of these
 * faces: `solidOf` derives the solid that includes them. Every map is in key order.
 */
export interface Polyhedron {
  readonly kind: 'polyhedron';
  readonly vertices: ReadonlyMap<ElementId, ExactPoint>;
  readonly faces: ReadonlyMap<ElementId, PolyhedronFace>;
  readonly superstructures: ReadonlyMap<ElementId, Superstructure>;
  readonly groups: ReadonlyMap<string, JsonObject>;
}

type Entries<Key, Value> = Iterable<readonly [Key, Value]>;

export interface PolyhedronParts {
  readonly vertices?: Entries<ElementId, ExactPoint>;
  readonly faces?: Entries<ElementId, PolyhedronFace>;
  readonly superstructures?: Entries<ElementId, Superstructure>;
  readonly groups?: Entries<string, JsonObject>;
}

/** Puts the parts in key order. To edit, spread the old polyhedron and replace a part. */
export function makePolyhedron(parts: PolyhedronParts = {}): Polyhedron {
  return {
    kind: 'polyhedron',
    vertices: inKeyOrder(parts.vertices),
    faces: inKeyOrder(parts.faces),
    superstructures: inKeyOrder(parts.superstructures),
    groups: inKeyOrder(parts.groups),
  };
}
