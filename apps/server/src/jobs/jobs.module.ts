import { Module } from '@nestjs/common';
import { Jobs } from './jobs';
import { JobsController } from './jobs.controller';
import { WorkerPool } from './worker-pool';

@Module({
  controllers: [JobsController],
  providers: [Jobs, WorkerPool],
  exports: [Jobs, WorkerPool],
})
export class JobsModule {}
