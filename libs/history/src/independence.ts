import type { Decision } from './event';

/** What the rule below needs of a model: each body's public id, name and hash. */
export interface BodyStamp {
  readonly id: string;
  readonly name: string;
  readonly hash: string;
}

/** What a decision read. An operation reads only its own body and the names of the others. */
export interface Footprint {
  readonly bodies: readonly string[];
  /** It named a body, so it looked at which names are free. */
  readonly names: boolean;
  /** It is an undo, which rests on the whole log. */
  readonly log: boolean;
}

export function footprintOf({ resolved, patch, target }: Decision): Footprint {
  return {
    bodies: typeof resolved.body === 'string' ? [resolved.body] : [],
    names: patch.changed.some(({ label }) => label),
    log: target !== null,
  };
}

/**
 * Whether a decision made on one head would come out the same on a later one, and so can be
 * committed as it is. A slow operation then never starts again for an edit to another body (R5).
 */
export function stillHolds(
  footprint: Footprint,
  then: readonly BodyStamp[],
  now: readonly BodyStamp[],
): boolean {
  const hashIn = (bodies: readonly BodyStamp[], id: string): string | undefined =>
    bodies.find((body) => body.id === id)?.hash;
  const namesIn = (bodies: readonly BodyStamp[]): string =>
    JSON.stringify(bodies.map(({ name }) => name));
  return (
    !footprint.log &&
    footprint.bodies.every((id) => hashIn(then, id) === hashIn(now, id)) &&
    (!footprint.names || namesIn(then) === namesIn(now))
  );
}
