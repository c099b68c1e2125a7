import { randomUUID } from 'node:crypto';
import { UNDO } from '@cohedra/history';
import {
  type CommandResult,
  commandResultSchema,
  type Job,
  jobSchema,
  LIMITS,
  type OperationRequest,
  operationRequestSchema,
  type RewriteRequest,
  rewriteRequestSchema,
  type UndoRequest,
  undoRequestSchema,
  type UploadQuery,
  uploadQuerySchema,
} from '@cohedra/protocol';
import { applyDecorators, Body, Controller, Param, Post, Query, Res } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiHeader, ApiResponse, ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { type Access, Granted } from '../accounts/access';
import { API_PREFIX } from '../http/openapi';
import { bodyOf } from '../http/request-body';
import { BYTES, Route } from '../http/route';
import { ReadsBytes } from '../http/validation';
import type { CommandJob } from '../jobs/job';
import { Jobs } from '../jobs/jobs';
import { Commands } from './commands';
import { Versions } from './versions';

type Answer = Promise<CommandResult | Job>;

function CommandRoute(path: string, summary: string): MethodDecorator {
  return applyDecorators(
    Post(path),
    Route(summary, { needs: 'editor', json: commandResultSchema }),
    ApiHeader({
      name: 'Prefer',
      required: false,
      description: '`respond-async` answers at once, with the job.',
    }),
    ApiResponse({ status: 202, description: 'The job, at `Location`.', standardSchema: jobSchema }),
  );
}

@ApiTags('commands')
@Controller('models/:modelId')
export class CommandsController {
  constructor(
    private readonly commands: Commands,
    private readonly versions: Versions,
    private readonly jobs: Jobs,
  ) {}

  @CommandRoute('operations', 'Run an operation')
  async runOperation(
    @Granted() access: Access,
    @Body({ schema: operationRequestSchema }) request: OperationRequest,
    @Res({ passthrough: true }) response: Response,
  ): Answer {
    return this.answer(response, await this.commands.run(access, request));
  }

  @CommandRoute('files', 'Import a file, sent as the body')
  @ReadsBytes(true)
  @ApiConsumes('application/octet-stream')
  @ApiBody({ schema: BYTES })
  async importFile(
    @Granted() access: Access,
    @Query({ schema: uploadQuerySchema }) { commandId = randomUUID(), ...query }: UploadQuery,
    @Res({ passthrough: true }) response: Response,
  ): Answer {
    const chunks = bodyOf(response.req, LIMITS.fileBytes);
    return this.answer(
      response,
      await this.commands.import(access, { commandId, ...query }, chunks),
    );
  }

  @CommandRoute('rewrites', 'Undo, redo, amend, restore or merge')
  async rewrite(
    @Granted() access: Access,
    @Body({ schema: rewriteRequestSchema }) request: RewriteRequest,
    @Res({ passthrough: true }) response: Response,
  ): Answer {
    return this.answer(response, await this.commands.rewrite(access, request));
  }

  @CommandRoute('events/:version/undo', 'Turn back one event; undoing an undo redoes')
  async undoEvent(
    @Granted() access: Access,
    @Param('version') reference: string,
    @Body({ schema: undoRequestSchema }) { commandId, branch, ...options }: UndoRequest,
    @Res({ passthrough: true }) response: Response,
  ): Answer {
    const { version } = await this.versions.resolve(access.modelId, reference);
    const request = { commandId, branch, type: UNDO, params: { version, ...options } } as const;
    return this.answer(response, await this.commands.rewrite(access, request));
  }

  @CommandRoute('undo', 'Undo your own latest operation')
  async undo(
    @Granted() access: Access,
    @Body({ schema: undoRequestSchema }) request: UndoRequest,
    @Res({ passthrough: true }) response: Response,
  ): Answer {
    return this.answer(response, await this.commands.undoOwn(access, 'undo', request));
  }

  @CommandRoute('redo', 'Redo the operation that you last undid')
  async redo(
    @Granted() access: Access,
    @Body({ schema: undoRequestSchema }) request: UndoRequest,
    @Res({ passthrough: true }) response: Response,
  ): Answer {
    return this.answer(response, await this.commands.undoOwn(access, 'redo', request));
  }

  private async answer(response: Response, job: CommandJob): Answer {
    if (!/(^|,)\s*respond-async\s*($|[,;])/i.test(response.req.get('Prefer') ?? ''))
      return job.result();
    response.status(202).set('Preference-Applied', 'respond-async');
    response.location(`${API_PREFIX}/models/${job.modelId}/jobs/${job.id}`);
    return this.jobs.publish(job);
  }
}
