import { type JsonObject, type Model, parseId } from '@cohedra/geometry';
import { VersionStore } from '@cohedra/history';
import {
  type BodySummary,
  type CommandResult,
  DESCRIPTION,
  type EventSummary,
  type Head,
  LIMITS,
  MAIN_BRANCH,
  type Presence,
  type Problem,
  type RecentEvent,
} from '@cohedra/protocol';
import type * as Y from 'yjs';
import { ApiError } from './api-error';
import { INITIAL_STATE, type LiveState, type Peer } from './live-state';
import type { ModelApi } from './model-api';
import { ModelChannel, type ModelSocket } from './model-channel';
import { newCommandId, untilAnswered } from './retry';

/** After a command's answer, its update is this late only if it was lost. */
const OVERDUE_UPDATE_MS = 250;

export interface CommandOptions {
  /** By default a random one. A job in `LiveState.jobs` bears it. */
  readonly commandId?: string;
  /** Stops waiting and retrying. To stop the work itself, cancel its job. */
  readonly signal?: AbortSignal;
}

/**
 * One model, kept at its head by replaying patches and checked against the server's hash.
 * Commands are sent again until answered, under one command id, so each takes effect once; their
 * promises resolve when the result has been replayed here.
 */
export class LiveModel {
  private current = INITIAL_STATE;
  private readonly listeners = new Set<() => void>();
  private readonly lifetime = new AbortController();
  private readonly channel: ModelChannel;
  private readonly versions: VersionStore;
  private isConnected = false;
  private isCatchingUp = false;

  constructor(
    readonly api: ModelApi,
    socket: ModelSocket,
  ) {
    this.versions = new VersionStore((version, held) =>
      untilAnswered(() => api.replay(version, held), this.lifetime.signal),
    );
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
  }

  get state(): LiveState {
    return this.current;
  }

  /** The shared description. Editors and the owner may write to it. */
  get description(): Y.Text {
    return this.channel.notes.getText(DESCRIPTION);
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
    return this.versions.modelAt(version);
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
    return this.command(options, (commandId, signal) =>
      this.api.run({ commandId, baseVersion, type, params }, signal),
    );
  }

  upload(
    name: string,
    bytes: Blob | Uint8Array,
    options: CommandOptions = {},
  ): Promise<CommandResult> {
    return this.command(options, (commandId, signal) =>
      this.api.upload(bytes, { name, commandId }, signal),
    );
  }

  /** Undoes this user's latest operation. */
  undo(options: CommandOptions = {}): Promise<CommandResult> {
    return this.command(options, (commandId, signal) =>
      this.api.undoOwn('undo', commandId, signal),
    );
  }

  redo(options: CommandOptions = {}): Promise<CommandResult> {
    return this.command(options, (commandId, signal) =>
      this.api.undoOwn('redo', commandId, signal),
    );
  }

  undoEvent(version: number, options: CommandOptions = {}): Promise<CommandResult> {
    return this.command(options, (commandId, signal) =>
      this.api.undoEvent(version, commandId, signal),
    );
  }

  close(): void {
    this.end(undefined);
  }

  private async command(
    { commandId = newCommandId(), signal }: CommandOptions,
    send: (commandId: string, signal: AbortSignal) => Promise<CommandResult>,
  ): Promise<CommandResult> {
    const either = signal ? AbortSignal.any([signal, this.lifetime.signal]) : this.lifetime.signal;
    const result = await untilAnswered(() => send(commandId, either), either);
    const nudge = setInterval(() => {
      this.channel.checkHead();
    }, OVERDUE_UPDATE_MS);
    try {
      await this.when(({ version }) => version >= result.version);
    } finally {
      clearInterval(nudge);
    }
    return result;
  }

  private async catchUp(): Promise<void> {
    if (this.isCatchingUp) return;
    this.isCatchingUp = true;
    try {
      for (
        let head = this.head();
        head && head.version > this.current.version;
        head = this.head()
      ) {
        await this.advanceTo(head);
      }
      const name = this.channel.state.model.get('name') ?? '';
      this.update(this.isConnected ? { name, connection: 'live' } : { name });
    } catch (error) {
      this.end(error instanceof ApiError ? error.problem : replayProblem(error));
    } finally {
      this.isCatchingUp = false;
    }
  }

  private head(): Head | undefined {
    return this.channel.state.heads.get(MAIN_BRANCH);
  }

  private async advanceTo({ version, hash }: Head): Promise<void> {
    // Read now: the document moves on while patches are fetched.
    const { state } = this.channel;
    const name = state.model.get('name') ?? '';
    const bodies = [...state.bodies.values()].sort((a, b) => orderOf(a) - orderOf(b));
    const recent = [...state.events.values()]
      .filter((event) => event.version > this.current.version && event.version <= version)
      .sort((a, b) => a.version - b.version);

    const missed = await this.fetchEvents(
      this.current.version,
      (recent.at(0)?.version ?? version + 1) - 1,
    );
    let model: Model | undefined = missed.length === 0 ? this.current.model : undefined;
    for (const event of recent) {
      model =
        model && event.patch
          ? this.versions.advance(model, { ...event, bytes: event.patch })
          : undefined;
    }
    if (!model && this.isConnected) this.update({ name, connection: 'loading' });
    model ??= await this.versions.modelAt(version);
    const events = [...this.current.events, ...missed, ...recent.map(withoutPatch)];
    this.update({ name, version, hash, model, bodies, events });
  }

  private async fetchEvents(after: number, upTo: number): Promise<EventSummary[]> {
    const events: EventSummary[] = [];
    for (let last = after; last < upTo; last = events[events.length - 1].version) {
      const query = { after: last, limit: Math.min(upTo - last, LIMITS.eventsPerPage) };
      events.push(
        ...(await untilAnswered(() => this.api.events(query), this.lifetime.signal)).events,
      );
    }
    return events;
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

function withoutPatch({ patch: _patch, ...event }: RecentEvent): EventSummary {
  return event;
}

function orderOf(body: BodySummary): number {
  const parsed = parseId(body.id);
  return parsed?.kind === 'body' ? parsed.id : 0;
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
