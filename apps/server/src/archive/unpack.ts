import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { counted } from '@cohedra/geometry';
import { damaged, overLimit, truncated } from './archive-problems';
import { ChunkReader, readTar, type TarEntry } from './tar';

const GZIP_MARK = Buffer.of(0x1f, 0x8b);

/**
 * The files of a tar, gzipped or not.
 * @param limit on its size when unpacked. A file that would pass it is refused before it is read.
 */
export async function* unpack(
  body: AsyncIterable<Buffer>,
  limit: number,
): AsyncGenerator<TarEntry> {
  const source = body[Symbol.asyncIterator]();
  const input = new ChunkReader(source);
  const tooLarge = overLimit('An unpacked archive', counted(limit, 'byte'));
  let unpacked = 0;
  async function* measured(): AsyncGenerator<Buffer> {
    const isPacked = GZIP_MARK.equals(await input.peek(GZIP_MARK.length));
    for await (const chunk of isPacked ? gunzipped(input.stream()) : input.stream()) {
      if ((unpacked += chunk.length) > limit) throw tooLarge;
      yield chunk;
    }
  }
  const chunks = measured();
  try {
    let declared = 0;
    for await (const entry of readTar(new ChunkReader(chunks))) {
      if ((declared += entry.size) > limit) throw tooLarge;
      yield entry;
    }
  } finally {
    await chunks.return(undefined);
    // Not awaited: it waits for the sender's next chunk, and a refusal should not.
    source.return?.().catch(() => undefined);
  }
}

async function* gunzipped(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  try {
    yield* pipeline(chunks, createGunzip({ chunkSize: 2 ** 16 }), () => undefined);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'Z_BUF_ERROR') throw truncated();
    throw code?.startsWith('Z_') ? damaged(`gzip reports "${message}"`) : error;
  }
}
