import type { JsonObject, Model, Patch, Report } from '@cohedra/geometry';

export const UNDO = 'history.undo';
export const REDO = 'history.redo';

export interface Author {
  readonly id: string;
  readonly name: string;
}

/** What was asked for, in enough detail to run it again (R2). */
export interface Intent {
  /** An operation's type, `UNDO` or `REDO`. */
  readonly type: string;
  readonly revision: number;
  /** As the author sent them. */
  readonly params: JsonObject;
  /** With defaults and resolved references. For undo and redo, `reverts` is the event turned back. */
  readonly resolved: JsonObject;
  /** For undo and redo, the version of the operation that they take back or bring back. */
  readonly target: number | null;
}

/** All of an event that does not wait on its place in the log. */
export interface Decision extends Intent {
  readonly patch: Patch;
  readonly report: Report;
}

export interface ModelEvent extends Intent {
  readonly version: number;
  /** The version that the patch applies to. */
  readonly parentVersion: number;
  readonly commandId: string;
  readonly author: Author;
  /** ISO 8601, in UTC. */
  readonly createdAt: string;
  readonly report: Report;
  /** Of the model after this event. */
  readonly hash: string;
}

/** The little of an event that rules about order need. */
export type EventOutline = Pick<ModelEvent, 'version' | 'type' | 'target' | 'author'>;

/** One model's log. The rules read through it, and never write. */
export interface LogReader {
  modelAt(version: number): Promise<Model>;
  eventAt(version: number): Promise<ModelEvent>;
  patchAt(version: number): Promise<Patch>;
  /** The events above `after` and up to `upTo`, oldest first. */
  outlines(after: number, upTo: number): Promise<readonly EventOutline[]>;
}
