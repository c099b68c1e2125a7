import { EMPTY_MODEL, hashModel, type Model } from '@cohedra/geometry';
import type { Author } from '@cohedra/history';
import type { BodySummary, EventSummary, Job, Presence, Problem, Role } from '@cohedra/protocol';

/** `loading` is connected but behind the head. `closed` is final. */
export type ConnectionState = 'connecting' | 'loading' | 'live' | 'reconnecting' | 'closed';

/** Another window on the model. One person may have several. */
export interface Peer extends Presence {
  readonly clientId: number;
  readonly user: Author;
}

/** All that a live model knows at one moment. A part that did not change keeps its identity. */
export interface LiveState {
  readonly connection: ConnectionState;
  /** Why it closed, unless it was asked to. */
  readonly problem?: Problem;
  readonly name: string;
  readonly role?: Role;
  /** The newest version that has been replayed here; `hash`, `model` and `bodies` belong to it. */
  readonly version: number;
  readonly hash: string;
  readonly model: Model;
  readonly bodies: readonly BodySummary[];
  /** Every event up to `version`, oldest first. */
  readonly events: readonly EventSummary[];
  readonly peers: readonly Peer[];
  /** The long commands that are running, whoever sent them. */
  readonly jobs: readonly Job[];
}

export const INITIAL_STATE: LiveState = {
  connection: 'connecting',
  name: '',
  version: 0,
  hash: hashModel(EMPTY_MODEL),
  model: EMPTY_MODEL,
  bodies: [],
  events: [],
  peers: [],
  jobs: [],
};
