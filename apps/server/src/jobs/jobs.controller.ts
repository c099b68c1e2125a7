import { type Job, jobSchema } from '@cohedra/protocol';
import { Controller, Delete, Get, Param } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Access, Granted, requireRole } from '../accounts/access';
import { Route } from '../http/route';
import { ProblemError } from '../problem';
import { Jobs } from './jobs';

@ApiTags('commands')
@Controller('models/:modelId/jobs/:jobId')
export class JobsController {
  constructor(private readonly jobs: Jobs) {}

  @Get()
  @Route('The progress or the outcome of a command', { needs: 'viewer', json: jobSchema })
  getJob(@Granted() { modelId }: Access, @Param('jobId') jobId: string): Job {
    return this.jobs.find(modelId, jobId).view;
  }

  @Delete()
  @Route("Cancel your command or, as owner, anyone's", { needs: 'editor', json: jobSchema })
  async cancelJob(
    @Granted() { account, modelId, role }: Access,
    @Param('jobId') jobId: string,
  ): Promise<Job> {
    const job = this.jobs.find(modelId, jobId);
    if (job.view.author.id !== account.id) requireRole(role, 'owner');
    const detail = `${account.name} cancelled the command. The model is unchanged.`;
    job.stop(new ProblemError(409, 'cancelled', detail));
    await job.ended;
    return job.view;
  }
}
