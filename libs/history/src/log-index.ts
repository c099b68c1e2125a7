import { Refusal } from '@cohedra/geometry';
import type { EventOutline } from './event';

/** What finding one's way in a log needs of each event. */
export type EventLinks = Pick<EventOutline, 'version' | 'parentVersion' | 'mergedVersion'>;

/**
 * The shape of a model's log, in memory. Every event has one parent, to which its patch applies;
 * a version's *line* is it, its parent, and so on back to version 0, the empty model.
 */
export class LogIndex<Outline extends EventLinks = EventOutline> {
  private readonly outlines: Outline[] = [];

  /** The highest version, on any branch. */
  get latest(): number {
    return this.outlines.length;
  }

  /** Oldest first. */
  get events(): readonly Outline[] {
    return this.outlines;
  }

  /** Takes the events after `latest`, in order; those that it already has are passed over. */
  append(outlines: Iterable<Outline>): this {
    for (const outline of outlines) {
      if (outline.version > this.latest + 1)
        throw new RangeError(`Version ${this.latest + 1} is missing`);
      if (outline.version > this.latest) this.outlines.push(outline);
    }
    return this;
  }

  at(version: number): Outline {
    if (Number.isInteger(version) && version >= 1 && version <= this.latest)
      return this.outlines[version - 1];
    throw new Refusal(
      'version-not-found',
      `There is no event ${version}; the newest is ${this.latest}.`,
    );
  }

  /** The events of the line of `upTo` that are above `after`, oldest first. */
  line(after: number, upTo: number): Outline[] {
    const events: Outline[] = [];
    for (let version = upTo; version > after; version = this.at(version).parentVersion)
      events.push(this.at(version));
    return events.reverse();
  }

  /** The latest version on the line of `upTo` that is not above `most`. */
  latestOnLine(most: number, upTo: number): number {
    let version = upTo;
    while (version > most) version = this.at(version).parentVersion;
    return version;
  }

  /** The latest version on both lines. */
  forkOf(a: number, b: number): number {
    while (a !== b) {
      if (a > b) a = this.at(a).parentVersion;
      else b = this.at(b).parentVersion;
    }
    return a;
  }

  /** The latest version that both contain, through their lines or through merges. */
  mergeBaseOf(a: number, b: number): number {
    const [inA, inB] = [new Set([a]), new Set([b])];
    for (let version = Math.max(a, b); version > 0; version--) {
      if (inA.has(version) && inB.has(version)) return version;
      const { parentVersion, mergedVersion } = this.at(version);
      for (const contained of [inA, inB]) {
        if (contained.has(version)) contained.add(parentVersion).add(mergedVersion ?? 0);
      }
    }
    return 0;
  }
}
