import type { Author } from '@cohedra/history';
import { rowsOf, type Sql } from '../database/sql';
import { toStored } from '../database/stored-text';
import type { Draft, Seal } from './command';
import { bodyColumns, UPSERT_BODY } from './head-rows';
import { bodiesIn } from './stored-events';

export interface NewEvent {
  readonly modelId: string;
  readonly commandId: string;
  readonly author: Author;
  readonly draft: Draft;
  readonly seal: Seal;
}

// One statement, so one transaction (R3). If the version is taken, or the head is not the parent,
// `counted` is empty and nothing is written. No head moves without the model's row, so of two
// rivals the second waits for that row and then finds its version taken.
const APPEND = `
  WITH counted AS (
    UPDATE model SET latest_version = $4, updated_at = greatest(updated_at, clock_timestamp())
    WHERE id = $1 AND latest_version = $4::int - 1
      AND EXISTS (SELECT FROM branch WHERE model_id = $1 AND name = $2 AND version = $3)
    RETURNING updated_at
  ), moved AS (
    UPDATE branch SET version = $4, hash = $5, body_count = $6 FROM counted
    WHERE model_id = $1 AND name = $2
  ), removed AS (
    DELETE FROM branch_body body USING counted
    WHERE body.model_id = $1 AND body.branch = $2 AND body.id = ANY ($7)
  ), written AS (
    INSERT INTO branch_body (model_id, branch, id, name, kind, summary)
    SELECT $1, $2, body.* FROM counted, unnest($8::text[], $9::text[], $10::text[], $11::text[]) body
    ${UPSERT_BODY}
  ), touched AS (
    INSERT INTO event_body (model_id, body, version)
    SELECT $1, body, $4 FROM counted, unnest($12::text[]) body
  )
  INSERT INTO event (
    model_id, branch, parent_version, version, hash, created_at, command_id, author_id,
    type, revision, params, resolved, target, merged_version, report, extents, rewrite, created,
    patch_size, patch, patch_sha256, trace, trace_sha256, file_sha256
  )
  SELECT $1, $2, $3, $4, $5, updated_at, $13, $14,
    $15, $16, $17, $18, $19, $20, $21, $22, $23, $24,
    $25, $26, $27, $28, $29, $30
  FROM counted RETURNING created_at AS "createdAt"`;

/** @returns the time of the event, or nothing if the log has moved on. */
export async function appendEvent(sql: Sql, event: NewEvent): Promise<Date | undefined> {
  const { modelId, commandId, author, draft, seal } = event;
  const { patch, rewrite } = draft;
  const { bodies, extents, trace } = seal;
  const rows = await rowsOf<{ createdAt: Date }>(sql, APPEND, [
    ...[modelId, toStored(seal.branch), seal.parentVersion, seal.version, seal.hash],
    ...[seal.bodyCount, bodies.removed, ...bodyColumns(bodies.written), bodiesIn(extents)],
    ...[toStored(commandId), author.id, draft.type, draft.revision, draft.params, draft.resolved],
    ...[draft.target, draft.mergedVersion, JSON.stringify(draft.report), JSON.stringify(extents)],
    ...[rewrite && JSON.stringify(rewrite), seal.created],
    ...[patch.size, patch.inline, patch.sha256, trace.inline, trace.sha256, draft.fileSha256],
  ]);
  return rows.at(0)?.createdAt;
}
