import { pipeline } from 'node:stream/promises';
import { EXPORT_FORMATS, type ExportFormat } from '@cohedra/formats';
import { Refusal } from '@cohedra/geometry';
import type { Verification } from '@cohedra/history';
import {
  type EventPage,
  eventPageSchema,
  type EventsQuery,
  eventsQuerySchema,
  type ExportQuery,
  exportQuerySchema,
  LIMITS,
  type ReplayPlan,
  replayPlanSchema,
  type ReplayPlanStep,
  type ReplayQuery,
  replayQuerySchema,
  verificationSchema,
  type VersionSummary,
  versionSummarySchema,
} from '@cohedra/protocol';
import { Controller, Get, Param, Post, Query, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { type Access, Granted } from '../accounts/access';
import { Database } from '../database/database';
import { Route } from '../http/route';
import { WorkerPool } from '../jobs/worker-pool';
import { ProblemError } from '../problem';
import { openBlob } from './blobs';
import { readEvents } from './event-rows';
import { exportFileName, notesHeader } from './export-headers';
import { readHead } from './head-rows';
import { planReplay, type StoredStep } from './replay-plan';
import { Versions } from './versions';

@ApiTags('history')
@Controller('models/:modelId')
export class HistoryController {
  constructor(
    private readonly database: Database,
    private readonly versions: Versions,
    private readonly workers: WorkerPool,
  ) {}

  @Get('events')
  @Route('The events, oldest first', { needs: 'viewer', json: eventPageSchema })
  async listEvents(
    @Granted() { modelId }: Access,
    @Query({ schema: eventsQuerySchema }) { after, limit }: EventsQuery,
  ): Promise<EventPage> {
    const { pool } = this.database;
    const head = (await readHead(pool, modelId)).version;
    const upTo = Math.min(head, after + Math.min(limit, LIMITS.eventsPerPage));
    const events = await readEvents(pool, { modelId, after, upTo });
    const last = events.at(-1)?.version ?? head;
    return { events, next: last < head ? last : null };
  }

  @Get('versions/:version')
  @Route('The hash and the bodies of a version', { needs: 'viewer', json: versionSummarySchema })
  getVersion(
    @Granted() { modelId }: Access,
    @Param('version') name: string,
    @Res({ passthrough: true }) response: Response,
  ): Promise<VersionSummary> {
    return this.versions.summary(modelId, name, whileAwaited(response));
  }

  @Get('versions/:version/export')
  @Route('A version as a file; `Cohedra-Notes` says what was lost', {
    needs: 'viewer',
    bytes: true,
  })
  async exportVersion(
    @Granted() { modelId }: Access,
    @Param('version') name: string,
    @Query({ schema: exportQuerySchema }) query: ExportQuery,
    @Res() response: Response,
  ): Promise<void> {
    const signal = whileAwaited(response);
    const format = findFormat(query.format);
    const { version, head } = await this.versions.resolve(modelId, name);
    const { bytes, notes } = await this.workers.lease(modelId, { signal }, (worker) =>
      worker.run('export', version, { ...query, format: format.id }),
    );
    response.attachment(exportFileName(head.name, version, format));
    response.set({ 'Content-Type': format.mediaType, 'Cohedra-Notes': notesHeader(notes) });
    response.send(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  }

  @Get('versions/:version/replay')
  @Route('The snapshot and patches that lead to a version', {
    needs: 'viewer',
    json: replayPlanSchema,
  })
  async planReplay(
    @Granted() { modelId }: Access,
    @Param('version') name: string,
    @Query({ schema: replayQuerySchema }) { held }: ReplayQuery,
  ): Promise<ReplayPlan> {
    const { version } = await this.versions.resolve(modelId, name);
    if (held > version)
      throw new ProblemError(400, 'invalid-request', `held: Expected at most ${version}`);
    const { snapshot, patches } = await planReplay(this.database.pool, modelId, version, held);
    return { snapshot: snapshot && planStep(snapshot), patches: patches.map(planStep) };
  }

  @Get('blobs/:sha256')
  @Route('A patch, a snapshot or an imported file', { needs: 'viewer', bytes: true })
  async getBlob(
    @Granted() { modelId }: Access,
    @Param('sha256') sha256: string,
    @Res() response: Response,
  ): Promise<void> {
    const { size, parts } = await openBlob(this.database.pool, modelId, sha256);
    response.set({ 'Cache-Control': 'private, max-age=31536000, immutable', ETag: `"${sha256}"` });
    if (response.req.fresh) {
      response.status(304).end();
      return;
    }
    response.set({ 'Content-Type': 'application/octet-stream', 'Content-Length': String(size) });
    // A failure on either side closes the connection, which is all that can be said after the headers.
    await pipeline(parts, response).catch(() => undefined);
  }

  @Post('verify')
  @Route('Run the history again and compare hashes', { needs: 'viewer', json: verificationSchema })
  async verify(
    @Granted() { modelId }: Access,
    @Res({ passthrough: true }) response: Response,
  ): Promise<Verification> {
    const signal = whileAwaited(response);
    const { version } = await readHead(this.database.pool, modelId);
    return this.workers.lease(modelId, { signal }, (worker) => worker.run('verify', version));
  }
}

/** Unlike a command, a read is given up when its caller goes away. */
function whileAwaited(response: Response): AbortSignal {
  const controller = new AbortController();
  response.once('close', () => {
    if (!response.writableEnded)
      controller.abort(new ProblemError(400, 'request-aborted', 'The caller went away.'));
  });
  return controller.signal;
}

function findFormat(id: string): ExportFormat {
  const format = EXPORT_FORMATS.find((known) => known.id === id.toLowerCase());
  if (format) return format;
  throw new Refusal('unknown-format', `There is no format "${id}".`, {
    hint: `The formats are ${EXPORT_FORMATS.map((known) => known.id).join(', ')}.`,
  });
}

function planStep({ version, hash, size, inline, sha256 }: StoredStep): ReplayPlanStep {
  const base64 = inline ? Buffer.from(inline).toString('base64') : undefined;
  return { version, hash, size, inline: base64, blob: sha256 ?? undefined };
}
