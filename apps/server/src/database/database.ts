import { setTimeout as pause } from 'node:timers/promises';
import { Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { PrismaPg } from '@prisma/adapter-pg';
import type pg from 'pg';
import { PrismaClient } from '../generated/client';
import { SETTINGS, type Settings } from '../settings';
import { openPool } from './sql';

const CONNECTIONS = 16;
const CLOSING_MS = 2000;

/** Prisma, and the pool beneath it. */
@Injectable()
export class Database implements OnApplicationShutdown {
  readonly pool: pg.Pool;
  readonly prisma: PrismaClient;

  constructor(@Inject(SETTINGS) { databaseUrl }: Settings) {
    this.pool = openPool(databaseUrl, CONNECTIONS);
    this.prisma = new PrismaClient({
      adapter: new PrismaPg(this.pool),
      transactionOptions: { maxWait: 10_000, timeout: 60_000 },
    });
  }

  async onApplicationShutdown(): Promise<void> {
    await this.prisma.$disconnect();
    await Promise.race([this.pool.end(), pause(CLOSING_MS, undefined, { ref: false })]);
  }
}
