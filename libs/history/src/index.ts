export { Conflict } from './conflict';
export { decideOperation, type OperationCommand } from './decide-operation';
export { decideOwnUndo, decideUndo } from './decide-undo';
export {
  type Author,
  type Decision,
  type EventOutline,
  type Intent,
  type LogReader,
  type ModelEvent,
  REDO,
  UNDO,
} from './event';
export { type BodyStamp, type Footprint, footprintOf, stillHolds } from './independence';
export { type UndoChoices, undoChoices, undoneVersions } from './undo-state';
export { type Finding, type Verification, verifyHistory } from './verify';
export {
  encodeSnapshot,
  HashMismatch,
  type Replay,
  type ReplaySource,
  type ReplayStep,
  VersionStore,
} from './version-store';
