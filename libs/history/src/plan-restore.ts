import { RESTORE } from './event';
import { diffPrograms, floorBelow } from './program';
import { PLAIN_PLAN, type PlanContext, planWithoutRunning, type RewritePlan } from './rewrite-plan';

export interface RestoreParams {
  readonly version: number;
}

/** Makes the head equal to any version, of any branch. Nothing is run, so nothing can fail. */
export async function planRestore(
  { journal, head }: PlanContext,
  { version }: RestoreParams,
): Promise<RewritePlan> {
  if (version !== 0) journal.index.at(version);
  const floor = floorBelow(journal.index, Infinity, [head, version]);
  const changes = diffPrograms(
    await journal.programAt(head, floor),
    await journal.programAt(version, floor),
  );
  const plan = planWithoutRunning(await journal.log.modelAt(version), changes);
  return { ...PLAIN_PLAN, ...plan, type: RESTORE, summary: `Restored version ${version}.` };
}
