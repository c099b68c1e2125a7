// The branches of a log as lanes beside its events, which are drawn one to a row, newest first.
import { MAIN_BRANCH, type TimelineEvent } from '@cohedra/protocol';

/** Where a branch's line runs, in versions. */
interface Track {
  /** Its place among the branches, which gives its colour. */
  readonly order: number;
  /** The version that it forked from, or its first if it began with the empty model. */
  readonly bottom: number;
  /** Its head, or a later merge that took from it. */
  top: number;
  lane: number;
}

/** From a row's upper edge or node, to its node or lower edge. The numbers are lanes. */
export interface Stroke {
  readonly part: 'above' | 'below' | 'through';
  readonly from: number;
  readonly to: number;
  readonly order: number;
}

export interface GraphRow {
  readonly lane: number;
  readonly order: number;
  readonly strokes: readonly Stroke[];
}

/** It holds one record for each branch and none for an event, so a row costs the same in any log. */
export class BranchGraph {
  lanes = 1;
  private readonly tracks = new Map<string, Track>();
  private counted = 0;
  private sideBranches = 0;

  /** Reads only the events that are new since the last call. */
  extend(events: readonly TimelineEvent[]): this {
    if (this.counted === events.length) return this;
    for (; this.counted < events.length; this.counted++) {
      const { version, parentVersion, mergedVersion, branch } = events[this.counted];
      if (!this.tracks.has(branch)) {
        const order = branch === MAIN_BRANCH ? 0 : ++this.sideBranches;
        this.tracks.set(branch, { order, bottom: parentVersion || version, top: version, lane: 0 });
      }
      this.trackOf(branch).top = version;
      if (mergedVersion) this.trackOf(events[mergedVersion - 1].branch).top = version;
    }
    this.assignLanes();
    return this;
  }

  /** Undefined for a branch that has no event of its own yet. */
  orderOf(branch: string): number | undefined {
    return branch === MAIN_BRANCH ? 0 : this.tracks.get(branch)?.order;
  }

  rowAt(events: readonly TimelineEvent[], version: number): GraphRow {
    const { branch, mergedVersion } = events[version - 1];
    const own = this.trackOf(branch);
    const merged = mergedVersion ? this.trackOf(events[mergedVersion - 1].branch) : undefined;
    const strokes: Stroke[] = [];
    for (const track of this.tracks.values()) {
      const { bottom, top, lane, order } = track;
      if (version < bottom || version > top) continue;
      const [goesUp, goesDown] = [version < top, version > bottom];
      if (goesUp && goesDown) strokes.push({ part: 'through', from: lane, to: lane, order });
      else if (goesUp) strokes.push({ part: 'above', from: lane, to: own.lane, order });
      if (track === own ? goesDown && !goesUp : track === merged)
        strokes.push({ part: 'below', from: own.lane, to: lane, order });
    }
    return { lane: own.lane, order: own.order, strokes };
  }

  private trackOf(branch: string): Track {
    const track = this.tracks.get(branch);
    if (!track) throw new RangeError(`The branch "${branch}" has no events`);
    return track;
  }

  /** The main branch keeps the first lane. Each other takes the first that is free all along it. */
  private assignLanes(): void {
    const takenUpTo = [Infinity];
    const others = [...this.tracks.values()].filter(({ order }) => order > 0);
    for (const track of others.sort((a, b) => a.bottom - b.bottom)) {
      const free = takenUpTo.findIndex((top) => top < track.bottom);
      track.lane = free < 0 ? takenUpTo.length : free;
      takenUpTo[track.lane] = track.top;
    }
    this.lanes = takenUpTo.length;
  }
}
