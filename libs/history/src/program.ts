// The operations in effect at a version are its program: applying their patches in order of rank
// gives that version's model. An operation adds a step, and every other event rewrites some.
import type { LogIndex } from './log-index';

/** Stands for the version of the event that is being decided. */
export const THIS_EVENT = 0;

export interface Step {
  /** The version of the operation's own event. New elements have it as their origin in every run. */
  readonly key: number;
  /** Its place in the order: its version, or a fraction after the head that it was merged onto. */
  readonly rank: number;
  /** The event that gave it its parameters. Equal intents mean the same request. */
  readonly intent: number;
  /** The event that holds its patch. */
  readonly outcome: number;
}

/** Null where the operation is not in effect. */
export interface StepChange {
  readonly key: number;
  readonly from: Step | null;
  readonly to: Step | null;
}

/** The steps of a program above some floor, by key. */
export type Program = ReadonlyMap<number, Step>;

export function firstStepOf(version: number): Step {
  return { key: version, rank: version, intent: version, outcome: version };
}

export function compareSteps(a: Step, b: Step): number {
  return a.rank - b.rank || a.key - b.key;
}

export function sameStep(a: Step | null | undefined, b: Step | null | undefined): boolean {
  return a?.rank === b?.rank && a?.intent === b?.intent && a?.outcome === b?.outcome;
}

export function diffPrograms(before: Program, after: Program): StepChange[] {
  return [...new Set([...before.keys(), ...after.keys()])]
    .sort((a, b) => a - b)
    .map((key) => ({ key, from: before.get(key) ?? null, to: after.get(key) ?? null }))
    .filter(({ from, to }) => !sameStep(from, to));
}

/** The earliest place in the order that the changes touch, or `limit` if none is below it. */
export function lowestRankOf(changes: readonly StepChange[], limit: number): number {
  return changes.reduce(
    (rank, { from, to }) => Math.min(rank, from?.rank ?? rank, to?.rank ?? rank),
    limit,
  );
}

export function setStep(
  program: Map<number, Step>,
  key: number,
  step: Step | null | undefined,
): void {
  if (step) program.set(key, step);
  else program.delete(key);
}

/**
 * The latest version below `rank` whose program is the start of those of all the `versions`:
 * it is on all their lines, and nothing since has rewritten a step of it. Its model is therefore
 * a stored place from which to rebuild any of them.
 */
export function floorBelow(index: LogIndex, rank: number, versions: readonly number[]): number {
  const lowestBetween = (after: number, upTo: number): number =>
    index
      .line(after, upTo)
      .reduce((lowest, { rewrite }) => Math.min(lowest, rewrite?.lowestRank ?? lowest), rank);
  let floor = versions.reduce((a, b) => index.forkOf(a, b));
  let lowest = Math.min(...versions.map((version) => lowestBetween(floor, version)));
  while (floor >= lowest) {
    const lower = index.latestOnLine(Math.ceil(lowest) - 1, floor);
    lowest = Math.min(lowest, lowestBetween(lower, floor));
    floor = lower;
  }
  return floor;
}
