import { Module } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { ModelsModule } from '../models/models.module';
import { AccessGuard } from './access.guard';
import { Accounts } from './accounts';
import { AccountsController } from './accounts.controller';
import { Sessions } from './sessions';

@Module({
  imports: [ModelsModule],
  controllers: [AccountsController],
  providers: [Accounts, Sessions, { provide: APP_GUARD, useClass: AccessGuard }],
  exports: [Sessions],
})
export class AccountsModule {}
