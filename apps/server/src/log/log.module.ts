import { Module } from '@nestjs/common';
import { JobsModule } from '../jobs/jobs.module';
import { Commands } from './commands';
import { CommandsController } from './commands.controller';
import { HistoryController } from './history.controller';
import { OperationsController } from './operations.controller';
import { Snapshots } from './snapshots';
import { Versions } from './versions';

@Module({
  imports: [JobsModule],
  controllers: [CommandsController, HistoryController, OperationsController],
  providers: [Commands, Versions, Snapshots],
  exports: [Versions],
})
export class LogModule {}
