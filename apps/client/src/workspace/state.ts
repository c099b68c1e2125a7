import type { BodyId, Bounds, JsonObject, Model, Operation, Vec3 } from '@cohedra/geometry';
import type { LiveState } from '@cohedra/sdk';
import type { Trouble } from '../app/trouble';
import type { Path } from '../forms/values';
import type { Pick, PickKind } from '../picking/pick';
import type { Preview } from '../preview/previewer';
import type { DisplayMode } from '../viewport/materials';

export interface Selection {
  readonly body: BodyId;
  /** Public ids, never none. */
  readonly elements: readonly string[];
  /** Set while the elements are those of a group, which a command then names instead. */
  readonly group?: string;
}

/** An operation being prepared. */
export interface Draft {
  readonly operation: Operation;
  readonly body?: BodyId;
  /** What the user typed or picked. Other fields follow the operation's suggestions. */
  readonly typed: JsonObject;
  /** The `at` list that the selection is written to. */
  readonly target?: Path;
  /** The version that the body and elements were chosen on (R5). */
  readonly seenVersion: number;
  /** The command id, while the server works on it. */
  readonly sending?: string;
  /** Why the server refused it as it stands. */
  readonly trouble?: Trouble;
}

/** One of this window's commands that has not been answered yet. */
export interface Task {
  readonly commandId: string;
  readonly title: string;
  readonly isUpload: boolean;
  readonly abort: AbortController;
}

/** Places that a panel points out in the viewport. Colours are CSS colours. */
export interface Marks {
  readonly elements: readonly {
    readonly body: BodyId;
    readonly ids: readonly string[];
    readonly color: string;
  }[];
  readonly boxes: readonly { readonly bounds: Bounds; readonly color: string }[];
}

export interface WorkspaceState {
  readonly live: LiveState;
  /** The earlier version that the user asked for. `past` follows once it is loaded. */
  readonly wantedVersion?: number;
  readonly past?: { readonly version: number; readonly model: Model };

  readonly activeBody?: BodyId;
  readonly hiddenBodies: ReadonlySet<BodyId>;
  readonly pickKind: PickKind;
  readonly dragsBox: boolean;
  readonly picksThrough: boolean;
  readonly selection?: Selection;
  readonly hover?: Pick;
  /** The point of the model under the pointer. */
  readonly cursor?: Vec3;
  readonly marks?: Marks;

  readonly draft?: Draft;
  readonly showsPreview: boolean;
  readonly preview: Preview;
  readonly tasks: readonly Task[];

  readonly display: DisplayMode;
  readonly showsGrid: boolean;
  readonly dialog?: 'share' | 'export' | 'shortcuts' | 'search';
}

export function initialState(live: LiveState): WorkspaceState {
  return {
    live,
    hiddenBodies: new Set(),
    pickKind: 'body',
    dragsBox: false,
    picksThrough: false,
    showsPreview: true,
    preview: {},
    tasks: [],
    display: 'edges',
    showsGrid: true,
  };
}

/** The real model on the screen, which picks refer to even under a preview. */
export function shownModel({ past, live }: WorkspaceState): Model {
  return past?.model ?? live.model;
}

export function shownVersion({ past, live }: WorkspaceState): number {
  return past?.version ?? live.version;
}

export function isEditor({ live }: WorkspaceState): boolean {
  return live.connection !== 'closed' && (live.role === 'owner' || live.role === 'editor');
}

export function canEdit(state: WorkspaceState): boolean {
  return isEditor(state) && state.wantedVersion === undefined;
}

/** The draft, unless an earlier version is being looked at. It waits there for the user's return. */
export function activeDraft(state: WorkspaceState): Draft | undefined {
  return canEdit(state) ? state.draft : undefined;
}
