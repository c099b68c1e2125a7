import type { ModelEvent } from '@cohedra/history';
import type * as Y from 'yjs';
import type { Branch, VersionName } from './branches';
import type { BodySummary } from './log';

/** An event without its parameters, which can be large. */
export type EventSummary = Omit<ModelEvent, 'params' | 'resolved'>;

export interface RecentEvent extends EventSummary {
  /** The encoded patch if it is small. Otherwise clients ask for a replay plan over HTTP. */
  readonly patch: Uint8Array | null;
}

/** The state document keeps this many of the latest events, of all branches. */
export const RECENT_EVENTS = 32;
export const INLINE_PATCH_BYTES = 16_384;

/** The roots of a model's state document, which only the server writes (R11). Values are plain. */
export interface StateDocument {
  /** Has the one key `name`. */
  readonly model: Y.Map<string>;
  /** By branch. */
  readonly heads: Y.Map<Branch>;
  /** Named versions, by name. */
  readonly names: Y.Map<VersionName>;
  /** By version, in decimal. */
  readonly events: Y.Map<RecentEvent>;
  /** Those of the head of the main branch, by id. */
  readonly bodies: Y.Map<BodySummary>;
}

export function stateDocumentOf(document: Y.Doc): StateDocument {
  return {
    model: document.getMap('model'),
    heads: document.getMap('heads'),
    names: document.getMap('names'),
    events: document.getMap('events'),
    bodies: document.getMap('bodies'),
  };
}
