import { rowsOf, type Sql } from '../database/sql';
import { fromStored } from '../database/stored-text';
import { modelNotFound } from '../problem';
import { ARCHIVE_LIMITS, type ArchivedBytes, type EventRecord } from './archive-format';

type Parsed = 'params' | 'resolved' | 'report' | 'extents' | 'rewrite';

type Row = Omit<EventRecord, Parsed | 'createdAt' | 'patch' | 'trace'> &
  Record<Parsed, string> &
  Record<'patch' | 'trace', Buffer | null> &
  Record<'patchBlob' | 'traceBlob', string | null> & { createdAt: Date };

/** A batch ends with the event that takes it past this size. */
const BATCH_BYTES = 2 * 2 ** 20;

const BATCH = `
  SELECT version, parent_version AS "parentVersion", merged_version AS "mergedVersion", branch,
    command_id AS "commandId", author_id AS author, created_at AS "createdAt", type, revision,
    params, resolved, target, report, extents, rewrite, created, hash,
    patch, patch_sha256 AS "patchBlob", trace, trace_sha256 AS "traceBlob", file_sha256 AS file
  FROM event WHERE model_id = $1 AND version > $2 AND version <= (
    SELECT max(version) FROM (
      SELECT version, sum(
        octet_length(params) + octet_length(resolved) + octet_length(report) + octet_length(extents)
        + coalesce(octet_length(rewrite), 0)
        + coalesce(octet_length(patch), 0) + coalesce(octet_length(trace), 0)
      ) OVER (ORDER BY version ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS before
      FROM event WHERE model_id = $1 AND version > $2 AND version <= $3
    ) sized WHERE coalesce(before, 0) < ${BATCH_BYTES}
  ) ORDER BY version`;

/** The next events after a version, as an archive records them: at least one, and few enough to hold. */
export async function readEventBatch(
  sql: Sql,
  modelId: string,
  after: number,
  latest = Infinity,
): Promise<EventRecord[]> {
  const upTo = Math.min(latest, after + ARCHIVE_LIMITS.eventsPerFile);
  const rows = await rowsOf<Row>(sql, BATCH, [modelId, after, upTo]);
  if (rows.length === 0) throw modelNotFound();
  return rows.map(recordOf);
}

export function blobsOf({ patch, trace, file }: EventRecord): string[] {
  return [...[patch, trace].flatMap((bytes) => ('blob' in bytes ? bytes.blob : [])), file].filter(
    (blob) => blob !== null,
  );
}

function recordOf({ patchBlob, traceBlob, ...row }: Row): EventRecord {
  const parsed = <Key extends Parsed>(key: Key): EventRecord[Key] =>
    JSON.parse(row[key]) as EventRecord[Key];
  return {
    ...row,
    branch: fromStored(row.branch),
    commandId: fromStored(row.commandId),
    createdAt: row.createdAt.toISOString(),
    params: parsed('params'),
    resolved: parsed('resolved'),
    report: parsed('report'),
    extents: parsed('extents'),
    // A column that is null parses to null.
    rewrite: parsed('rewrite'),
    patch: bytesOf(row.patch, patchBlob),
    trace: bytesOf(row.trace, traceBlob),
  };
}

function bytesOf(inline: Buffer | null, blob: string | null): ArchivedBytes {
  return blob === null ? { base64: inline?.toString('base64') ?? '' } : { blob };
}
