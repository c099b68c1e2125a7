import {
  type ClientMessages,
  type Job,
  type Joined,
  type Problem,
  type Role,
  type ServerMessages,
  type StateDocument,
  stateDocumentOf,
  type StateMessage,
} from '@cohedra/protocol';
import { io, type Socket } from 'socket.io-client';
import {
  applyAwarenessUpdate,
  Awareness,
  encodeAwarenessUpdate,
  removeAwarenessStates,
} from 'y-protocols/awareness';
import * as Y from 'yjs';

export type ModelSocket = Socket<ServerMessages, ClientMessages>;

export interface ChannelListener {
  joined(role: Role, jobs: readonly Job[]): void;
  stateChanged(): void;
  roleChanged(role: Role): void;
  jobChanged(job: Job): void;
  disconnected(): void;
  /** For good: the model is gone, or this account may not see it. */
  refused(problem: Problem): void;
}

const REPLY_TIMEOUT_MS = 15_000;
const RETRY_MS = 1000;
/** How often the head is asked for, in case the last update was lost. */
const HEAD_CHECK_MS = 5000;

export function connectSocket(url: string, token: string | undefined): ModelSocket {
  return io(url, {
    auth: { token },
    forceNew: true,
    transports: ['websocket'],
    reconnectionDelay: 250,
    reconnectionDelayMax: 3000,
  });
}

/**
 * The Yjs provider for one model: its state and notes documents and its awareness, over a socket
 * of its own. socket.io delivers at most once, so any gap is healed by joining again.
 */
export class ModelChannel {
  readonly notes = new Y.Doc();
  readonly awareness = new Awareness(this.notes);
  // Each join starts a new document: a restarted server rebuilds its own under another Yjs client id.
  private stateDocument = new Y.Doc();
  private isJoined = false;
  private joinAttempt = 0;
  private hasUnsentNotes = false;
  private retryTimer: ReturnType<typeof setTimeout> | undefined;
  private readonly headTimer = setInterval(() => {
    this.checkHead();
  }, HEAD_CHECK_MS);

  constructor(
    private readonly modelId: string,
    private readonly socket: ModelSocket,
    private readonly listener: ChannelListener,
  ) {
    socket.on('connect', () => {
      this.join();
    });
    socket.on('disconnect', () => {
      this.onDisconnect();
    });
    socket.on('connect_error', (error: Error & { data?: Problem }) => {
      this.onFailure(error.data);
    });
    socket.on('closed', ({ problem }) => {
      listener.refused(problem);
    });
    socket.on('state', (message) => {
      this.onState(message);
    });
    socket.on('role', ({ role }) => {
      listener.roleChanged(role);
    });
    socket.on('job', ({ job }) => {
      listener.jobChanged(job);
    });
    socket.on('notes', ({ update }) => {
      this.onNotes(update);
    });
    socket.on('awareness', ({ update }) => {
      applyAwarenessUpdate(this.awareness, bytesOf(update), this);
    });
    this.notes.on('update', (update: Uint8Array, origin: unknown) => {
      if (origin !== this) this.sendNotes(update);
    });
    this.awareness.on('update', (_changes: unknown, origin: unknown) => {
      if (origin === 'local') this.sendAwareness();
    });
  }

  get state(): StateDocument {
    return stateDocumentOf(this.stateDocument);
  }

  private get version(): number {
    return Math.max(-1, ...[...this.state.heads.values()].map(({ version }) => version));
  }

  /** Asks for the head, and joins again if the state document is behind it. */
  checkHead(): void {
    if (!this.isJoined) return;
    this.socket
      .timeout(REPLY_TIMEOUT_MS)
      .emit('head', { modelId: this.modelId }, (error: Error | null, reply) => {
        if (!error && this.isJoined && (!reply.ok || reply.value.version > this.version))
          this.join();
      });
  }

  rejoin(): void {
    if (this.isJoined) this.join();
  }

  close(): void {
    this.isJoined = false;
    this.joinAttempt++;
    clearInterval(this.headTimer);
    clearTimeout(this.retryTimer);
    this.socket.removeAllListeners().disconnect();
    this.notes.destroy();
  }

  private join(): void {
    const attempt = ++this.joinAttempt;
    this.isJoined = false;
    const message = { modelId: this.modelId, clientId: this.awareness.clientID };
    this.socket.timeout(REPLY_TIMEOUT_MS).emit('join', message, (error: Error | null, reply) => {
      if (attempt !== this.joinAttempt) return;
      if (error) this.onFailure(undefined);
      else if (reply.ok) this.onJoined(reply.value);
      else this.onFailure(reply.problem);
    });
  }

  private onJoined({ role, state, notes, awareness, jobs }: Joined): void {
    this.isJoined = true;
    this.stateDocument = new Y.Doc();
    Y.applyUpdate(this.stateDocument, bytesOf(state));
    Y.applyUpdate(this.notes, bytesOf(notes), this);
    if (this.hasUnsentNotes) {
      this.hasUnsentNotes = false;
      this.sendNotes(
        Y.encodeStateAsUpdate(this.notes, Y.encodeStateVectorFromUpdate(bytesOf(notes))),
      );
    }
    applyAwarenessUpdate(this.awareness, bytesOf(awareness), this);
    // Setting the state anew raises its clock, so that peers who saw this client leave take it back.
    this.awareness.setLocalState(this.awareness.getLocalState());
    this.listener.joined(role, jobs);
    this.listener.stateChanged();
  }

  private onState({ update, version, reset }: StateMessage): void {
    if (!this.isJoined || version < this.version) return;
    if (reset) this.stateDocument = new Y.Doc();
    Y.applyUpdate(this.stateDocument, bytesOf(update));
    if (this.version < version || this.stateDocument.store.pendingStructs) this.join();
    else this.listener.stateChanged();
  }

  private onNotes(update: Uint8Array): void {
    Y.applyUpdate(this.notes, bytesOf(update), this);
    if (this.isJoined && this.notes.store.pendingStructs) this.retry();
  }

  private onDisconnect(): void {
    this.isJoined = false;
    this.joinAttempt++;
    const peers = [...this.awareness.getStates().keys()].filter(
      (id) => id !== this.awareness.clientID,
    );
    removeAwarenessStates(this.awareness, peers, this);
    // Forgetting their clocks lets the next join bring back peers whose state has not changed.
    for (const peer of peers) this.awareness.meta.delete(peer);
    this.onFailure(undefined);
  }

  private onFailure(problem: Problem | undefined): void {
    if (problem && problem.status < 500 && problem.status !== 429) {
      this.listener.refused(problem);
      return;
    }
    this.listener.disconnected();
    this.retry();
  }

  /** socket.io reconnects by itself after a network fault, but not after the server said no or goodbye. */
  private retry(): void {
    this.retryTimer ??= setTimeout(() => {
      this.retryTimer = undefined;
      if (!this.socket.active) this.socket.connect();
      else if (
        this.socket.connected &&
        (!this.isJoined || this.hasUnsentNotes || this.notes.store.pendingStructs)
      )
        this.join();
    }, RETRY_MS);
  }

  private sendNotes(update: Uint8Array): void {
    if (!this.isJoined) {
      this.hasUnsentNotes = true;
      return;
    }
    this.socket
      .timeout(REPLY_TIMEOUT_MS)
      .emit('notes', { modelId: this.modelId, update }, (error: Error | null, reply) => {
        if (!error && reply.ok) return;
        this.hasUnsentNotes = true;
        if (this.isJoined && (error || (!reply.ok && reply.problem.status >= 429))) this.retry();
      });
  }

  private sendAwareness(): void {
    if (!this.isJoined) return;
    const update = encodeAwarenessUpdate(this.awareness, [this.awareness.clientID]);
    this.socket.emit('awareness', { modelId: this.modelId, update });
  }
}

/** In browsers, socket.io delivers binary data as an ArrayBuffer. */
function bytesOf(data: Uint8Array | ArrayBuffer): Uint8Array {
  return data instanceof Uint8Array ? data : new Uint8Array(data);
}
