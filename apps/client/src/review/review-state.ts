import type { BodyId } from '@cohedra/geometry';
import type { Blame, Pin, PinList } from '@cohedra/protocol';
import type { VersionReference } from '@cohedra/sdk';
import { createStore, type StoreApi, useStore } from 'zustand';
import type { Trouble } from '../app/trouble';
import { useWorkspace } from '../workspace/context';
import { watchStores } from '../workspace/watch';
import type { Workspace } from '../workspace/workspace';
import type { Comparison } from './comparison';
import type { Measuring } from './measuring';

export type Tab = 'history' | 'comments' | 'compare' | 'blame';
export type CompareMode = 'changes' | 'distance' | 'overlay' | 'slider';

/** A comment that is being written. It keeps its id, so that posting it again posts nothing new. */
export interface Writing {
  readonly id: string;
  readonly text: string;
}

export interface NewThread extends Writing {
  readonly isPinning: boolean;
  readonly place?: { readonly version: number; readonly pin: Pin };
}

/** What this window is reviewing. The open tab decides what the viewport shows. */
export interface ReviewState {
  readonly tab: Tab;
  /** The client id of the colleague whose view this window takes. */
  readonly following?: number;

  /** A branch stands for its head, wherever that moves. */
  readonly compared?: {
    readonly from: VersionReference;
    readonly to: VersionReference;
    /** A pair that the user did not choose is not kept for the next time. */
    readonly isDefault?: boolean;
  };
  /** Only while its tab is open. */
  readonly comparison?: Comparison;
  readonly compareTrouble?: Trouble;
  readonly measuring?: Measuring;
  readonly mode: CompareMode;
  readonly showsRemoved: boolean;
  readonly overlayOpacity: number;
  /** The share of the viewport's width that shows the first version. */
  readonly wipe: number;

  readonly blameBy: 'author' | 'operation';
  readonly blames: ReadonlyMap<BodyId, Blame>;
  readonly blameTrouble?: Trouble;

  readonly newThread?: NewThread;
  readonly openThread?: string;
  /** Unsent replies, by thread. */
  readonly replies: ReadonlyMap<string, Writing>;
  readonly showsResolved: boolean;
  readonly pins: PinList['pins'];
}

const INITIAL_STATE: ReviewState = {
  tab: 'history',
  mode: 'changes',
  showsRemoved: true,
  overlayOpacity: 0.4,
  wipe: 0.5,
  blameBy: 'author',
  blames: new Map(),
  replies: new Map(),
  showsResolved: false,
  pins: [],
};

export class Review {
  readonly store: StoreApi<ReviewState> = createStore(() => INITIAL_STATE);

  constructor(private readonly workspace: Workspace) {}

  get state(): ReviewState {
    return this.store.getState();
  }

  set(change: Partial<ReviewState>): void {
    this.store.setState(change);
  }

  /** Like `Workspace.watch`, for values of either store. */
  watch<Values extends readonly unknown[]>(
    select: (state: ReviewState) => readonly [...Values],
    react: (...values: NoInfer<Values>) => void,
  ): () => void {
    return watchStores<Values>([this.store, this.workspace.store], () => select(this.state), react);
  }
}

const reviews = new WeakMap<Workspace, Review>();

export function reviewOf(workspace: Workspace): Review {
  const review = reviews.get(workspace) ?? new Review(workspace);
  reviews.set(workspace, review);
  return review;
}

export function useReview<Value>(select: (state: ReviewState) => Value): Value {
  return useStore(reviewOf(useWorkspace()).store, select);
}

/** One way to stop several things. */
export function together(...stops: (() => void)[]): () => void {
  return () => {
    for (const stop of stops) stop();
  };
}
