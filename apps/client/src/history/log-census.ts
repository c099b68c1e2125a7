import type { Author } from '@cohedra/history';
import type { TimelineEvent } from '@cohedra/protocol';

/** The authors, types and bodies that a log mentions, in order of first mention. */
export class LogCensus {
  readonly authors = new Map<string, Author>();
  readonly types = new Set<string>();
  readonly bodies = new Set<string>();
  private counted = 0;

  /** Reads only the events that are new since the last call. */
  extend(events: readonly TimelineEvent[]): this {
    for (; this.counted < events.length; this.counted++) {
      const { author, type, bodies } = events[this.counted];
      this.authors.set(author.id, author);
      this.types.add(type);
      for (const body of bodies) this.bodies.add(body);
    }
    return this;
  }
}
