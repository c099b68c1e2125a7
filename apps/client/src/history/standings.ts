import {
  AMEND,
  inRanges,
  type LogIndex,
  MERGE,
  RESTORE,
  undoneVersions,
  versionsIn,
} from '@cohedra/history';
import type { TimelineEvent } from '@cohedra/protocol';

/** What has become of each event of a log, as seen from the head of one branch. */
export class Standings {
  /** By version: itself if it is on the head's line, else the event that brought it in, else 0. */
  private readonly arrivals: Uint32Array;
  private readonly undone: ReadonlySet<number>;
  private readonly amended = new Set<number>();

  constructor(
    private readonly log: LogIndex<TimelineEvent>,
    head: number,
  ) {
    this.arrivals = new Uint32Array(head + 1);
    this.undone = undoneVersions(log, head);
    for (const event of log.line(0, head)) {
      this.arrivals[event.version] = event.version;
      if (!event.rewrite) continue;
      for (const brought of versionsIn(event.rewrite.on)) this.arrivals[brought] ||= event.version;
      if (!this.undone.has(event.version)) this.noteAmendments(event);
    }
  }

  isOnLine(version: number): boolean {
    return this.arrivals[version] === version;
  }

  /** Whether it is on the line, or was brought in by a merge or a restore. */
  isOnBranch(version: number): boolean {
    return this.arrivals[version] > 0;
  }

  isUndone(version: number): boolean {
    return this.undone.has(version);
  }

  isAmended(version: number): boolean {
    return this.amended.has(version);
  }

  private noteAmendments(event: TimelineEvent): void {
    const { type, parentVersion, mergedVersion } = event;
    const { on = [], changed = [] } = event.rewrite ?? {};
    if (type === AMEND) this.amended.add(this.subjectOf(event));
    if (type === RESTORE) for (const version of versionsIn(changed)) this.amended.delete(version);
    if (type !== MERGE || !mergedVersion) return;
    const fork = this.log.forkOf(parentVersion, mergedVersion);
    for (const theirs of this.log.line(fork, mergedVersion)) {
      const subject = theirs.type === AMEND ? this.subjectOf(theirs) : 0;
      if (inRanges(on, subject) || inRanges(changed, subject)) this.amended.add(subject);
    }
  }

  /** An amendment changes its operation and some that come after it, so it is the first of those. */
  private subjectOf({ rewrite }: TimelineEvent): number {
    const placeOf = (version: number): number => this.arrivals[version] || version;
    let first = 0;
    for (const version of versionsIn(rewrite?.changed ?? [])) {
      if (first === 0 || placeOf(version) < placeOf(first)) first = version;
    }
    return first;
  }
}
