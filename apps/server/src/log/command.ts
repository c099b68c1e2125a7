// A command on its way between the main thread and a worker. JSON travels as text: it is stored
// so, and what is run must be what `verify` will read back.
import type { BodyKind, Report } from '@cohedra/geometry';
import type { Extent, Footprint, Rewrite, RewriteCommand } from '@cohedra/history';
import type { BodyChanges } from '../changes';
import type { StoredBytes } from './blobs';

/** A `RewriteCommand`, in which every version is a number. */
export interface RewriteText {
  readonly type: RewriteCommand['type'];
  readonly params: string;
}

export type Command =
  | { readonly kind: 'operation'; type: string; params: string; baseVersion: number | undefined }
  | { readonly kind: 'import'; name: string; sha256: string }
  | ({ readonly kind: 'rewrite'; expectedHash?: string } & RewriteText)
  | { readonly kind: 'undo-own'; direction: 'undo' | 'redo'; authorId: string; options: string };

/** Where the next event of a branch goes: after `head`, with the version after `latest`. */
export interface Tip {
  readonly branch: string;
  readonly head: number;
  readonly latest: number;
}

/** What a request says of the body that it is for. */
export interface BodyHint {
  /** An id or a name. */
  readonly body?: string;
  readonly kinds: readonly BodyKind[];
}

/** A decided command: all of its event that does not depend on its version. */
export interface Draft {
  readonly type: string;
  readonly revision: number;
  readonly params: string;
  readonly resolved: string;
  readonly target: number | null;
  readonly mergedVersion: number | null;
  readonly report: Report;
  /** Without the bodies that it makes. */
  readonly extents: readonly Extent[];
  readonly rewrite: Rewrite | null;
  readonly patch: StoredBytes;
  readonly fileSha256: string | null;
  readonly footprint: Footprint;
  /** The lanes that it must hold to commit: its bodies' ids, and `NAMES_LANE` if it names one. */
  readonly lanes: readonly string[];
  /** How long deciding took, once the model was loaded. */
  readonly milliseconds: number;
}

/** The rest of the event, for one place in the log. */
export interface Seal {
  readonly branch: string;
  readonly parentVersion: number;
  readonly version: number;
  readonly hash: string;
  readonly created: string[];
  readonly extents: readonly Extent[];
  readonly trace: StoredBytes;
  readonly bodies: BodyChanges;
  readonly bodyCount: number;
}

export const IMPORT = 'file.import';
export const NAMES_LANE = 'names';

export function parseRewrite({ type, params }: RewriteText): RewriteCommand {
  return { type, params: JSON.parse(params) as unknown } as RewriteCommand;
}
