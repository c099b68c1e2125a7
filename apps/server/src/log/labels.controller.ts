import {
  type Branch,
  type BranchList,
  branchListSchema,
  branchSchema,
  type LabelRequest,
  labelRequestSchema,
  type VersionName,
  type VersionNameList,
  versionNameListSchema,
  versionNameSchema,
} from '@cohedra/protocol';
import { Body, Controller, Delete, Get, Param, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Access, Granted } from '../accounts/access';
import { Database } from '../database/database';
import { Route } from '../http/route';
import { readBranches, readNames } from './label-rows';
import { Labels } from './labels';

@ApiTags('history')
@Controller('models/:modelId')
export class LabelsController {
  constructor(
    private readonly database: Database,
    private readonly labels: Labels,
  ) {}

  @Get('branches')
  @Route('The branches and their heads', { needs: 'viewer', json: branchListSchema })
  async listBranches(@Granted() { modelId }: Access): Promise<BranchList> {
    return { branches: await readBranches(this.database.pool, modelId) };
  }

  @Post('branches')
  @Route('Start a branch from any version', { needs: 'editor', status: 201, json: branchSchema })
  createBranch(
    @Granted() { modelId }: Access,
    @Body({ schema: labelRequestSchema }) request: Required<LabelRequest>,
  ): Promise<Branch> {
    return this.labels.createBranch(modelId, request);
  }

  @Get('names')
  @Route('The named versions', { needs: 'viewer', json: versionNameListSchema })
  async listNames(@Granted() { modelId }: Access): Promise<VersionNameList> {
    return { names: await readNames(this.database.pool, modelId) };
  }

  @Post('names')
  @Route('Give a version a name', { needs: 'editor', status: 201, json: versionNameSchema })
  nameVersion(
    @Granted() access: Access,
    @Body({ schema: labelRequestSchema }) request: Required<LabelRequest>,
  ): Promise<VersionName> {
    return this.labels.nameVersion(access, request);
  }

  @Delete('names/:name')
  @Route('Take a name away; its version stays', { needs: 'editor' })
  removeName(@Granted() { modelId }: Access, @Param('name') name: string): Promise<void> {
    return this.labels.removeName(modelId, name);
  }
}
