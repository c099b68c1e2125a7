import {
  joinSchema,
  LIMITS,
  modelMessageSchema,
  type Reply,
  updateMessageSchema,
} from '@cohedra/protocol';
import { Inject, type OnModuleDestroy } from '@nestjs/common';
import {
  Ack,
  ConnectedSocket,
  MessageBody,
  type OnGatewayDisconnect,
  type OnGatewayInit,
  SubscribeMessage,
  WebSocketGateway,
} from '@nestjs/websockets';
import { bearerToken, cookieToken, requireSameOrigin } from '../accounts/credentials';
import { Sessions } from '../accounts/sessions';
import { Changes } from '../changes';
import { validated } from '../http/validation';
import { problemOf } from '../problem';
import { SETTINGS, type Settings } from '../settings';
import type { ModelServer, ModelSocket } from './connection';
import { Rooms } from './rooms';

const RECHECK_MS = 30_000;
const MESSAGES_PER_SECOND = 5000;

/** The messages of libs/protocol/src/realtime.ts. */
@WebSocketGateway({ serveClient: false, maxHttpBufferSize: LIMITS.socketMessageBytes })
export class ModelGateway implements OnGatewayInit, OnGatewayDisconnect, OnModuleDestroy {
  private server: ModelServer | undefined;
  private recheckTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly rooms: Rooms,
    private readonly sessions: Sessions,
    private readonly changes: Changes,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  afterInit(server: ModelServer): void {
    this.server = server;
    server.use((socket, next) => {
      this.signIn(socket).then(
        () => next(),
        (error: unknown) => {
          const problem = problemOf(error, this.settings.log);
          next(Object.assign(new Error(problem.detail), { data: problem }));
        },
      );
    });
    this.changes.on('signedOut', (tokenHash) => {
      for (const socket of [...server.sockets.sockets.values()])
        if (socket.data.tokenHash === tokenHash) this.rooms.signOut(socket);
    });
    this.recheckTimer = setInterval(() => void this.rooms.recheck(), RECHECK_MS);
  }

  handleDisconnect(socket: ModelSocket): void {
    this.rooms.leaveAll(socket);
  }

  /** Clients see a lost connection, and come back by themselves. */
  onModuleDestroy(): void {
    clearInterval(this.recheckTimer);
    this.server?.engine.close();
  }

  @SubscribeMessage('join')
  join(
    @ConnectedSocket() socket: ModelSocket,
    @MessageBody() message: unknown,
    @Ack() ack: unknown,
  ): Promise<void> {
    return this.reply(ack, (answer) =>
      this.rooms.join(socket, validated(joinSchema, message), answer),
    );
  }

  @SubscribeMessage('head')
  head(
    @ConnectedSocket() socket: ModelSocket,
    @MessageBody() message: unknown,
    @Ack() ack: unknown,
  ): Promise<void> {
    return this.reply(ack, async (answer) => {
      const { modelId } = validated(modelMessageSchema, message);
      answer({ version: await this.rooms.head(socket, modelId) });
    });
  }

  @SubscribeMessage('notes')
  notes(
    @ConnectedSocket() socket: ModelSocket,
    @MessageBody() message: unknown,
    @Ack() ack: unknown,
  ): Promise<void> {
    return this.reply(ack, async (answer) => {
      await this.rooms.writeNotes(socket, validated(updateMessageSchema, message));
      answer(null);
    });
  }

  @SubscribeMessage('awareness')
  awareness(@ConnectedSocket() socket: ModelSocket, @MessageBody() message: unknown): void {
    const { data } = updateMessageSchema.safeParse(message);
    if (data) this.rooms.hearPresence(socket, data);
  }

  @SubscribeMessage('leave')
  leave(@ConnectedSocket() socket: ModelSocket, @MessageBody() message: unknown): void {
    const { data } = modelMessageSchema.safeParse(message);
    if (data) this.rooms.leave(socket, data.modelId);
  }

  private async signIn(socket: ModelSocket): Promise<void> {
    const { auth, headers } = socket.handshake;
    const given = typeof auth.token === 'string' ? auth.token : bearerToken(headers);
    // Any site's page can open a WebSocket, and the browser sends the cookie along.
    if (given === undefined) requireSameOrigin(headers);
    const token = given ?? cookieToken(headers);
    const { account, tokenHash } = await this.sessions.identify(token);
    socket.data = { account, tokenHash, token };
    dropIfFlooding(socket);
  }

  private async reply(
    ack: unknown,
    work: (answer: (value: unknown) => void) => Promise<void>,
  ): Promise<void> {
    const send = (reply: Reply<unknown>): void => {
      if (typeof ack === 'function') (ack as (reply: Reply<unknown>) => void)(reply);
    };
    try {
      await work((value) => send({ ok: true, value }));
    } catch (error) {
      send({ ok: false, problem: problemOf(error, this.settings.log) });
    }
  }
}

function dropIfFlooding(socket: ModelSocket): void {
  let second = 0;
  let count = 0;
  socket.onAny(() => {
    const now = Math.floor(performance.now() / 1000);
    count = now === second ? count + 1 : 1;
    second = now;
    if (count > MESSAGES_PER_SECOND) socket.disconnect(true);
  });
}
