// Large patches and traces, snapshots and uploads. A blob belongs to one model and is found by its SHA-256.
import { createHash, randomUUID } from 'node:crypto';
import { INLINE_PATCH_BYTES } from '@cohedra/protocol';
import type pg from 'pg';
import { isDuplicate } from '../database/database-errors';
import { rowsOf } from '../database/sql';
import { ProblemError } from '../problem';

export interface BlobStamp {
  readonly sha256: string;
  readonly size: number;
}

/** Either the bytes or the hash of their blob. */
export interface StoredBytes {
  readonly size: number;
  readonly inline: Uint8Array | null;
  readonly sha256: string | null;
}

export interface OpenBlob {
  readonly size: number;
  readonly parts: AsyncIterable<Buffer>;
}

type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

const PART_BYTES = 2 * 2 ** 20;

const UNUSED = `
  NOT EXISTS (SELECT FROM event WHERE model_id = blob.model_id AND patch_sha256 = blob.sha256) AND
  NOT EXISTS (SELECT FROM event WHERE model_id = blob.model_id AND trace_sha256 = blob.sha256) AND
  NOT EXISTS (SELECT FROM event WHERE model_id = blob.model_id AND file_sha256 = blob.sha256) AND
  NOT EXISTS (SELECT FROM snapshot WHERE model_id = blob.model_id AND sha256 = blob.sha256)`;

/**
 * No transaction is held while a slow sender takes its time. The blob gets its hash last, so
 * nobody finds one that is incomplete.
 */
export async function writeBlob(
  pool: pg.Pool,
  modelId: string,
  chunks: Chunks,
): Promise<BlobStamp> {
  const id = randomUUID();
  const discard = (): Promise<unknown> => rowsOf(pool, 'DELETE FROM blob WHERE id = $1', [id]);
  await rowsOf(pool, 'INSERT INTO blob (id, model_id) VALUES ($1, $2)', [id, modelId]);
  const stamp = await writeParts(pool, id, chunks).catch(async (error: unknown) => {
    await discard();
    throw error;
  });
  while (!(await complete(pool, id, stamp))) {
    const twins = await rowsOf(
      pool,
      `UPDATE blob SET writes = writes + 1, stored_at = now()
       WHERE model_id = $1 AND sha256 = $2 RETURNING id`,
      [modelId, stamp.sha256],
    );
    // Unless its twin has just been discarded, this copy is not needed.
    if (twins.length === 0) continue;
    await discard();
    break;
  }
  return stamp;
}

export async function openBlob(pool: pg.Pool, modelId: string, sha256: string): Promise<OpenBlob> {
  const rows = /^[\da-f]{64}$/.test(sha256)
    ? await rowsOf<{ id: string; size: number }>(
        pool,
        'SELECT id, size FROM blob WHERE model_id = $1 AND sha256 = $2',
        [modelId, sha256],
      )
    : [];
  if (rows.length === 0) throw blobNotFound();
  const [{ id, size }] = rows;
  return { size, parts: readParts(pool, id, size) };
}

export async function readBlob(
  pool: pg.Pool,
  modelId: string,
  sha256: string,
): Promise<Uint8Array> {
  const { size, parts } = await openBlob(pool, modelId, sha256);
  const bytes = new Uint8Array(size);
  let start = 0;
  for await (const part of parts) {
    bytes.set(part, start);
    start += part.length;
  }
  return bytes;
}

/** A small patch or trace is left for its event's row. */
export async function storeBytes(
  pool: pg.Pool,
  modelId: string,
  bytes: Uint8Array,
): Promise<StoredBytes> {
  if (bytes.length <= INLINE_PATCH_BYTES)
    return { size: bytes.length, inline: bytes, sha256: null };
  return { ...(await writeBlob(pool, modelId, [bytes])), inline: null };
}

export async function fetchBytes(
  pool: pg.Pool,
  modelId: string,
  { inline, sha256 }: Omit<StoredBytes, 'size'>,
): Promise<Uint8Array> {
  return inline ?? readBlob(pool, modelId, sha256 ?? '');
}

/** Drops the file of a failed import, unless another upload of the same bytes may yet need it. */
export async function discardBlob(pool: pg.Pool, modelId: string, sha256: string): Promise<void> {
  const text = `DELETE FROM blob WHERE model_id = $1 AND sha256 = $2 AND writes = 1 AND ${UNUSED}`;
  await rowsOf(pool, text, [modelId, sha256]);
}

/** Drops what commands that never committed have left behind. */
export async function sweepBlobs(pool: pg.Pool): Promise<void> {
  await rowsOf(pool, `DELETE FROM blob WHERE stored_at < now() - interval '1 day' AND ${UNUSED}`);
}

async function writeParts(pool: pg.Pool, id: string, chunks: Chunks): Promise<BlobStamp> {
  const hash = createHash('sha256');
  let size = 0;
  for await (const part of inParts(chunks)) {
    const insert = 'INSERT INTO blob_part (blob_id, start, bytes) VALUES ($1, $2, $3)';
    await rowsOf(pool, insert, [id, size, part]);
    hash.update(part);
    size += part.length;
  }
  return { sha256: hash.digest('hex'), size };
}

/** False if the model already has these bytes. */
async function complete(pool: pg.Pool, id: string, { sha256, size }: BlobStamp): Promise<boolean> {
  try {
    await rowsOf(pool, 'UPDATE blob SET sha256 = $2, size = $3 WHERE id = $1', [id, sha256, size]);
    return true;
  } catch (error) {
    if (isDuplicate(error)) return false;
    throw error;
  }
}

/** Each part is valid until the next is asked for. */
async function* inParts(chunks: Chunks): AsyncGenerator<Buffer> {
  const part = Buffer.allocUnsafe(PART_BYTES);
  let filled = 0;
  for await (const chunk of chunks) {
    for (let start = 0; start < chunk.length;) {
      const piece = chunk.subarray(start, start + PART_BYTES - filled);
      part.set(piece, filled);
      start += piece.length;
      filled = (filled + piece.length) % PART_BYTES;
      if (filled === 0) yield part;
    }
  }
  if (filled > 0) yield part.subarray(0, filled);
}

async function* readParts(pool: pg.Pool, id: string, size: number): AsyncGenerator<Buffer> {
  for (let start = 0; start < size;) {
    const select = 'SELECT bytes FROM blob_part WHERE blob_id = $1 AND start = $2';
    const rows = await rowsOf<{ bytes: Buffer }>(pool, select, [id, start]);
    if (rows.length === 0) throw blobNotFound();
    start += rows[0].bytes.length;
    yield rows[0].bytes;
  }
}

function blobNotFound(): ProblemError {
  return new ProblemError(404, 'blob-not-found', 'The model has nothing with this hash.');
}
