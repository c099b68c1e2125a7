import { createdBy, decodePatch, encodePatch, hashModel, type JsonObject } from '@cohedra/geometry';
import { type Author, decideOperation, sealDecision, VersionStore } from '@cohedra/history';
import type { ModelApi } from '@cohedra/sdk';
import type pg from 'pg';
import { openPool } from '../../apps/server/src/database/sql';
import { ModelLog } from '../../apps/server/src/log/model-log';
import { insertEvents, type StoredEvent } from '../../apps/server/src/log/stored-events';
import startPostgres from '../support/global-setup';
import { seededRandom } from '../support/random';
import { startTestServer } from '../support/server';
import { median } from './median';

const [SHORT, LONG] = [1000, 100_000];
const BATCH = 1000;
const UNDO_DISTANCE = 1000;
const [WARM_UP, OPENINGS] = [20, 200];
/** Vertices on each half of the block, far enough apart for their removals to be independent. */
const SPOTS = 27;

async function timed(work: () => Promise<unknown>) {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

function removal(spot: number, side: 0 | 20) {
  const near = [4 + 6 * (spot % 3), 4 + 6 * (Math.floor(spot / 3) % 3)];
  near.splice(Math.floor(spot / 9), 0, side);
  return { type: 'vertex.remove', params: { body: 'Block', at: [{ near }] } };
}

/** A block of 4,800 triangles loses a few vertices, and a pin is moved again and again. */
function commandAt(version: number, firstRemoval: number): { type: string; params: JsonObject } {
  if (version === 1)
    return { type: 'body.box', params: { name: 'Block', size: [20, 20, 20], divisions: 20 } };
  if (version === 2) return { type: 'body.box', params: { name: 'Pin' } };
  if (version >= firstRemoval && version < firstRemoval + SPOTS)
    return removal(version - firstRemoval, 0);
  const translation = [Math.cos(version), Math.sin(version), 0];
  return { type: 'body.transform', params: { body: 'Pin', translation } };
}

/** Decides, seals and takes snapshots as the server does, but stores the events in bulk. */
async function fillLog(pool: pg.Pool, modelId: string, author: Author, length: number) {
  const log = new ModelLog(pool, modelId);
  const firstRemoval = Math.max(3, length - UNDO_DISTANCE - SPOTS + 1);
  let batch: StoredEvent[] = [];
  for (let version = 1; version <= length; version++) {
    const head = version - 1;
    const decision = await decideOperation(log, head, {
      ...commandAt(version, firstRemoval),
      baseVersion: head,
    });
    const bytes = encodePatch(decision.patch);
    const patch = decodePatch(bytes);
    const { model, extents, trace } = sealDecision(
      { ...decision, patch },
      await log.modelAt(head),
      version,
    );
    const hash = hashModel(model);
    log.versions.keep(version, model, bytes.length);
    batch.push({
      ...decision,
      ...{ version, parentVersion: head, branch: 'main', author, extents, hash },
      commandId: crypto.randomUUID(),
      createdAt: new Date().toISOString(),
      created: createdBy(patch, version),
      patch: await log.store(bytes),
      trace: await log.store(trace),
      fileSha256: null,
    });
    if (batch.length < BATCH && version < length) continue;
    await insertEvents(pool, modelId, batch);
    const moveHead =
      'UPDATE branch SET version = $2, hash = $3, body_count = NULL WHERE model_id = $1';
    await pool.query(moveHead, [modelId, version, hash]);
    await log.takeSnapshots(version);
    batch = [];
  }
  return firstRemoval;
}

/** Of all tables, with their indexes and blobs. */
async function storedBytes(pool: pg.Pool) {
  const text = 'SELECT sum(pg_total_relation_size(relid)) AS bytes FROM pg_stat_user_tables';
  return Number((await pool.query(text)).rows[0].bytes);
}

/** Each opening is by a client that holds nothing. The logs take turns, so both meet the same noise. */
async function timeOpenings(logs: { api: ModelApi; length: number }[]) {
  const random = seededRandom(1);
  const times = logs.map((): number[] => []);
  for (let step = 0; step < WARM_UP + OPENINGS; step++) {
    for (const [place, { api, length }] of logs.entries()) {
      const versions = new VersionStore((version, held) => api.replay(version, held));
      times[place].push(await timed(() => versions.modelAt(1 + Math.floor(random() * length))));
    }
  }
  return times.map((ofLog) => median(ofLog.slice(WARM_UP)));
}

async function timeUndos(api: ModelApi, firstRemoval: number) {
  const [edits, undos]: number[][] = [[], []];
  for (let spot = 0; spot < SPOTS; spot++) {
    edits.push(await timed(() => api.run({ commandId: `edit ${spot}`, ...removal(spot, 20) })));
    undos.push(
      await timed(() => api.undoEvent(firstRemoval + spot, { commandId: `undo ${spot}` })),
    );
  }
  return { editMs: median(edits), undoMs: median(undos), firstUndoMs: undos[0] };
}

export async function benchHistory() {
  const stopPostgres = await startPostgres();
  const server = await startTestServer();
  const pool = openPool(server.databaseUrl, 1);
  try {
    const { client, account } = await server.register('Author');
    const build = async (length: number) => {
      const api = client.model((await client.createModel('Block')).id);
      const before = await storedBytes(pool);
      const firstRemoval = await fillLog(pool, api.id, account, length);
      await api.version();
      return {
        api,
        length,
        firstRemoval,
        eventBytes: ((await storedBytes(pool)) - before) / length,
      };
    };
    const [short, long] = [await build(SHORT), await build(LONG)];
    const [shortMs, longMs] = await timeOpenings([short, long]);
    const { editMs, undoMs, firstUndoMs } = await timeUndos(long.api, long.firstRemoval);
    return [
      {
        name: 'opening a random version, 100,000 events over 1,000',
        value: longMs / shortMs,
        limit: 2,
        detail: `medians ${longMs.toFixed(1)} and ${shortMs.toFixed(1)} ms`,
      },
      {
        name: 'undoing an independent event 1,000 back, over an ordinary edit',
        value: undoMs / editMs,
        limit: 10,
        detail: `medians ${undoMs.toFixed(2)} and ${editMs.toFixed(2)} ms, in the long log; the first undo, which loads its outline, took ${firstUndoMs.toFixed(0)} ms`,
      },
      {
        name: 'stored bytes per event, 100,000 events over 1,000',
        value: long.eventBytes / short.eventBytes,
        limit: 1.5,
        detail: `${long.eventBytes.toFixed(0)} and ${short.eventBytes.toFixed(0)}, with snapshots and indexes`,
      },
    ];
  } finally {
    await pool.end();
    await server.stop();
    await stopPostgres();
  }
}
