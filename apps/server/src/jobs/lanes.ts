export interface Claim {
  /** Takes more lanes, if nobody else holds any of them now. */
  widen(lanes: readonly string[]): boolean;
  release(): void;
}

interface Entry {
  lanes: readonly string[];
  /** Set while it waits. */
  grant: (() => void) | undefined;
}

/**
 * Named queues: claims that share a lane are granted one at a time, in order. A claim gets all its
 * lanes at once and never waits while it holds one, so claims cannot deadlock.
 */
export class Lanes {
  private readonly entries = new Set<Entry>();

  /** The claims that are held or waiting. */
  get size(): number {
    return this.entries.size;
  }

  /** @param signal gives up the wait. It does not end a claim that has been granted. */
  claim(lanes: readonly string[], signal?: AbortSignal): Promise<Claim> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const release = (): void => {
        if (this.entries.delete(entry)) this.grantFree();
      };
      const giveUp = (): void => {
        release();
        reject(signal?.reason as Error);
      };
      const entry: Entry = {
        lanes,
        grant: () => {
          entry.grant = undefined;
          signal?.removeEventListener('abort', giveUp);
          resolve({ release, widen: (more) => this.widen(entry, more) });
        },
      };
      signal?.addEventListener('abort', giveUp);
      this.entries.add(entry);
      this.grantFree();
    });
  }

  async run<Result>(
    lane: string,
    work: () => Promise<Result>,
    signal?: AbortSignal,
  ): Promise<Result> {
    const claim = await this.claim([lane], signal);
    try {
      return await work();
    } finally {
      claim.release();
    }
  }

  private widen(entry: Entry, lanes: readonly string[]): boolean {
    const taken = this.held(entry);
    if (lanes.some((lane) => taken.has(lane))) return false;
    entry.lanes = [...new Set([...entry.lanes, ...lanes])];
    return true;
  }

  private grantFree(): void {
    const taken = this.held();
    for (const { lanes, grant } of this.entries) {
      if (!grant) continue;
      if (!lanes.some((lane) => taken.has(lane))) grant();
      // A claim that still waits also bars the way, or later ones could starve it.
      for (const lane of lanes) taken.add(lane);
    }
  }

  private held(except?: Entry): Set<string> {
    const taken = new Set<string>();
    for (const entry of this.entries) {
      if (!entry.grant && entry !== except) for (const lane of entry.lanes) taken.add(lane);
    }
    return taken;
  }
}
