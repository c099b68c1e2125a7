import { type EventOutline, type Footprint, logStillHolds } from '@cohedra/history';
import { Lanes } from '../jobs/lanes';
import type { Tip } from './command';

/** A slow rewrite's right of way: commands that would defeat it wait for it. */
export interface Priority {
  readonly branch: string;
  readonly footprint: Footprint;
  readonly ended: Promise<void>;
  end(): void;
}

/** What the commands on one model share within this process. It only spares them wasted work. */
export class Desk {
  /** The commands that are using it. */
  runs = 0;
  private latest = 0;
  private readonly branches = new Map<string, { head: number; lanes: Lanes }>();
  private readonly lock = new Lanes();
  /** Oldest first. */
  private readonly priorities = new Set<Priority>();

  constructor(readonly modelId: string) {}

  /** As far as is known here. */
  tipOf(branch: string): Tip {
    return { branch, head: this.branch(branch).head, latest: this.latest };
  }

  learn({ branch, head, latest }: Tip): void {
    const known = this.branch(branch);
    known.head = Math.max(known.head, head);
    this.latest = Math.max(this.latest, latest);
  }

  /** Commands on one body of one branch take turns. */
  lanesOf(branch: string): Lanes {
    return this.branch(branch).lanes;
  }

  /** Held from sealing an event to appending it, since all branches draw on one count of versions. */
  locked<Result>(work: () => Promise<Result>, signal: AbortSignal): Promise<Result> {
    return this.lock.run('log', work, signal);
  }

  givePriority(branch: string, footprint: Footprint): Priority {
    let markEnded = (): void => undefined;
    const ended = new Promise<void>((resolve) => (markEnded = resolve));
    const end = (): void => {
      this.priorities.delete(priority);
      markEnded();
    };
    const priority = { branch, footprint, ended, end };
    this.priorities.add(priority);
    return priority;
  }

  /** The rewrite that an event would defeat. One with priority itself yields to older ones only. */
  priorityOver(event: EventOutline, own: Priority | undefined): Priority | undefined {
    for (const priority of this.priorities) {
      if (priority === own) break;
      if (!logStillHolds(priority.footprint, priority.branch, [event])) return priority;
    }
    return undefined;
  }

  private branch(name: string): { head: number; lanes: Lanes } {
    const known = this.branches.get(name) ?? { head: 0, lanes: new Lanes() };
    this.branches.set(name, known);
    return known;
  }
}
