import { pipeline } from 'node:stream/promises';
import { constants, createGzip } from 'node:zlib';
import { LIMITS, modelSchema, type ModelSummary } from '@cohedra/protocol';
import { Controller, Get, Post, Res } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { type Access, type Caller, Granted } from '../accounts/access';
import { bodyOf } from '../http/request-body';
import { BYTES, Route } from '../http/route';
import { ReadsBytes } from '../http/validation';
import { whileAwaited } from '../http/while-awaited';
import { fileStemOf } from '../log/export-headers';
import { Archives } from './archives';

@ApiTags('archives')
@Controller()
export class ArchiveController {
  constructor(private readonly archives: Archives) {}

  @Get('models/:modelId/archive')
  @Route('The model with its whole history and its comments, as one file', {
    needs: 'viewer',
    bytes: true,
  })
  async exportArchive(@Granted() { modelId }: Access, @Res() response: Response): Promise<void> {
    const { name, tar } = await this.archives.open(modelId);
    response.attachment(`${fileStemOf(name)}.cohedra`).type('application/octet-stream');
    try {
      await pipeline(tar, createGzip({ level: constants.Z_BEST_SPEED }), response);
    } catch (error) {
      // The receiver may hang up.
      if ((error as NodeJS.ErrnoException).code !== 'ERR_STREAM_PREMATURE_CLOSE') throw error;
    }
  }

  @Post('archives')
  @Route('Make a new model from an archive, sent as the body', {
    needs: 'account',
    status: 201,
    json: modelSchema,
  })
  @ReadsBytes(true)
  @ApiConsumes('application/octet-stream')
  @ApiBody({ schema: BYTES })
  importArchive(
    @Granted() { account }: Caller,
    @Res({ passthrough: true }) response: Response,
  ): Promise<ModelSummary> {
    const body = bodyOf(response.req, LIMITS.archiveBytes);
    return this.archives.import(account.id, body, whileAwaited(response));
  }
}
