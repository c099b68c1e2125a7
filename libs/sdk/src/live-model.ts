import { applyPatch, decodePatch, type JsonObject, type Model } from '@cohedra/geometry';
import {
  type Branch,
  type CommandResult,
  type Comment,
  COMMENTS,
  DESCRIPTION,
  LIMITS,
  MAIN_BRANCH,
  type Presence,
  type Preview,
  type Problem,
  type RewriteSpec,
  type UndoRequest,
} from '@cohedra/protocol';
import type * as Y from 'yjs';
import { ApiError } from './api-error';
import { fromBase64 } from './base64';
import type { EventSummaries } from './event-summaries';
import { initialState, type LiveState, type Peer } from './live-state';
import type { ModelApi, VersionReference } from './model-api';
import { ModelChannel, type ModelSocket } from './model-channel';
import { type Command, type CommandStore, Outbox } from './outbox';
import { Replica } from './replica';
import { newCommandId } from './retry';

/** After a command's answer, its update is this late only if it was lost. */
const OVERDUE_UPDATE_MS = 250;

const NUDGES_PER_REJOIN = 12;

export interface LiveOptions {
  readonly branch?: string;
  /** Without one, commands that are still waiting are lost when the model is closed. */
  readonly store?: CommandStore;
}

export interface CommandOptions {
  /** By default a random one. A job in `LiveState.jobs` bears it. */
  readonly commandId?: string;
  /** Stops waiting and retrying. To stop the work itself, cancel its job. */
  readonly signal?: AbortSignal;
}

/**
 * One model, kept at the head of one branch by replaying patches and checked against the server's hash.
 * Commands are sent again until answered, under one command id, so each takes effect once; their
 * promises resolve when the result has been replayed here.
 */
export class LiveModel {
  private current: LiveState;
  private wantedBranch: string;
  private readonly listeners = new Set<() => void>();
  private readonly lifetime = new AbortController();
  private readonly channel: ModelChannel;
  private readonly replica: Replica;
  private readonly outbox: Outbox;
  private isConnected = false;
  private isCatchingUp = false;
  private isBehind = false;

  constructor(
    readonly api: ModelApi,
    socket: ModelSocket,
    { branch = MAIN_BRANCH, store }: LiveOptions = {},
  ) {
    this.current = initialState(branch);
    this.wantedBranch = branch;
    this.replica = new Replica(api, this.lifetime.signal);
    this.outbox = new Outbox(api, store, this.lifetime.signal, {
      waitingChanged: (waiting) => {
        this.update({ waiting });
      },
      rejected: (rejection) => {
        this.update({ rejected: [...this.current.rejected, rejection] });
      },
    });
    this.channel = new ModelChannel(api.id, socket, {
      joined: (role, jobs) => {
        this.isConnected = true;
        this.update({ role, jobs, connection: 'loading' });
      },
      stateChanged: () => void this.catchUp(),
      roleChanged: (role) => {
        this.update({ role });
      },
      jobChanged: (job) => {
        const others = this.current.jobs.filter(({ id }) => id !== job.id);
        const jobs = job.status === 'running' ? [...others, job] : others;
        this.update({ jobs: jobs.sort((a, b) => (a.id < b.id ? -1 : 1)) });
      },
      disconnected: () => {
        this.isConnected = false;
        this.update({ connection: this.current.role ? 'reconnecting' : 'connecting', jobs: [] });
      },
      refused: (problem) => {
        this.end(problem);
      },
    });
    this.channel.awareness.on('change', (_changes: unknown, origin: unknown) => {
      if (origin !== 'local') this.update({ peers: this.peers() });
    });
    const comments = this.channel.notes.getMap<Comment>(COMMENTS);
    comments.observe(() => {
      const order = ({ createdAt, id }: Comment): string => createdAt + id;
      this.update({
        comments: [...comments.values()].sort((a, b) => (order(a) < order(b) ? -1 : 1)),
      });
    });
  }

  get state(): LiveState {
    return this.current;
  }

  /** The shared description. Editors and the owner may write to it. */
  get description(): Y.Text {
    return this.channel.notes.getText(DESCRIPTION);
  }

  get summaries(): EventSummaries {
    return this.replica.summaries;
  }

  /** Calls the listener after each change of `state`. Returns a function that stops it. */
  subscribe(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** Resolves once the state passes the test, and rejects if the model closes first. */
  when(test: (state: LiveState) => boolean): Promise<LiveState> {
    return new Promise((resolve, reject) => {
      const check = (): void => {
        if (test(this.current)) resolve(this.current);
        else if (this.lifetime.signal.aborted) reject(this.lifetime.signal.reason as Error);
        else return;
        this.listeners.delete(check);
      };
      this.listeners.add(check);
      check();
    });
  }

  modelAt(version: number): Promise<Model> {
    return this.replica.versions.modelAt(version);
  }

  /** The model that a patch in a preview or an amendment leads to, from that answer's `head`. */
  async modelAfter(head: number, patch: string): Promise<Model> {
    return applyPatch(await this.modelAt(head), decodePatch(fromBase64(patch)), head);
  }

  /** Follows another of `state.branches`. Later commands go to it. */
  async switchBranch(name: string): Promise<void> {
    if (!this.current.branches.some((branch) => branch.name === name))
      throw new RangeError(`There is no branch "${name}"`);
    this.wantedBranch = name;
    void this.catchUp();
    await this.when(({ branch }) => branch === name || this.wantedBranch !== name);
  }

  /** Starts a branch and switches to it. */
  async createBranch(
    name: string,
    version: VersionReference = this.current.version,
  ): Promise<Branch> {
    const made = await this.api.createBranch({ name, version });
    await this.whenDelivered(({ branches }) =>
      branches.some((branch) => branch.name === made.name),
    );
    await this.switchBranch(made.name);
    return made;
  }

  /** Tells colleagues what this user is doing. Parts that are left out stay as they were. */
  setPresence(presence: Omit<Presence, 'user'>): void {
    const { awareness } = this.channel;
    const next: Presence = { ...awareness.getLocalState(), ...presence };
    const selection = next.selection && {
      ...next.selection,
      elements: next.selection.elements.slice(0, LIMITS.sharedSelection),
    };
    awareness.setLocalState({ ...next, selection });
  }

  run(
    type: string,
    params: JsonObject,
    options: CommandOptions & { baseVersion?: number } = {},
  ): Promise<CommandResult> {
    const { baseVersion = this.current.version } = options;
    return this.send(
      { kind: 'operation', request: { ...this.envelope(options), baseVersion, type, params } },
      options,
    );
  }

  upload(
    name: string,
    bytes: Blob | Uint8Array,
    options: CommandOptions = {},
  ): Promise<CommandResult> {
    return this.send(
      { kind: 'upload', request: { ...this.envelope(options), name }, bytes },
      options,
    );
  }

  /** Undoes this user's latest work on this branch. */
  undo(options: CommandOptions & Pick<UndoRequest, 'dependents'> = {}): Promise<CommandResult> {
    return this.send(
      { kind: 'undo', request: { ...this.envelope(options), dependents: options.dependents } },
      options,
    );
  }

  redo(options: CommandOptions & Pick<UndoRequest, 'dependents'> = {}): Promise<CommandResult> {
    return this.send(
      { kind: 'redo', request: { ...this.envelope(options), dependents: options.dependents } },
      options,
    );
  }

  /** Undoes, redoes, amends, restores or merges, on this branch. */
  rewrite(
    spec: RewriteSpec,
    options: CommandOptions & { expectedHash?: string } = {},
  ): Promise<CommandResult> {
    const { expectedHash } = options;
    return this.send(
      { kind: 'rewrite', request: { ...spec, ...this.envelope(options), expectedHash } },
      options,
    );
  }

  /** What `rewrite` would do. It stores nothing. */
  preview(spec: RewriteSpec, signal?: AbortSignal): Promise<Preview> {
    return this.api.preview({ ...spec, branch: this.current.branch }, signal);
  }

  /** Takes a command out of `state.waiting` or `state.rejected`. */
  discard(commandId: string): void {
    this.outbox.discard(commandId);
    this.update({
      rejected: this.current.rejected.filter(
        ({ command }) => command.request.commandId !== commandId,
      ),
    });
  }

  close(): void {
    this.end(undefined);
  }

  private envelope({ commandId = newCommandId() }: CommandOptions): {
    commandId: string;
    branch: string;
  } {
    return { commandId, branch: this.current.branch };
  }

  private async send(command: Command, { signal }: CommandOptions): Promise<CommandResult> {
    const result = await this.outbox.send(
      command,
      this.current.connection === 'reconnecting',
      signal,
    );
    await this.whenDelivered(({ latest }) => latest >= result.version);
    return result;
  }

  private async whenDelivered(test: (state: LiveState) => boolean): Promise<void> {
    let nudges = 0;
    const nudge = setInterval(() => {
      // A new branch moves no head, so asking for the head cannot show that it was missed.
      if (++nudges % NUDGES_PER_REJOIN === 0 && this.current.connection === 'live')
        this.channel.rejoin();
      else this.channel.checkHead();
    }, OVERDUE_UPDATE_MS);
    try {
      await this.when(test);
    } finally {
      clearInterval(nudge);
    }
  }

  private async catchUp(): Promise<void> {
    this.isBehind = true;
    if (this.isCatchingUp) return;
    this.isCatchingUp = true;
    const onFetch = (): void => {
      if (this.isConnected) this.update({ connection: 'loading' });
    };
    try {
      while (this.takeBacklog()) {
        const change = await this.replica.follow(
          this.channel.state,
          this.wantedBranch,
          this.current,
          onFetch,
        );
        this.update(this.isConnected ? { ...change, connection: 'live' } : change);
      }
    } catch (error) {
      this.end(error instanceof ApiError ? error.problem : replayProblem(error));
    } finally {
      this.isCatchingUp = false;
    }
  }

  private takeBacklog(): boolean {
    const { isBehind } = this;
    this.isBehind = false;
    return isBehind;
  }

  private peers(): Peer[] {
    const { awareness } = this.channel;
    return [...awareness.getStates()].flatMap(([clientId, presence]: [number, Presence]) =>
      clientId !== awareness.clientID && presence.user
        ? [{ ...presence, clientId, user: presence.user }]
        : [],
    );
  }

  private end(problem: Problem | undefined): void {
    if (this.lifetime.signal.aborted) return;
    this.channel.close();
    this.lifetime.abort(problem ? new ApiError(problem) : new Error('The model was closed.'));
    this.update({ connection: 'closed', problem, peers: [], jobs: [] });
  }

  private update(change: Partial<LiveState>): void {
    if (this.current.connection === 'closed') return;
    this.current = { ...this.current, ...change };
    for (const listener of [...this.listeners]) listener();
  }
}

function replayProblem(error: unknown): Problem {
  const detail = `The model could not be replayed: ${error instanceof Error ? error.message : String(error)}.`;
  return {
    type: 'about:blank',
    title: 'Replay failed',
    status: 500,
    code: 'replay-failed',
    detail,
    hint: 'Open it again.',
  };
}
