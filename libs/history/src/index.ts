export { blameBody, blameElement, type BlameRun, type Contribution } from './blame';
export { Conflict } from './conflict';
export { decideOperation, type OperationCommand } from './decide-operation';
export { decideRewrite, ownUndoCommand, planRewrite, type RewriteCommand } from './decide-rewrite';
export {
  AMEND,
  type Author,
  type Decision,
  type EventOutline,
  type Extent,
  type Intent,
  type LogReader,
  MERGE,
  type ModelEvent,
  REDO,
  RESTORE,
  type Rewrite,
  UNDO,
} from './event';
export { Heirs, settleLineage } from './heirs';
export {
  type BodyStamp,
  type Footprint,
  footprintOf,
  logStillHolds,
  stillHolds,
} from './independence';
export { type EventLinks, LogIndex } from './log-index';
export { amendmentContext } from './plan-amend';
export type { MergeConflict, MergeSide, RewriteOptions, RewritePlan } from './rewrite-plan';
export { type Sealed, sealDecision } from './seal';
export { type UndoChoices, undoChoices, undoneVersions, type UndoOutline } from './undo-state';
export { type Finding, type Verification, verifyHistory } from './verify';
export { inRanges, type VersionRanges, versionsIn } from './version-ranges';
export {
  encodeSnapshot,
  HashMismatch,
  type Replay,
  type ReplaySource,
  type ReplayStep,
  VersionStore,
} from './version-store';
export { type LocatedPin, type PinRequest, PinTracker } from './pins';
export { decodeTrace, type Trace } from './trace';
