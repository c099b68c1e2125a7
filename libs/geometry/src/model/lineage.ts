import type { ElementId, ElementKind } from '../core/ids';

/** A new element stands in for an old one. A split gives a parent many children; a merge, a child many parents. */
export interface Descent {
  readonly kind: ElementKind;
  readonly parent: ElementId;
  readonly child: ElementId;
}
