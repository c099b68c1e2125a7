// Whole events in bulk, for a log that was decided elsewhere.
import type { Extent, ModelEvent } from '@cohedra/history';
import { rowsOf, type Sql } from '../database/sql';
import { toStored } from '../database/stored-text';
import type { StoredBytes } from './blobs';

export interface StoredEvent extends ModelEvent {
  /** The ids of the bodies and superstructures that it made. */
  readonly created: readonly string[];
  readonly patch: StoredBytes;
  readonly trace: StoredBytes;
  /** The blob of the file that an import read. */
  readonly fileSha256: string | null;
}

const INSERT = `
  WITH added AS (
    INSERT INTO event SELECT * FROM json_populate_recordset(NULL::event, $2)
    RETURNING version, created_at
  ), touched AS (
    INSERT INTO event_body (model_id, body, version) SELECT $1, * FROM unnest($3::text[], $4::int[])
  )
  UPDATE model SET latest_version = greatest(latest_version, (SELECT max(version) FROM added)),
    updated_at = greatest(updated_at, (SELECT max(created_at) FROM added))
  WHERE id = $1`;

/** It checks nothing and moves no head. Times must not run backwards along the versions. */
export async function insertEvents(
  sql: Sql,
  modelId: string,
  events: readonly StoredEvent[],
): Promise<void> {
  const touched = events.flatMap(({ extents, version }) =>
    bodiesIn(extents).map((body) => ({ body, version })),
  );
  await rowsOf(sql, INSERT, [
    modelId,
    JSON.stringify(events.map((event) => rowOf(modelId, event))),
    touched.map(({ body }) => body),
    touched.map(({ version }) => version),
  ]);
}

export function bodiesIn(extents: readonly Extent[]): string[] {
  return [...new Set(extents.map(({ body }) => body))];
}

function rowOf(modelId: string, event: StoredEvent): Record<string, unknown> {
  const { version, type, revision, target, created, hash, patch, trace } = event;
  return {
    ...{ version, type, revision, target, created, hash },
    model_id: modelId,
    parent_version: event.parentVersion,
    merged_version: event.mergedVersion,
    branch: toStored(event.branch),
    command_id: toStored(event.commandId),
    author_id: event.author.id,
    created_at: event.createdAt,
    params: JSON.stringify(event.params),
    resolved: JSON.stringify(event.resolved),
    report: JSON.stringify(event.report),
    extents: JSON.stringify(event.extents),
    rewrite: event.rewrite && JSON.stringify(event.rewrite),
    patch_size: patch.size,
    patch: byteaOf(patch),
    patch_sha256: patch.sha256,
    trace: byteaOf(trace),
    trace_sha256: trace.sha256,
    file_sha256: event.fileSha256,
  };
}

function byteaOf({ inline }: StoredBytes): string | null {
  return inline && `\\x${Buffer.from(inline).toString('hex')}`;
}
