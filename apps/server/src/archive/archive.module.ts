import { Module } from '@nestjs/common';
import { JobsModule } from '../jobs/jobs.module';
import { LogModule } from '../log/log.module';
import { ModelsModule } from '../models/models.module';
import { ArchiveController } from './archive.controller';
import { Archives } from './archives';

@Module({
  imports: [JobsModule, LogModule, ModelsModule],
  controllers: [ArchiveController],
  providers: [Archives],
})
export class ArchiveModule {}
