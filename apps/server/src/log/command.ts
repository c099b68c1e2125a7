// A command on its way between the main thread and a worker. JSON travels as text: it is stored
// so, and what is run must be what `verify` will read back.
import type { BodyKind, Report } from '@cohedra/geometry';
import type { BodyChanges } from '../changes';

export type Command =
  | { readonly kind: 'operation'; type: string; params: string; baseVersion: number | undefined }
  | { readonly kind: 'import'; name: string; sha256: string }
  | { readonly kind: 'undo-event'; version: number }
  | { readonly kind: 'undo-own'; direction: 'undo' | 'redo'; authorId: string };

/** What a request says of the body that it is for. */
export interface BodyHint {
  /** An id or a name. */
  readonly body?: string;
  readonly kinds: readonly BodyKind[];
}

/** Either the bytes or the hash of their blob. */
export interface StoredPatch {
  readonly size: number;
  readonly inline: Uint8Array | null;
  readonly sha256: string | null;
}

/** A decided command: all of its event that does not depend on its version. */
export interface Draft {
  readonly type: string;
  readonly revision: number;
  readonly params: string;
  readonly resolved: string;
  readonly target: number | null;
  readonly report: Report;
  readonly patch: StoredPatch;
  readonly fileSha256: string | null;
  /** The lanes that it must hold to commit: its bodies' ids, and `NAMES_LANE` if it names one. */
  readonly lanes: readonly string[];
  /** How long deciding took, once the model was loaded. */
  readonly milliseconds: number;
}

/** The rest of the event, for one place in the log. */
export interface Seal {
  readonly parentVersion: number;
  readonly version: number;
  readonly hash: string;
  readonly created: string[];
  readonly bodies: BodyChanges;
  readonly bodyCount: number;
}

export const IMPORT = 'file.import';
export const NAMES_LANE = 'names';
