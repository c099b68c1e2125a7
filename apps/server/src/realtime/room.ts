import {
  type Job,
  type Joined,
  type Problem,
  type RecentEvent,
  type Role,
} from '@cohedra/protocol';
import type { BodyChanges } from '../changes';
import type { Database } from '../database/database';
import { Lanes } from '../jobs/lanes';
import type { Versions } from '../log/versions';
import { ProblemError } from '../problem';
import type { ModelServer, ModelSocket } from './connection';
import { clientEdit } from './notes-document';
import { encodePresence, type PresenceEntry, readOwnPresence } from './presence';
import { StateFeed } from './state-feed';
import { StoredNotes } from './stored-notes';

interface Seat {
  readonly socket: ModelSocket;
  role: Role;
  presence: PresenceEntry;
}

/** The sockets of this process that follow one model, and the documents that they share (R11). */
export class Room {
  /** Counts changes of access, so that a join can tell that its own check is out of date. */
  accessChanges = 0;
  private readonly seats = new Map<string, Seat>();
  private readonly state: StateFeed;
  private readonly notes: StoredNotes;
  private readonly turns = new Lanes();

  constructor(
    readonly modelId: string,
    database: Database,
    versions: Versions,
  ) {
    this.state = new StateFeed(database.pool, versions, modelId, (update) => {
      this.audience()?.emit('state', { modelId, ...update });
    });
    this.notes = new StoredNotes(database.prisma, modelId, (update, sender) => {
      this.audience(sender)?.emit('notes', { modelId, update });
    });
  }

  sockets(): ModelSocket[] {
    return [...this.seats.values()].map(({ socket }) => socket);
  }

  get isEmpty(): boolean {
    return this.seats.size === 0;
  }

  /** The seated sockets as a socket.io room, which encodes a message once for all of them. */
  audience(exceptId?: string): ReturnType<ModelServer['to']> | undefined {
    const seat = this.seats.values().next().value;
    return seat?.socket.nsp.local.to(this.modelId).except(exceptId ?? []);
  }

  has({ id }: ModelSocket): boolean {
    return this.seats.has(id);
  }

  /** Brings both documents up to the database, which another process may have written to. */
  async refresh(): Promise<number> {
    await Promise.all([this.state.refresh(), this.refreshNotes()]);
    return this.state.version;
  }

  refreshNotes(): Promise<void> {
    return this.turns.run('notes', () => this.notes.refresh());
  }

  follow(event: RecentEvent, bodies: BodyChanges): Promise<void> {
    return this.state.follow(event, bodies);
  }

  /** The turn is taken before anything is awaited, since updates must stay in order. */
  writeNotes(
    socket: ModelSocket,
    update: Uint8Array,
    authorise: () => Promise<unknown>,
  ): Promise<void> {
    return this.turns.run('notes', async () => {
      await authorise();
      await this.notes.write(clientEdit(update), socket.id);
    });
  }

  /** The socket gets every update after this answer, provided that it is sent in the same tick. */
  seat(socket: ModelSocket, clientId: number, role: Role, jobs: readonly Job[]): Joined {
    const holder = [...this.seats.values()].find(({ presence }) => presence.clientId === clientId);
    if (holder && holder.socket.data.account.id !== socket.data.account.id) throw clientIdTaken();
    // Its earlier socket may not have been seen to drop yet.
    if (holder && holder.socket !== socket) this.expel(holder.socket, clientIdTaken().problem);
    const kept = holder?.socket === socket ? holder.presence : undefined;
    if (!kept) this.unseat(socket);
    const others = [...this.seats.values()].filter((seat) => seat.socket !== socket);
    const presence = kept ?? { clientId, clock: 0, state: null };
    this.seats.set(socket.id, { socket, role, presence });
    void socket.join(this.modelId);
    const awareness = encodePresence(
      others.map((seat) => seat.presence).filter(({ state }) => state !== null),
    );
    return { role, state: this.state.encode(), notes: this.notes.encode(), awareness, jobs };
  }

  unseat(socket: ModelSocket): void {
    const seat = this.seats.get(socket.id);
    if (seat?.presence.state) this.setPresence(seat, { ...seat.presence, state: null });
    this.seats.delete(socket.id);
    void socket.leave(this.modelId);
  }

  expel(socket: ModelSocket, problem: Problem): void {
    if (!this.has(socket)) return;
    this.unseat(socket);
    socket.emit('closed', { modelId: this.modelId, problem });
  }

  setRole(socket: ModelSocket, role: Role): void {
    const seat = this.seats.get(socket.id);
    if (!seat || seat.role === role) return;
    seat.role = role;
    socket.emit('role', { modelId: this.modelId, role });
  }

  /** An update that is malformed, stale or about another client is dropped. */
  hearPresence(socket: ModelSocket, update: Uint8Array): void {
    const seat = this.seats.get(socket.id);
    if (!seat) return;
    const { id, name } = socket.data.account;
    const entry = readOwnPresence(update, seat.presence.clientId, { id, name });
    if (entry && entry.clock >= seat.presence.clock) this.setPresence(seat, entry);
  }

  private setPresence(seat: Seat, entry: PresenceEntry): void {
    seat.presence = entry;
    const message = { modelId: this.modelId, update: encodePresence([entry]) };
    this.audience(seat.socket.id)?.emit('awareness', message);
  }
}

function clientIdTaken(): ProblemError {
  return new ProblemError(409, 'client-id-taken', 'Another connection uses this client id.');
}
