// The part of POSIX ustar that an archive needs: plain files with short names, as a stream.
import { damaged, notAnArchive, truncated } from './archive-problems';

export interface TarEntry {
  readonly name: string;
  readonly size: number;
  readonly chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

const BLOCK = 512;
/** Offset and length of each field of a header. */
const FIELDS = {
  name: [0, 100],
  mode: [100, 8],
  owner: [108, 8],
  group: [116, 8],
  size: [124, 12],
  time: [136, 12],
  checksum: [148, 8],
  type: [156, 1],
  magic: [257, 8],
} as const;
type Field = keyof typeof FIELDS;

export async function* writeTar(
  entries: AsyncIterable<TarEntry>,
  time: Date,
): AsyncGenerator<Uint8Array> {
  for await (const entry of entries) {
    yield headerOf(entry, time);
    yield* entry.chunks;
    yield Buffer.alloc(paddingAfter(entry.size));
  }
  yield Buffer.alloc(2 * BLOCK);
}

/** Each entry's chunks must be read to their end before the next entry is asked for. */
export async function* readTar(input: ChunkReader): AsyncGenerator<TarEntry> {
  if (!textIn(await input.peek(BLOCK), 'magic').startsWith('ustar')) throw notAnArchive();
  for (
    let header = await input.read(BLOCK);
    header.some(Boolean);
    header = await input.read(BLOCK)
  ) {
    const [name, size] = [textIn(header, 'name'), numberIn(header, 'size')];
    if (numberIn(header, 'checksum') !== checksumOf(header) || Number.isNaN(size))
      throw damaged('the header of one of its files is unreadable');
    const type = textIn(header, 'type');
    // `tar` adds these when it packs a folder.
    if (type === '5' && size === 0) continue;
    if (type !== '0' && type !== '') throw damaged(`${name} is not a plain file`);
    yield { name, size, chunks: input.stream(size) };
    await input.read(paddingAfter(size));
  }
  // Reading to the end is also what makes gzip compare its checksum.
  while ((await input.peek(1)).length > 0) {
    const rest = await input.read((await input.peek(128 * BLOCK)).length);
    if (!rest.equals(Buffer.alloc(rest.length))) throw damaged('something follows its end');
  }
}

/** Takes so many bytes at a time from a stream of chunks. */
export class ChunkReader {
  private held: Buffer = Buffer.alloc(0);

  constructor(private readonly source: AsyncIterator<Buffer>) {}

  /** Fewer bytes only at the end. */
  async peek(size: number): Promise<Buffer> {
    while (this.held.length < size) {
      const next = await this.source.next();
      if (next.done) break;
      this.held = this.held.length > 0 ? Buffer.concat([this.held, next.value]) : next.value;
    }
    return this.held.subarray(0, size);
  }

  async read(size: number): Promise<Buffer> {
    const bytes = await this.peek(size);
    if (bytes.length < size) throw truncated();
    this.held = this.held.subarray(size);
    return bytes;
  }

  /** With no size, all that is left. */
  async *stream(size = Infinity): AsyncGenerator<Buffer> {
    for (let left = size; left > 0;) {
      if ((await this.peek(1)).length === 0 && size === Infinity) return;
      const chunk = await this.read(Math.min(left, this.held.length || 1));
      left -= chunk.length;
      yield chunk;
    }
  }
}

function headerOf({ name, size }: TarEntry, time: Date): Buffer {
  const header = Buffer.alloc(BLOCK);
  const put = (field: Field, value: string | number): void => {
    const [offset, length] = FIELDS[field];
    const text = typeof value === 'string' ? value : value.toString(8).padStart(length - 1, '0');
    header.write(text, offset, length, 'latin1');
  };
  put('name', name);
  put('mode', 0o644);
  put('owner', 0);
  put('group', 0);
  put('size', size);
  put('time', Math.max(0, Math.floor(time.getTime() / 1000)));
  put('type', '0');
  put('magic', 'ustar\u000000');
  put('checksum', checksumOf(header));
  return header;
}

function textIn(header: Buffer, field: Field): string {
  const [offset, length] = FIELDS[field];
  return header.toString('latin1', offset, offset + length).split('\0')[0];
}

function numberIn(header: Buffer, field: Field): number {
  const digits = textIn(header, field).trim();
  return /^[0-7]+$/.test(digits) ? parseInt(digits, 8) : NaN;
}

/** The sum of the header's bytes, with spaces in the place of the sum itself. */
function checksumOf(header: Buffer): number {
  const [offset, length] = FIELDS.checksum;
  return header.reduce((sum, byte, i) => sum + (i >= offset && i < offset + length ? 32 : byte), 0);
}

function paddingAfter(size: number): number {
  return (BLOCK - (size % BLOCK)) % BLOCK;
}
