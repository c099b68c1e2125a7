import { Module } from '@nestjs/common';
import { JobsModule } from '../jobs/jobs.module';
import { LogModule } from '../log/log.module';
import { Comments } from './comments';
import { CommentsController } from './comments.controller';

@Module({
  imports: [JobsModule, LogModule],
  controllers: [CommentsController],
  providers: [Comments],
})
export class CommentsModule {}
