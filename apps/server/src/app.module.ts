import { type DynamicModule, Module } from '@nestjs/common';
import { APP_FILTER, APP_INTERCEPTOR, APP_PIPE } from '@nestjs/core';
import { AccountsModule } from './accounts/accounts.module';
import { ArchiveModule } from './archive/archive.module';
import { Changes } from './changes';
import { CommentsModule } from './comments/comments.module';
import { Database } from './database/database';
import { Sweeper } from './database/sweeper';
import { HealthController } from './http/health.controller';
import { ProblemFilter } from './http/problem.filter';
import { JsonBodyInterceptor, SchemaPipe } from './http/validation';
import { JobsModule } from './jobs/jobs.module';
import { LogModule } from './log/log.module';
import { ModelsModule } from './models/models.module';
import { RealtimeModule } from './realtime/realtime.module';
import { SETTINGS, type Settings } from './settings';

@Module({
  imports: [
    AccountsModule,
    ModelsModule,
    LogModule,
    JobsModule,
    RealtimeModule,
    CommentsModule,
    ArchiveModule,
  ],
  controllers: [HealthController],
  providers: [
    Database,
    Changes,
    Sweeper,
    { provide: APP_FILTER, useClass: ProblemFilter },
    { provide: APP_INTERCEPTOR, useClass: JsonBodyInterceptor },
    { provide: APP_PIPE, useClass: SchemaPipe },
  ],
  exports: [Database, Changes],
})
export class AppModule {
  static with(settings: Settings): DynamicModule {
    const providers = [{ provide: SETTINGS, useValue: settings }];
    return { module: AppModule, global: true, providers, exports: [SETTINGS] };
  }
}
