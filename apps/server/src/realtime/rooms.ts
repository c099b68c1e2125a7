import type { Join, Joined, Problem, Role, UpdateMessage } from '@cohedra/protocol';
import { Inject, Injectable } from '@nestjs/common';
import { notSignedIn } from '../accounts/access';
import { Sessions } from '../accounts/sessions';
import { Changes } from '../changes';
import { Database } from '../database/database';
import { Jobs } from '../jobs/jobs';
import { Versions } from '../log/versions';
import { modelNotFound, ProblemError, problemOf } from '../problem';
import { SETTINGS, type Settings } from '../settings';
import type { ModelSocket } from './connection';
import { Room } from './room';

const MODELS_PER_SOCKET = 100;

/** Who is in which room. A room lasts while it has a socket, or one is about to join. */
@Injectable()
export class Rooms {
  private readonly open = new Map<string, { room: Room; joining: Set<{ socket: ModelSocket }> }>();

  constructor(
    private readonly database: Database,
    private readonly versions: Versions,
    private readonly sessions: Sessions,
    private readonly jobs: Jobs,
    @Inject(SETTINGS) private readonly settings: Settings,
    changes: Changes,
  ) {
    changes.on('committed', (modelId, event, bodies) => {
      this.inBackground(this.find(modelId)?.follow(event, bodies));
    });
    for (const change of ['renamed', 'labelled'] as const)
      changes.on(change, (modelId) => this.inBackground(this.find(modelId)?.refresh()));
    changes.on('noted', (modelId) => this.inBackground(this.find(modelId)?.refreshNotes()));
    changes.on('job', (modelId, job) => {
      this.find(modelId)?.audience()?.emit('job', { modelId, job });
    });
    changes.on('role', (modelId, accountId, role) => {
      this.changeAccess(modelId, role, ({ data }) => data.account.id === accountId);
    });
    changes.on('deleted', (modelId) => this.changeAccess(modelId, null, () => true));
  }

  /** @param answer is called in the tick in which the socket is seated, so no update comes between. */
  async join(
    socket: ModelSocket,
    { modelId, clientId }: Join,
    answer: (joined: Joined) => void,
  ): Promise<void> {
    const entry = this.open.get(modelId) ?? {
      room: new Room(modelId, this.database, this.versions),
      joining: new Set(),
    };
    const { room } = entry;
    this.open.set(modelId, entry);
    const ticket = { socket };
    entry.joining.add(ticket);
    try {
      let role: Role;
      let seen: number;
      do {
        seen = room.accessChanges;
        role = await this.admit(socket, modelId, 'viewer');
        await room.refresh();
      } while (seen !== room.accessChanges);
      if (!socket.connected || !entry.joining.has(ticket)) throw notJoined();
      if (!room.has(socket) && this.roomsOf(socket).length >= MODELS_PER_SOCKET) throw tooMany();
      const jobs = this.jobs.runningIn(modelId).filter(({ isAnnounced }) => isAnnounced);
      answer(
        room.seat(
          socket,
          clientId,
          role,
          jobs.map(({ view }) => view),
        ),
      );
    } finally {
      entry.joining.delete(ticket);
      this.closeIfEmpty(modelId);
    }
  }

  leave(socket: ModelSocket, modelId: string): void {
    const entry = this.open.get(modelId);
    if (!entry) return;
    for (const ticket of entry.joining) if (ticket.socket === socket) entry.joining.delete(ticket);
    entry.room.unseat(socket);
    this.closeIfEmpty(modelId);
  }

  leaveAll(socket: ModelSocket): void {
    for (const { modelId } of this.roomsOf(socket)) this.leave(socket, modelId);
  }

  async head(socket: ModelSocket, modelId: string): Promise<number> {
    await this.admit(socket, modelId, 'viewer');
    return this.joined(socket, modelId).refresh();
  }

  async writeNotes(socket: ModelSocket, { modelId, update }: UpdateMessage): Promise<void> {
    const authorise = (): Promise<Role> => this.admit(socket, modelId, 'editor');
    // A stranger is told that there is no such model, and not that they have yet to join it.
    if (!this.find(modelId)?.has(socket)) await authorise();
    await this.joined(socket, modelId).writeNotes(socket, update, authorise);
  }

  hearPresence(socket: ModelSocket, { modelId, update }: UpdateMessage): void {
    this.find(modelId)?.hearPresence(socket, update);
  }

  signOut(socket: ModelSocket): void {
    const { problem } = notSignedIn();
    for (const room of this.roomsOf(socket)) this.expel(room, socket, problem);
    socket.disconnect();
  }

  /** Catches what no message announces: sessions that expire, and changes made in another process. */
  async recheck(): Promise<void> {
    for (const { room } of [...this.open.values()]) {
      for (const socket of room.sockets())
        await this.admit(socket, room.modelId, 'viewer').catch(() => undefined);
      this.inBackground(room.refresh());
    }
  }

  /** Checks the database, and brings the socket's seat into line with what it finds. */
  private async admit(socket: ModelSocket, modelId: string, needed: Role): Promise<Role> {
    const room = this.find(modelId);
    const seen = room?.accessChanges;
    try {
      const { role } = await this.sessions.admit(socket.data.token, modelId, needed);
      if (seen === room?.accessChanges) room?.setRole(socket, role);
      return role;
    } catch (error) {
      if (room && error instanceof ProblemError && [401, 404].includes(error.problem.status))
        this.expel(room, socket, error.problem);
      throw error;
    }
  }

  private changeAccess(
    modelId: string,
    role: Role | null,
    concerns: (socket: ModelSocket) => boolean,
  ): void {
    const room = this.find(modelId);
    if (!room) return;
    room.accessChanges++;
    for (const socket of room.sockets().filter(concerns)) {
      if (role) room.setRole(socket, role);
      else this.expel(room, socket, modelNotFound().problem);
    }
  }

  private expel(room: Room, socket: ModelSocket, problem: Problem): void {
    room.expel(socket, problem);
    this.closeIfEmpty(room.modelId);
  }

  private find(modelId: string): Room | undefined {
    return this.open.get(modelId)?.room;
  }

  private joined(socket: ModelSocket, modelId: string): Room {
    const room = this.find(modelId);
    if (room?.has(socket)) return room;
    throw notJoined();
  }

  private roomsOf(socket: ModelSocket): Room[] {
    return [...this.open.values()].map(({ room }) => room).filter((room) => room.has(socket));
  }

  private closeIfEmpty(modelId: string): void {
    const entry = this.open.get(modelId);
    if (entry?.joining.size === 0 && entry.room.isEmpty) this.open.delete(modelId);
  }

  /** After a failure the room stays behind, until a client next asks for the head. */
  private inBackground(work: Promise<unknown> | undefined): void {
    work?.catch((error: unknown) => problemOf(error, this.settings.log));
  }
}

function notJoined(): ProblemError {
  return new ProblemError(
    409,
    'not-joined',
    'This socket has not joined the model, or has left it.',
  );
}

function tooMany(): ProblemError {
  const detail = `One socket may join ${MODELS_PER_SOCKET} models at most.`;
  return new ProblemError(400, 'too-many-models', detail);
}
