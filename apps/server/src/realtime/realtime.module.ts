import { Module } from '@nestjs/common';
import { AccountsModule } from '../accounts/accounts.module';
import { JobsModule } from '../jobs/jobs.module';
import { LogModule } from '../log/log.module';
import { ModelGateway } from './model.gateway';
import { Rooms } from './rooms';

@Module({ imports: [AccountsModule, JobsModule, LogModule], providers: [ModelGateway, Rooms] })
export class RealtimeModule {}
