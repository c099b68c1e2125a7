import { Module } from '@nestjs/common';
import { EntityTags } from '../http/entity-tags';
import { JobsModule } from '../jobs/jobs.module';
import { Commands } from './commands';
import { CommandsController } from './commands.controller';
import { HistoryController } from './history.controller';
import { Labels } from './labels';
import { LabelsController } from './labels.controller';
import { OperationsController } from './operations.controller';
import { Snapshots } from './snapshots';
import { Versions } from './versions';
import { VersionsController } from './versions.controller';

@Module({
  imports: [JobsModule],
  controllers: [
    CommandsController,
    HistoryController,
    VersionsController,
    LabelsController,
    OperationsController,
  ],
  providers: [Commands, Versions, Labels, Snapshots, EntityTags],
  exports: [Versions],
})
export class LogModule {}
