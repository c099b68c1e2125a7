import { counted } from '@cohedra/geometry';
import { parseJson } from '../json/parse-json';
import { atByte, fault } from '../reading/faults';
import { viewOf } from '../reading/scalars';
import { startsWith } from '../reading/text';
import { ByteSink } from '../writing/byte-sink';
import { otherVersion } from './gltf-schema';

export const GLB_MAGIC = 'glTF';
const HEADER_BYTES = 12;
const CHUNK_HEADER_BYTES = 8;
const JSON_CHUNK = 0x4e4f534a;
const BINARY_CHUNK = 0x004e4942;

export interface GltfParts {
  readonly json: unknown;
  /** The buffer within a GLB file. */
  readonly binary?: Uint8Array;
}

export function unpackGlb(bytes: Uint8Array): GltfParts {
  const view = viewOf(bytes);
  const require = (length: number): void => {
    if (length <= bytes.length) return;
    const problem = `the file is truncated: it should have at least ${counted(length, 'byte')}`;
    throw fault('file-truncated', atByte(bytes.length), problem);
  };
  if (!startsWith(bytes, GLB_MAGIC.slice(0, bytes.length))) {
    throw fault('file-unknown', atByte(0), `a GLB file must start with "${GLB_MAGIC}"`);
  }
  require(HEADER_BYTES + CHUNK_HEADER_BYTES);
  const version = view.getUint32(4, true);
  if (version !== 2) throw otherVersion(atByte(4), String(version));
  const end = view.getUint32(8, true);
  require(end);

  let json: Uint8Array | undefined;
  let binary: Uint8Array | undefined;
  for (let at = HEADER_BYTES; at + CHUNK_HEADER_BYTES <= end;) {
    const type = view.getUint32(at + 4, true);
    const start = at + CHUNK_HEADER_BYTES;
    at = start + view.getUint32(at, true);
    require(at);
    if (type === JSON_CHUNK) json ??= bytes.subarray(start, at);
    if (type === BINARY_CHUNK) binary ??= bytes.subarray(start, at);
  }
  if (!json) throw fault('file-malformed', atByte(HEADER_BYTES), 'the file has no JSON chunk');
  return { json: parseJson(json), binary };
}

export function packGlb(json: unknown, binary: Uint8Array): Uint8Array<ArrayBuffer> {
  const sink = new ByteSink();
  const addWords = (...words: number[]): void => {
    const bytes = new Uint8Array(4 * words.length);
    words.forEach((word, i) => viewOf(bytes).setUint32(4 * i, word, true));
    sink.bytes(bytes);
  };
  const addChunk = (type: number, content: Uint8Array, filler: number): void => {
    const padding = new Uint8Array(-content.length & 3).fill(filler);
    addWords(content.length + padding.length, type);
    sink.bytes(content);
    sink.bytes(padding);
  };
  sink.text(GLB_MAGIC);
  addWords(2, 0);
  addChunk(JSON_CHUNK, new TextEncoder().encode(JSON.stringify(json)), 0x20);
  if (binary.length > 0) addChunk(BINARY_CHUNK, binary, 0);
  const bytes = sink.finish();
  viewOf(bytes).setUint32(8, bytes.length, true);
  return bytes;
}

/** Lays runs of bytes end to end, each at a multiple of four as accessors need. */
export class BufferBuilder {
  private readonly sink = new ByteSink();
  private length = 0;

  /** Returns the offset that the bytes got. */
  add(bytes: Uint8Array): number {
    const offset = this.length;
    const padding = -bytes.length & 3;
    this.sink.bytes(bytes);
    this.sink.bytes(new Uint8Array(padding));
    this.length += bytes.length + padding;
    return offset;
  }

  finish(): Uint8Array {
    return this.sink.finish();
  }
}
