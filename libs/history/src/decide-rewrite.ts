import {
  counted,
  diffModels,
  type JsonObject,
  type ProgressListener,
  Refusal,
  type Report,
  validateModel,
} from '@cohedra/geometry';
import { Conflict, nameEvent } from './conflict';
import {
  AMEND,
  type Decision,
  type Extent,
  type LogReader,
  MERGE,
  REDO,
  RESTORE,
  type Rewrite,
  UNDO,
} from './event';
import { uniteExtents } from './extents';
import { Journal } from './journal';
import { type AmendParams, planAmend } from './plan-amend';
import { type MergeParams, planMerge } from './plan-merge';
import { planRestore, type RestoreParams } from './plan-restore';
import { planUndo, type UndoParams } from './plan-undo';
import { lowestRankOf, type StepChange, THIS_EVENT } from './program';
import type { PlanContext, RewritePlan } from './rewrite-plan';
import { undoChoices } from './undo-state';
import { toRanges } from './version-ranges';

export const REWRITE_REVISION = 1;
const MOST_NOTES = 20;

/** A command that changes which operations are in effect. Like any other, it only appends (R1). */
export type RewriteCommand =
  | { readonly type: typeof UNDO | typeof REDO; readonly params: UndoParams }
  | { readonly type: typeof AMEND; readonly params: AmendParams }
  | { readonly type: typeof RESTORE; readonly params: RestoreParams }
  | { readonly type: typeof MERGE; readonly params: MergeParams };

/** A dry run: what would be run again, fail or conflict, and the model that would result. */
export async function planRewrite(
  log: LogReader,
  head: number,
  command: RewriteCommand,
  progress: ProgressListener = () => undefined,
): Promise<RewritePlan> {
  return planIn({ journal: await Journal.open(log), head, progress }, command);
}

/** Throws a `Conflict` if a merge has an unsettled conflict, or later work fails and may not be left out. */
export async function decideRewrite(
  log: LogReader,
  head: number,
  command: RewriteCommand,
  progress: ProgressListener = () => undefined,
): Promise<Decision> {
  const journal = await Journal.open(log);
  const plan = await planIn({ journal, head, progress }, command);
  refuseIfUnsettled(
    journal,
    plan,
    'dependents' in command.params && command.params.dependents === 'undo',
  );
  const before = await log.modelAt(head);
  validateModel(plan.model, before);
  const { type, target, mergedVersion, changes } = plan;
  const params = command.params as unknown as JsonObject;
  return {
    ...{ type, revision: REWRITE_REVISION, params, target, mergedVersion },
    resolved: { ...params, version: target ?? command.params.version },
    patch: diffModels(before, plan.model, plan.lineage),
    report: reportOf(journal, plan, type === AMEND ? command.params.version : undefined),
    extents: await extentsOf(journal, plan),
    rewrite: rewriteOf(plan, head),
    trace: { witness: '', changes, reruns: plan.reruns.map(({ rerun }) => rerun) },
  };
}

/** The command that Undo or Redo stands for: on the author's own work, never a colleague's. */
export async function ownUndoCommand(
  log: LogReader,
  head: number,
  authorId: string,
  direction: 'undo' | 'redo',
): Promise<{ type: typeof UNDO | typeof REDO; params: UndoParams }> {
  const version = undoChoices(await log.index(), head, authorId)[direction];
  if (version === null)
    throw new Refusal(`nothing-to-${direction}`, `You have nothing to ${direction}.`);
  return { type: direction === 'undo' ? UNDO : REDO, params: { version } };
}

function planIn(context: PlanContext, command: RewriteCommand): Promise<RewritePlan> {
  switch (command.type) {
    case UNDO:
    case REDO:
      return planUndo(context, command.type, command.params);
    case AMEND:
      return planAmend(context, command.params);
    case RESTORE:
      return planRestore(context, command.params);
    case MERGE:
      return planMerge(context, command.params);
  }
}

function refuseIfUnsettled(
  { index }: Journal,
  { conflicts, failures }: RewritePlan,
  mayLeaveOut: boolean,
): void {
  const open = conflicts.filter(({ choice }) => choice === null);
  if (open.length > 0) {
    const [ours, theirs] = [index.at(open[0].ours[0]), index.at(open[0].theirs[0])];
    const message = `The merge has ${counted(open.length, 'conflict')}: ${nameEvent(theirs)} meets ${nameEvent(ours)}.`;
    throw new Conflict('merge-conflict', message, ours, {
      hint: 'Preview the merge, and choose a side for each conflict.',
    });
  }
  if (failures.length === 0 || mayLeaveOut) return;
  const [{ key, refusal }] = failures;
  const others =
    failures.length > 1 ? ` ${counted(failures.length - 1, 'more operation')} would fail too.` : '';
  throw new Conflict(
    'later-work-fails',
    `${nameEvent(index.at(key))} would fail: ${refusal.message}${others}`,
    index.at(key),
    {
      elements: refusal.elements,
      hint: 'Undo that work too, or pick its elements again.',
    },
  );
}

function reportOf(
  { index }: Journal,
  { summary, reruns, failures, changes }: RewritePlan,
  amended: number | undefined,
): Report {
  const notes = [
    ...failures.map(
      ({ key, refusal }) => `Left out ${nameEvent(index.at(key))}: ${refusal.message}`,
    ),
    ...reruns
      .filter(({ rerun }) => rerun.key !== amended)
      .map(({ rerun }) => `Ran ${nameEvent(index.at(rerun.key))} again.`),
  ];
  const more = notes.length > MOST_NOTES ? [`And ${notes.length - MOST_NOTES} more.`] : [];
  return {
    summary,
    notes: [...notes.slice(0, MOST_NOTES), ...more],
    figures: {
      undone: changes.filter(({ to }) => !to).length,
      added: changes.filter(({ from }) => !from).length,
      runAgain: reruns.length,
      failed: failures.length,
    },
  };
}

async function extentsOf(journal: Journal, { changes, reruns }: RewritePlan): Promise<Extent[]> {
  const extents = reruns.map((rerun) => rerun.extents);
  for (const step of changes.flatMap(({ from, to }) => [from, to])) {
    if (step && step.outcome !== THIS_EVENT) extents.push(await journal.extentsOf(step));
  }
  return uniteExtents(extents.flat());
}

function rewriteOf({ changes, reruns }: RewritePlan, head: number): Rewrite {
  const keys = (test: (change: StepChange) => unknown): Rewrite['on'] =>
    toRanges(changes.filter(test).map(({ key }) => key));
  return {
    off: keys(({ to }) => !to),
    on: keys(({ from }) => !from),
    changed: keys(({ from, to }) => from && to),
    lowestRank: lowestRankOf(changes, head + 1),
    claims: reruns.flatMap(({ rerun, claim }) =>
      claim === undefined ? [] : [[rerun.key, claim] as const],
    ),
  };
}
