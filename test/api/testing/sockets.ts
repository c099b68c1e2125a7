import { DESCRIPTION, stateDocumentOf } from '@cohedra/protocol';
import type { LiveState } from '@cohedra/sdk';
import { io } from 'socket.io-client';
import { expect, onTestFinished } from 'vitest';
import { Awareness, encodeAwarenessUpdate } from 'y-protocols/awareness';
import * as Y from 'yjs';
import type { TestServer } from '../../support/server';
import type { Person } from './requests';

/** A bare socket that records what it hears. It rejects with the problem if it is refused. */
export async function connect(
  { url }: TestServer,
  { token, headers }: { token?: string; headers?: Record<string, string> },
) {
  const socket = io(url, {
    auth: { token },
    extraHeaders: headers,
    transports: ['websocket'],
    forceNew: true,
    reconnection: false,
  });
  onTestFinished(() => void socket.disconnect());
  const messages: [string, unknown][] = [];
  socket.onAny((name, message) => messages.push([name, message]));
  await new Promise((resolve, reject) => {
    socket.on('connect', () => resolve(undefined));
    socket.on('connect_error', (error: Error & { data?: unknown }) => reject(error.data ?? error));
  });
  const ask = (name: string, message: unknown) => socket.emitWithAck(name, message);
  return {
    socket,
    ask,
    heard: <Message>(name: string) =>
      messages.filter(([heard]) => heard === name).map(([, message]) => message as Message),
    async join(modelId: string, clientId = new Y.Doc().clientID) {
      const reply = await ask('join', { modelId, clientId });
      expect(reply.problem).toBeUndefined();
      return reply.value;
    },
  };
}

export async function openLive({ client }: Pick<Person, 'client'>, modelId: string) {
  const live = client.open(modelId);
  onTestFinished(() => live.close());
  await live.when(({ connection }: LiveState) => connection === 'live');
  return live;
}

export function documentOf(...updates: Uint8Array[]) {
  const document = new Y.Doc();
  for (const update of updates) Y.applyUpdate(document, update);
  return document;
}

export const stateOf = (...updates: Uint8Array[]) => stateDocumentOf(documentOf(...updates));
export const descriptionOf = (notes: Uint8Array) => documentOf(notes).getText(DESCRIPTION).toJSON();

/** The update that one edit makes. */
export function edit(change: (text: Y.Text, document: Y.Doc) => void, document = new Y.Doc()) {
  let update: Uint8Array = new Uint8Array();
  document.once('update', (encoded: Uint8Array) => (update = encoded));
  document.transact(() => change(document.getText(DESCRIPTION), document));
  return update;
}

export function presenceUpdate(clientId: number, state: object) {
  const document = new Y.Doc();
  document.clientID = clientId;
  const awareness = new Awareness(document);
  awareness.setLocalState(state);
  const update = encodeAwarenessUpdate(awareness, [clientId]);
  awareness.destroy();
  return update;
}
