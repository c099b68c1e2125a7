import { Module } from '@nestjs/common';
import { Invitations } from './invitations';
import { Members } from './members';
import { Models } from './models';
import { ModelsController } from './models.controller';
import { SharingController } from './sharing.controller';

@Module({
  controllers: [ModelsController, SharingController],
  providers: [Models, Members, Invitations],
  exports: [Models, Invitations],
})
export class ModelsModule {}
