import { EMPTY_MODEL, hashModel, type Model } from '@cohedra/geometry';
import { type Author, LogIndex } from '@cohedra/history';
import type {
  BodySummary,
  Branch,
  Comment,
  Job,
  Presence,
  Problem,
  Role,
  TimelineEvent,
  VersionName,
} from '@cohedra/protocol';
import type { RejectedCommand, StoredCommand } from './outbox';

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
  readonly branch: string;
  /** The newest version of that branch that has been replayed here; `hash`, `model` and `bodies` belong to it. */
  readonly version: number;
  readonly hash: string;
  readonly model: Model;
  readonly bodies: readonly BodySummary[];
  /** The highest version on any branch. */
  readonly latest: number;
  /** Every event up to `latest`, in outline. It grows in place, so watch `latest` for changes. */
  readonly log: LogIndex<TimelineEvent>;
  readonly branches: readonly Branch[];
  readonly names: readonly VersionName[];
  /** Oldest first. */
  readonly comments: readonly Comment[];
  /** Commands that wait for the connection, in the order that they will be sent. */
  readonly waiting: readonly StoredCommand[];
  /** Commands that had to wait and were then refused, until they are dismissed. */
  readonly rejected: readonly RejectedCommand[];
  readonly peers: readonly Peer[];
  /** The long commands that are running, whoever sent them. */
  readonly jobs: readonly Job[];
}

export function initialState(branch: string): LiveState {
  return {
    ...{ connection: 'connecting', name: '', branch },
    ...{ version: 0, hash: hashModel(EMPTY_MODEL), model: EMPTY_MODEL, bodies: [] },
    ...{ latest: 0, log: new LogIndex(), branches: [], names: [], comments: [] },
    ...{ waiting: [], rejected: [], peers: [], jobs: [] },
  };
}
