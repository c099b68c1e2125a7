import type { Author } from '@cohedra/history';
import { MAIN_BRANCH } from '@cohedra/protocol';
import { rowsOf, type Sql } from '../database/sql';
import { toStored } from '../database/stored-text';
import type { Draft, Seal } from './command';
import { bodyColumns, UPSERT_BODY } from './head-rows';

export interface NewEvent {
  readonly modelId: string;
  readonly commandId: string;
  readonly author: Author;
  readonly draft: Draft;
  readonly seal: Seal;
}

// One statement, so one transaction (R3). If the head is no longer the parent, `moved` is empty
// and nothing is written. Of two rivals, the second waits for the row and then finds it so.
const APPEND = `
  WITH moved AS (
    UPDATE branch SET version = $4, hash = $5, body_count = $6, updated_at = now()
    WHERE model_id = $1 AND name = $2 AND version = $3 RETURNING model_id, name
  ), removed AS (
    DELETE FROM branch_body body USING moved
    WHERE body.model_id = $1 AND body.branch = $2 AND body.id = ANY ($7)
  ), written AS (
    INSERT INTO branch_body (model_id, branch, id, name, kind, summary)
    SELECT moved.*, body.* FROM moved, unnest($8::text[], $9::text[], $10::text[], $11::text[]) body
    ${UPSERT_BODY}
  )
  INSERT INTO event (
    model_id, parent_version, version, hash, command_id, author_id, type, revision, params,
    resolved, target, report, created, patch_size, patch, patch_sha256, file_sha256
  )
  SELECT $1, $3, $4, $5, $12, $13, $14, $15, $16, $17, $18, $19, $20, $21, $22, $23, $24 FROM moved
  RETURNING created_at AS "createdAt"`;

/** @returns the time of the event, or nothing if the head has moved. */
export async function appendEvent(sql: Sql, event: NewEvent): Promise<Date | undefined> {
  const { modelId, commandId, author, draft, seal } = event;
  const rows = await rowsOf<{ createdAt: Date }>(sql, APPEND, [
    ...[modelId, MAIN_BRANCH, seal.parentVersion, seal.version, seal.hash, seal.bodyCount],
    ...[seal.bodies.removed, ...bodyColumns(seal.bodies.written)],
    ...[toStored(commandId), author.id, draft.type, draft.revision, draft.params, draft.resolved],
    ...[draft.target, JSON.stringify(draft.report), seal.created],
    ...[draft.patch.size, draft.patch.inline, draft.patch.sha256, draft.fileSha256],
  ]);
  return rows.at(0)?.createdAt;
}
