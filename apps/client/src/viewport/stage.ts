import type { Drawings } from '../picking/raycast';

/** What the viewport draws. */
export interface Stage {
  readonly drawings: Drawings;
  /** Set where the triangles are not the model's own, so that their sides would mislead. */
  readonly hidesSides?: boolean;
  readonly veil?: Veil;
  /** Shown instead, over a share of the viewport's width from the left. */
  readonly wiped?: { readonly drawings: Drawings; readonly share: number };
}

/** Translucent bodies. */
export interface Veil {
  readonly drawings: Drawings;
  readonly opacity: number;
  /** Whether it shows where it coincides with a solid surface. */
  readonly covers: boolean;
  readonly edgeColor: string;
}
