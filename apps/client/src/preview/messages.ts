import type { JsonObject, Report } from '@cohedra/geometry';
import type { Trouble } from '../app/trouble';

export interface PreviewRequest {
  /** An encoded patch from the model of the last request to that of this one. */
  readonly catchUp: Uint8Array;
  readonly type: string;
  readonly params: JsonObject;
}

export type PreviewAnswer =
  | { readonly kind: 'progress'; readonly fraction: number; readonly stage: string }
  | { readonly kind: 'result'; readonly patch: Uint8Array; readonly report: Report }
  | { readonly kind: 'refused'; readonly trouble: Trouble };
