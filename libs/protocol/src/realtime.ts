// The socket.io messages (R11). Commands do not travel here: they are HTTP requests.
import { z } from 'zod';
import { authorSchema } from './accounts';
import { cameraSchema, pointSchema } from './fields';
import { LIMITS } from './limits';
import type { Job } from './log';
import type { Role } from './models';
import type { Problem } from './problem';

const modelIdSchema = z.string().max(64);
const bytesSchema = z.custom<Uint8Array>((value) => value instanceof Uint8Array, 'Expected bytes');

/** The root of the notes document that holds the model's description, a `Y.Text`. */
export const DESCRIPTION = 'description';

/** An awareness state. Points are in model coordinates. */
export const presenceSchema = z.object({
  /** Set by the server, whatever the client sent. */
  user: authorSchema.optional(),
  cursor: pointSchema.nullish(),
  selection: z
    .object({
      body: z.string().max(64),
      elements: z.array(z.string().max(64)).max(LIMITS.sharedSelection),
    })
    .nullish(),
  camera: cameraSchema.nullish(),
  /** The type of the operation being prepared. */
  operation: z.string().max(100).nullish(),
  branch: z.string().max(200).nullish(),
  /** The version being looked at, if not the head. */
  version: z.int().nullish(),
});
export type Presence = z.infer<typeof presenceSchema>;

export const joinSchema = z.object({
  modelId: modelIdSchema,
  /** The one awareness client that this socket may speak for in this model. */
  clientId: z.int().min(0).max(0xffff_ffff),
});
export type Join = z.infer<typeof joinSchema>;

export const modelMessageSchema = z.object({ modelId: modelIdSchema });
export type ModelMessage = z.infer<typeof modelMessageSchema>;

/** A Yjs update, or a y-protocols awareness update. */
export const updateMessageSchema = modelMessageSchema.extend({ update: bytesSchema });
export type UpdateMessage = z.infer<typeof updateMessageSchema>;

export interface Joined {
  readonly role: Role;
  /** The whole state document, to be read into a new `Y.Doc`. */
  readonly state: Uint8Array;
  /** The whole notes document. */
  readonly notes: Uint8Array;
  readonly awareness: Uint8Array;
  readonly jobs: readonly Job[];
}

export interface StateMessage extends UpdateMessage {
  /** The highest version, on any branch, that the update leads to, so that a client can tell that it missed one. */
  readonly version: number;
  /** The update is a whole new document. The server starts one now and then to shed tombstones. */
  readonly reset: boolean;
}

export type Reply<Value> =
  { readonly ok: true; readonly value: Value } | { readonly ok: false; readonly problem: Problem };

/** A socket signs in with the session cookie or with `auth: { token }`, and may join several models. */
export interface ClientMessages {
  join: (message: Join, reply: (answer: Reply<Joined>) => void) => void;
  leave: (message: ModelMessage) => void;
  /** Answers with the highest version in the database, on any branch. */
  head: (message: ModelMessage, reply: (answer: Reply<{ version: number }>) => void) => void;
  /** Answered once the update is stored. */
  notes: (message: UpdateMessage, reply: (answer: Reply<null>) => void) => void;
  awareness: (message: UpdateMessage) => void;
}

/** A refused connection gets a `connect_error` whose `data` is a problem. */
export interface ServerMessages {
  state: (message: StateMessage) => void;
  notes: (message: UpdateMessage) => void;
  awareness: (message: UpdateMessage) => void;
  /** Sent for commands that take long enough to be noticed, up to their end. */
  job: (message: ModelMessage & { readonly job: Job }) => void;
  role: (message: ModelMessage & { readonly role: Role }) => void;
  /** The socket is out of the model: it was deleted, or access was taken away. */
  closed: (message: ModelMessage & { readonly problem: Problem }) => void;
}
