import type { ClientMessages, ServerMessages } from '@cohedra/protocol';
import type { DefaultEventsMap, Server, Socket } from 'socket.io';
import type { Caller } from '../accounts/access';

export interface SocketData extends Caller {
  readonly token: string | undefined;
}

export type ModelServer = Server<ClientMessages, ServerMessages, DefaultEventsMap, SocketData>;
export type ModelSocket = Socket<ClientMessages, ServerMessages, DefaultEventsMap, SocketData>;
