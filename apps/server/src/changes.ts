import { EventEmitter } from 'node:events';
import type { BodySummary, Job, RecentEvent, Role } from '@cohedra/protocol';
import { Injectable } from '@nestjs/common';

export interface BodyChanges {
  readonly written: readonly BodySummary[];
  readonly removed: readonly string[];
}

/**
 * What this process has just stored, told to the modules that follow it. Another process on the
 * same database hears none of it, so nothing may depend on these for correctness.
 */
@Injectable()
export class Changes extends EventEmitter<{
  committed: [modelId: string, event: RecentEvent, bodies: BodyChanges];
  job: [modelId: string, job: Job];
  renamed: [modelId: string];
  /** A branch or a name was made or removed. */
  labelled: [modelId: string];
  /** Its notes were written other than through a socket. */
  noted: [modelId: string];
  deleted: [modelId: string];
  /** A null role is none. */
  role: [modelId: string, accountId: string, role: Role | null];
  signedOut: [tokenHash: string];
}> {}
