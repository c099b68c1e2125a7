import { type JsonObject, type Model, Refusal } from '@cohedra/geometry';
import { AMEND, type LogReader } from './event';
import { applyOutcome, Journal } from './journal';
import { notOnBranch } from './plan-undo';
import { compareSteps, floorBelow, type Step } from './program';
import {
  PLAIN_PLAN,
  planByRebuilding,
  type PlanContext,
  type RewriteOptions,
  type RewritePlan,
} from './rewrite-plan';

export interface AmendParams extends RewriteOptions {
  readonly version: number;
  /** The parameters to change. The others stay; null takes one away. */
  readonly params: JsonObject;
}

/** Runs a past operation with other parameters, and carries the later work over it. */
export async function planAmend(
  context: PlanContext,
  { version, params, repicks = [] }: AmendParams,
): Promise<RewritePlan> {
  const { journal, head } = context;
  const floor = floorBelow(journal.index, (await stepInEffect(journal, head, version)).rank, [
    head,
  ]);
  const current = await journal.programAt(head, floor);
  const plan = await planByRebuilding(context, { floor, current, wanted: current }, [
    ...repicks,
    { version, params },
  ]);
  const own = plan.reruns.find(({ rerun }) => rerun.key === version);
  if (!own) throw plan.failures.find(({ key }) => key === version)?.refusal ?? notOnBranch(version);
  return {
    ...PLAIN_PLAN,
    ...plan,
    type: AMEND,
    summary: `Amended version ${version}: ${own.summary}`,
  };
}

/** What a form needs to amend an operation: its present parameters, and the model that it works on. */
export async function amendmentContext(
  log: LogReader,
  head: number,
  version: number,
): Promise<{ type: string; params: JsonObject; before: Model }> {
  const journal = await Journal.open(log);
  const step = await stepInEffect(journal, head, version);
  const floor = floorBelow(journal.index, step.rank, [head]);
  const earlier = [...(await journal.programAt(head, floor)).values()].filter(
    (other) => compareSteps(other, step) < 0,
  );
  let before = await log.modelAt(floor);
  for (const other of earlier.sort(compareSteps))
    before = applyOutcome(before, other.key, await journal.outcomeOf(other));
  return { type: journal.index.at(version).type, params: await journal.resolvedOf(step), before };
}

async function stepInEffect(journal: Journal, head: number, version: number): Promise<Step> {
  if (journal.index.at(version).rewrite) {
    throw new Refusal(
      'not-amendable',
      `Version ${version} is not an operation, so it has no parameters to change.`,
    );
  }
  const last = await journal.lastChangeOf(version, head);
  if (!last) throw notOnBranch(version);
  if (last.change.to) return last.change.to;
  throw new Refusal('already-undone', `Version ${version} is undone.`, { hint: 'Redo it first.' });
}
