import { type Health, healthSchema } from '@cohedra/protocol';
import { Controller, Get, Inject } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Database } from '../database/database';
import { rowsOf } from '../database/sql';
import { SETTINGS, type Settings } from '../settings';
import { Route } from './route';

@ApiTags('server')
@Controller()
export class HealthController {
  constructor(
    private readonly database: Database,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  @Get('health')
  @Route('Whether the server and its database are ready', { needs: 'nothing', json: healthSchema })
  async health(): Promise<Health> {
    await rowsOf(this.database.pool, 'SELECT 1');
    return { status: 'ok', signup: this.settings.signup };
  }
}
