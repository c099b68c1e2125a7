import {
  type ModelList,
  modelListSchema,
  type ModelNameRequest,
  modelNameRequestSchema,
  modelSchema,
  type ModelSummary,
} from '@cohedra/protocol';
import { Body, Controller, Delete, Get, Patch, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Access, type Caller, Granted } from '../accounts/access';
import { Route } from '../http/route';
import { Models } from './models';

@ApiTags('models')
@Controller('models')
export class ModelsController {
  constructor(private readonly models: Models) {}

  @Get()
  @Route('Your models, the last changed first', { needs: 'account', json: modelListSchema })
  async listModels(@Granted() { account }: Caller): Promise<ModelList> {
    return { models: await this.models.list(account.id) };
  }

  @Post()
  @Route('Make an empty model', { needs: 'account', status: 201, json: modelSchema })
  createModel(
    @Granted() { account }: Caller,
    @Body({ schema: modelNameRequestSchema }) { name }: ModelNameRequest,
  ): Promise<ModelSummary> {
    return this.models.create(account.id, name);
  }

  @Get(':modelId')
  @Route('One model', { needs: 'viewer', json: modelSchema })
  getModel(@Granted() { account, modelId }: Access): Promise<ModelSummary> {
    return this.models.get(account.id, modelId);
  }

  @Patch(':modelId')
  @Route('Rename a model', { needs: 'editor', json: modelSchema })
  async renameModel(
    @Granted() { account, modelId }: Access,
    @Body({ schema: modelNameRequestSchema }) { name }: ModelNameRequest,
  ): Promise<ModelSummary> {
    await this.models.rename(modelId, name);
    return this.models.get(account.id, modelId);
  }

  @Delete(':modelId')
  @Route('Delete a model and its history', { needs: 'owner' })
  deleteModel(@Granted() { modelId }: Access): Promise<void> {
    return this.models.delete(modelId);
  }
}
