// What the rules keep of an event for their own later use. docs/storage.md describes its bytes.
import { type Anchor, ByteReader, ByteWriter, type JsonObject } from '@cohedra/geometry';
import type { Extent } from './event';
import type { StepChange } from './program';

const FORMAT_VERSION = 1;

/** The result of running an operation again. */
export interface Rerun {
  readonly key: number;
  readonly revision: number;
  readonly resolved: JsonObject;
  /** Where the elements named in `resolved` were, by public id. */
  readonly anchors: readonly (readonly [string, Anchor])[];
  readonly witness: string;
  readonly extents: readonly Extent[];
  readonly firstOrdinal: number;
  /** Encoded, with pending ids. */
  readonly patch: Uint8Array;
}

export interface Trace {
  /** For an operation, the digest of what it read. */
  readonly witness: string;
  /** For any other event, what it did to the program, and the results that it computed. */
  readonly changes: readonly StepChange[];
  readonly reruns: readonly Rerun[];
  /** The encoded patch back to its parent, if that is small. */
  readonly inverse?: Uint8Array;
}

type Header = Omit<Trace, 'reruns' | 'inverse'> & {
  readonly reruns: readonly Omit<Rerun, 'patch'>[];
};

export function encodeTrace({ witness, changes, reruns, inverse }: Trace): Uint8Array<ArrayBuffer> {
  const header: Header = { witness, changes, reruns: reruns.map(({ patch, ...rerun }) => rerun) };
  const writer = new ByteWriter();
  writer.whole(FORMAT_VERSION);
  writer.text(JSON.stringify(header));
  writer.block(inverse ?? new Uint8Array(0));
  for (const { patch } of reruns) writer.block(patch);
  return writer.finish();
}

export function decodeTrace(bytes: Uint8Array): Trace {
  const reader = new ByteReader(bytes);
  const version = reader.whole();
  if (version !== FORMAT_VERSION) {
    throw new RangeError(`This event has format version ${version}; upgrade Cohedra to read it`);
  }
  const header = JSON.parse(reader.text()) as Header;
  const inverse = reader.block();
  const reruns = header.reruns.map((rerun) => ({ ...rerun, patch: reader.block() }));
  return { ...header, reruns, inverse: inverse.length > 0 ? inverse : undefined };
}
