import type { TimelineEvent } from '@cohedra/protocol';
import type { Standings } from './standings';

/** An event must meet every part that is set. */
export interface EventFilter {
  /** An account id. */
  readonly author?: string;
  readonly type?: string;
  readonly body?: string;
  readonly isBranchOnly?: boolean;
}

export function isFiltering(filter: EventFilter): boolean {
  return Object.values(filter).some(Boolean);
}

/** The versions that pass, newest first. */
export function filterVersions(
  events: readonly TimelineEvent[],
  { author, type, body, isBranchOnly }: EventFilter,
  standings: Standings,
): Uint32Array {
  const versions = new Uint32Array(events.length);
  let count = 0;
  for (let version = events.length; version > 0; version--) {
    const event = events[version - 1];
    if (author && event.author.id !== author) continue;
    if (type && event.type !== type) continue;
    if (body && !event.bodies.includes(body)) continue;
    if (isBranchOnly && !standings.isOnBranch(version)) continue;
    versions[count++] = version;
  }
  return versions.subarray(0, count);
}
