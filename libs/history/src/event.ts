import type { Bounds, JsonObject, Model, Patch, Report } from '@cohedra/geometry';
import type { LogIndex } from './log-index';
import type { Trace } from './trace';
import type { VersionRanges } from './version-ranges';

export const UNDO = 'history.undo';
export const REDO = 'history.redo';
export const AMEND = 'history.amend';
export const RESTORE = 'history.restore';
export const MERGE = 'history.merge';

export interface Author {
  readonly id: string;
  readonly name: string;
}

/** What was asked for, in enough detail to run it again (R2). */
export interface Intent {
  /** An operation's type, or one of the five above. */
  readonly type: string;
  readonly revision: number;
  /** As the author sent them. */
  readonly params: JsonObject;
  /** With defaults and resolved references. */
  readonly resolved: JsonObject;
  /** For undo and redo, the version of the event that they take back or bring back. */
  readonly target: number | null;
  /** For a merge, the version that it brought in. */
  readonly mergedVersion: number | null;
}

/** Where an event read or wrote. Events whose extents do not meet are independent. */
export interface Extent {
  /** A public id. */
  readonly body: string;
  /** Null for the whole body. */
  readonly bounds: Bounds | null;
}

/** What an undo, redo, amend, restore or merge did to the operations in effect. */
export interface Rewrite {
  readonly off: VersionRanges;
  readonly on: VersionRanges;
  /** Still in effect, but with other parameters or another result. */
  readonly changed: VersionRanges;
  /** The earliest place in the order of operations that it touched. */
  readonly lowestRank: number;
  /** For each operation that it ran again to new elements, the first ordinal that is still free. */
  readonly claims: readonly (readonly [version: number, nextOrdinal: number])[];
}

/** All of an event that does not wait on its place in the log. `sealDecision` finishes it. */
export interface Decision extends Intent {
  readonly patch: Patch;
  readonly report: Report;
  /** The bodies that an operation makes are added when it is sealed. */
  readonly extents: readonly Extent[];
  readonly rewrite: Rewrite | null;
  readonly trace: Trace;
}

export interface ModelEvent extends Intent {
  /** Counted over all the branches of a model. */
  readonly version: number;
  /** The version that the patch applies to. */
  readonly parentVersion: number;
  readonly branch: string;
  readonly commandId: string;
  readonly author: Author;
  /** ISO 8601, in UTC. */
  readonly createdAt: string;
  readonly report: Report;
  readonly extents: readonly Extent[];
  /** Null for an operation. */
  readonly rewrite: Rewrite | null;
  /** Of the model after this event. */
  readonly hash: string;
}

/** The little of an event that rules about order need. */
export type EventOutline = Pick<
  ModelEvent,
  | 'version'
  | 'parentVersion'
  | 'mergedVersion'
  | 'branch'
  | 'type'
  | 'target'
  | 'author'
  | 'extents'
  | 'rewrite'
>;

/** One model's log. The rules read through it, and never write. */
export interface LogReader {
  modelAt(version: number): Promise<Model>;
  eventAt(version: number): Promise<ModelEvent>;
  patchAt(version: number): Promise<Patch>;
  /** The bytes that `sealDecision` gave as `trace`. */
  traceAt(version: number): Promise<Uint8Array>;
  /** Of all events committed so far, on every branch. */
  index(): Promise<LogIndex>;
}
