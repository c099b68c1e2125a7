import { pipeline } from 'node:stream/promises';
import type { Verification } from '@cohedra/history';
import {
  type Amendment,
  amendmentSchema,
  type BranchQuery,
  branchQuerySchema,
  type EventPage,
  eventPageSchema,
  type EventsQuery,
  eventsQuerySchema,
  LIMITS,
  MAIN_BRANCH,
  type OutlinePage,
  outlinePageSchema,
  type OutlineQuery,
  outlineQuerySchema,
  packOutline,
  type Preview,
  type PreviewRequest,
  previewRequestSchema,
  previewSchema,
  timelineEventOf,
  verificationSchema,
} from '@cohedra/protocol';
import { Body, Controller, Get, Param, Post, Query, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { type Access, Granted } from '../accounts/access';
import { Database } from '../database/database';
import { holdsTag, Tagged } from '../http/entity-tags';
import { Route } from '../http/route';
import { whileAwaited } from '../http/while-awaited';
import { WorkerPool } from '../jobs/worker-pool';
import { openBlob } from './blobs';
import { readOutlines } from './event-rows';
import { searchEvents } from './event-search';
import { readTip } from './head-rows';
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
  @Route('The events of all branches, or those that pass the filters', {
    needs: 'viewer',
    json: eventPageSchema,
  })
  async listEvents(
    @Granted() { modelId }: Access,
    @Query({ schema: eventsQuerySchema }) query: EventsQuery,
  ): Promise<EventPage> {
    if (query.body !== undefined) await this.versions.completeHeads(modelId);
    return searchEvents(this.database.pool, modelId, query);
  }

  @Get('outline')
  @Route('The log in a few bytes an event, for a timeline', {
    needs: 'viewer',
    json: outlinePageSchema,
  })
  async getOutline(
    @Granted() { modelId }: Access,
    @Query({ schema: outlineQuerySchema }) { after }: OutlineQuery,
  ): Promise<OutlinePage> {
    const range = { modelId, after, upTo: after + LIMITS.outlinesPerPage };
    return packOutline(after, (await readOutlines(this.database.pool, range)).map(timelineEventOf));
  }

  @Post('rewrites/preview')
  @Route('What a rewrite would do; nothing is stored', { needs: 'editor', json: previewSchema })
  async previewRewrite(
    @Granted() { modelId }: Access,
    @Body({ schema: previewRequestSchema }) request: PreviewRequest,
    @Res({ passthrough: true }) response: Response,
  ): Promise<Preview> {
    const signal = whileAwaited(response);
    const rewrite = await this.versions.resolveRewrite(modelId, request);
    const { head } = await readTip(this.database.pool, modelId, request.branch ?? MAIN_BRANCH);
    return this.workers.lease(modelId, { signal }, (worker) =>
      worker.run('preview', head, rewrite),
    );
  }

  @Get('events/:version/amendment')
  @Route('The present parameters of an operation, and the model that it works on', {
    needs: 'viewer',
    json: amendmentSchema,
  })
  async getAmendment(
    @Granted() { modelId }: Access,
    @Param('version') reference: string,
    @Query({ schema: branchQuerySchema }) { branch = MAIN_BRANCH }: BranchQuery,
    @Res({ passthrough: true }) response: Response,
  ): Promise<Amendment> {
    const signal = whileAwaited(response);
    const { version } = await this.versions.resolve(modelId, reference);
    const { head } = await readTip(this.database.pool, modelId, branch);
    return this.workers.lease(modelId, { signal }, (worker) =>
      worker.run('amendment', head, version),
    );
  }

  @Get('blobs/:sha256')
  @Route('A patch, a snapshot or an imported file', { needs: 'viewer', bytes: true })
  @Tagged()
  async getBlob(
    @Granted() { modelId }: Access,
    @Param('sha256') sha256: string,
    @Res() response: Response,
  ): Promise<void> {
    const { size, parts } = await openBlob(this.database.pool, modelId, sha256);
    const tag = `"${sha256}"`;
    response.set({ 'Cache-Control': 'private, max-age=31536000, immutable', ETag: tag });
    if (holdsTag(response.req, tag)) {
      response.status(304).end();
      return;
    }
    response.set({ 'Content-Type': 'application/octet-stream', 'Content-Length': String(size) });
    // A failure on either side closes the connection, which is all that can be said after the headers.
    await pipeline(parts, response).catch(() => undefined);
  }

  @Post('verify')
  @Route('Run the history again and compare hashes', { needs: 'viewer', json: verificationSchema })
  verify(
    @Granted() { modelId }: Access,
    @Res({ passthrough: true }) response: Response,
  ): Promise<Verification> {
    const signal = whileAwaited(response);
    return this.workers.lease(modelId, { signal }, (worker) => worker.run('verify'));
  }
}
