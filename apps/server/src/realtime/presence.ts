// The y-protocols awareness format: a count, then a client id, a clock and JSON for each client.
// Its `Awareness` class would apply whatever an update says, and for any client.
import type { Author } from '@cohedra/history';
import { type Presence, presenceSchema } from '@cohedra/protocol';
import * as decoding from 'lib0/decoding';
import * as encoding from 'lib0/encoding';

export interface PresenceEntry {
  readonly clientId: number;
  readonly clock: number;
  /** Null once the client has gone. */
  readonly state: Presence | null;
}

export function encodePresence(entries: readonly PresenceEntry[]): Uint8Array {
  const encoder = encoding.createEncoder();
  encoding.writeVarUint(encoder, entries.length);
  for (const { clientId, clock, state } of entries) {
    encoding.writeVarUint(encoder, clientId);
    encoding.writeVarUint(encoder, clock);
    encoding.writeVarString(encoder, JSON.stringify(state));
  }
  return encoding.toUint8Array(encoder);
}

/** Gives nothing unless the update is one valid state of this very client. It signs it as `user`. */
export function readOwnPresence(
  update: Uint8Array,
  clientId: number,
  user: Author,
): PresenceEntry | undefined {
  try {
    // lib0 reads past the end of a view, into whatever else its buffer holds.
    const decoder = decoding.createDecoder(new Uint8Array(update));
    if (decoding.readVarUint(decoder) !== 1 || decoding.readVarUint(decoder) !== clientId)
      return undefined;
    const clock = decoding.readVarUint(decoder);
    const sent = JSON.parse(decoding.readVarString(decoder)) as object | null;
    return {
      clientId,
      clock,
      state: sent === null ? null : presenceSchema.parse({ ...sent, user }),
    };
  } catch {
    return undefined;
  }
}
