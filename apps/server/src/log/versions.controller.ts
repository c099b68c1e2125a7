import { EXPORT_FORMATS, type ExportFormat } from '@cohedra/formats';
import { Refusal } from '@cohedra/geometry';
import {
  type Blame,
  type BlameQuery,
  blameQuerySchema,
  blameSchema,
  type Diff,
  type DiffQuery,
  diffQuerySchema,
  diffSchema,
  type ExportQuery,
  exportQuerySchema,
  type ReplayPlan,
  replayPlanSchema,
  type ReplayPlanStep,
  type ReplayQuery,
  replayQuerySchema,
  type VersionQuery,
  versionQuerySchema,
  type VersionSummary,
  versionSummarySchema,
} from '@cohedra/protocol';
import { Controller, Get, Param, Query, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { type Access, Granted } from '../accounts/access';
import { Database } from '../database/database';
import { EntityTags, Tagged } from '../http/entity-tags';
import { Route } from '../http/route';
import { whileAwaited } from '../http/while-awaited';
import { type Lease, WorkerPool } from '../jobs/worker-pool';
import { exportFileName, notesHeader } from './export-headers';
import { planReplay, type StoredStep } from './replay-plan';
import { Versions } from './versions';

@ApiTags('history')
@Controller('models/:modelId/versions/:version')
export class VersionsController {
  constructor(
    private readonly database: Database,
    private readonly versions: Versions,
    private readonly workers: WorkerPool,
    private readonly tags: EntityTags,
  ) {}

  @Get()
  @Route('The hash and the bodies of a version', { needs: 'viewer', json: versionSummarySchema })
  @Tagged()
  async getVersion(
    @Granted() { modelId }: Access,
    @Param('version') reference: string,
    @Query({ schema: versionQuerySchema }) { at }: VersionQuery,
    @Res({ passthrough: true }) response: Response,
  ): Promise<VersionSummary | undefined> {
    const resolved = await (at === undefined
      ? this.versions.resolve(modelId, reference)
      : this.versions.resolveAt(modelId, reference, new Date(at)));
    return this.tags.answer(response, ['summary', resolved.version, resolved.hash], () =>
      this.versions.summary(modelId, resolved, whileAwaited(response)),
    );
  }

  @Get('export')
  @Route('A version as a file; `Cohedra-Notes` says what was lost', {
    needs: 'viewer',
    bytes: true,
  })
  @Tagged()
  async exportVersion(
    @Granted() { modelId }: Access,
    @Param('version') reference: string,
    @Query({ schema: exportQuerySchema }) { format: formatName, body }: ExportQuery,
    @Res() response: Response,
  ): Promise<void> {
    const format = findFormat(formatName);
    const { version, hash, modelName } = await this.versions.resolve(modelId, reference);
    const fileName = exportFileName(modelName, version, format);
    const file = await this.tags.answer(response, ['export', hash, fileName, format.id, body], () =>
      this.inWorker(modelId, response, (worker) =>
        worker.run('export', version, { format: format.id, body }),
      ),
    );
    if (!file) {
      response.end();
      return;
    }
    const { bytes, notes } = file;
    response.attachment(fileName);
    response.set({ 'Content-Type': format.mediaType, 'Cohedra-Notes': notesHeader(notes) });
    response.send(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  }

  @Get('replay')
  @Route('The snapshot and patches that lead to a version', {
    needs: 'viewer',
    json: replayPlanSchema,
  })
  @Tagged()
  async planReplay(
    @Granted() { modelId }: Access,
    @Param('version') reference: string,
    @Query({ schema: replayQuerySchema }) query: ReplayQuery,
    @Res({ passthrough: true }) response: Response,
  ): Promise<ReplayPlan | undefined> {
    const { version, hash } = await this.versions.resolve(modelId, reference);
    const held = query.held.split(',').map(Number);
    const { start, snapshot, patches } = await planReplay(
      this.database.pool,
      modelId,
      version,
      held,
    );
    // Snapshots come and go, so the start is part of the tag.
    return this.tags.answer(response, ['replay', version, hash, start, snapshot?.sha256], () => ({
      start,
      snapshot: snapshot && planStep(snapshot),
      patches: patches.map(planStep),
    }));
  }

  @Get('diff')
  @Route('What differs from another version', { needs: 'viewer', json: diffSchema })
  @Tagged()
  async compareVersions(
    @Granted() { modelId }: Access,
    @Param('version') reference: string,
    @Query({ schema: diffQuerySchema }) query: DiffQuery,
    @Res({ passthrough: true }) response: Response,
  ): Promise<Diff | undefined> {
    const to = await this.versions.resolve(modelId, reference);
    const from = await this.versions.resolve(modelId, query.from ?? to.parentVersion);
    const facts = ['diff', from.version, from.hash, to.version, to.hash, query.limit];
    return this.tags.answer(response, facts, () =>
      this.inWorker(modelId, response, (worker) =>
        worker.run('diff', from.version, to.version, query.limit),
      ),
    );
  }

  @Get('blame')
  @Route('The operations and people behind a face, or all the faces of a body', {
    needs: 'viewer',
    json: blameSchema,
  })
  @Tagged()
  async blame(
    @Granted() { modelId }: Access,
    @Param('version') reference: string,
    @Query({ schema: blameQuerySchema }) query: BlameQuery,
    @Res({ passthrough: true }) response: Response,
  ): Promise<Blame | undefined> {
    const { version, hash } = await this.versions.resolve(modelId, reference);
    return this.tags.answer(response, ['blame', version, hash, query.body, query.element], () =>
      this.inWorker(modelId, response, (worker) => worker.run('blame', version, query)),
    );
  }

  private inWorker<Result>(
    modelId: string,
    response: Response,
    work: (worker: Lease) => Promise<Result>,
  ): Promise<Result> {
    return this.workers.lease(modelId, { signal: whileAwaited(response) }, work);
  }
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
