import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { writeTar } from './tar';
import { unpack } from './unpack';

const FILES = [0, 1, 511, 512, 513, 5000].map((size) => ({
  name: `folder/${size}`,
  bytes: Buffer.from(Array.from({ length: size }, (_, i) => (i * 7 + size) % 251)),
}));
const entries = FILES.map(({ name, bytes }) => ({ name, size: bytes.length, chunks: [bytes] }));
const tar = await buffer(writeTar(Readable.from(entries), new Date(0)));

async function filesIn(bytes: Buffer, { chunk = 1000, limit = 1e6 } = {}) {
  const chunks = Array.from({ length: Math.ceil(bytes.length / chunk) }, (_, i) =>
    bytes.subarray(i * chunk, (i + 1) * chunk),
  );
  const files = [];
  for await (const { name, chunks: parts } of unpack(Readable.from(chunks), limit))
    files.push({ name, bytes: await buffer(Readable.from(parts)) });
  return files;
}

const refusal = (code: string) => ({ problem: { code } });

it.each([1, 100, 512, 1e6])('reads what was written, in chunks of %i', async (chunk) => {
  expect(await filesIn(tar, { chunk })).toEqual(FILES);
  expect(await filesIn(gzipSync(tar), { chunk })).toEqual(FILES);
});

it('notices a cut at any byte of a gzipped archive', async () => {
  const packed = gzipSync(tar);
  for (let size = 2; size < packed.length; size++)
    await expect(filesIn(packed.subarray(0, size))).rejects.toMatchObject(
      refusal('archive-truncated'),
    );
});

it('notices a damaged header, a wrong gzip checksum and bytes after the end', async () => {
  const flipped = (bytes: Buffer, at: number) => Buffer.from(bytes.with(at, bytes.at(at)! ^ 1));
  for (const bytes of [flipped(tar, 3), flipped(gzipSync(tar), -6), Buffer.concat([tar, tar])])
    await expect(filesIn(bytes)).rejects.toMatchObject(refusal('archive-damaged'));
});

it('limits the unpacked size, whether files or padding make it up', async () => {
  const padded = gzipSync(Buffer.concat([tar, Buffer.alloc(2e6)]));
  await expect(filesIn(padded)).rejects.toMatchObject(refusal('too-large'));
  const header = await buffer(
    writeTar(Readable.from([{ name: 'x', size: 2e6, chunks: [] }]), new Date(0)),
  );
  await expect(filesIn(header)).rejects.toMatchObject(refusal('too-large'));
});
