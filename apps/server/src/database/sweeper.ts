import {
  Inject,
  Injectable,
  type OnApplicationBootstrap,
  type OnModuleDestroy,
} from '@nestjs/common';
import { sweepBlobs } from '../log/blobs';
import { problemOf } from '../problem';
import { SETTINGS, type Settings } from '../settings';
import { Database } from './database';

const SWEEP_MS = 3_600_000;
const DAY_MS = 86_400_000;

/** Deletes what has expired or was left over, at the start and then each hour. */
@Injectable()
export class Sweeper implements OnApplicationBootstrap, OnModuleDestroy {
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly database: Database,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  onApplicationBootstrap(): void {
    const run = (): void => {
      this.sweep().catch((error: unknown) => problemOf(error, this.settings.log));
    };
    this.timer = setInterval(run, SWEEP_MS);
    run();
  }

  onModuleDestroy(): void {
    clearInterval(this.timer);
  }

  private async sweep(): Promise<void> {
    const { prisma, pool } = this.database;
    const where = { expiresAt: { lt: new Date() } };
    await prisma.session.deleteMany({ where });
    await prisma.invitation.deleteMany({ where });
    // What an import of an archive leaves if it is cut short, and the authors of deleted ones.
    const createdAt = { lt: new Date(Date.now() - DAY_MS) };
    await prisma.model.deleteMany({ where: { createdAt, members: { none: {} } } });
    await prisma.account.deleteMany({
      where: { createdAt, email: null, events: { none: {} }, versionNames: { none: {} } },
    });
    await sweepBlobs(pool);
  }
}
