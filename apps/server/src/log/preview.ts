// Dry runs, in a worker. Nothing here writes.
import {
  diffModels,
  encodePatch,
  hashModel,
  type Model,
  type ProgressListener,
} from '@cohedra/geometry';
import { amendmentContext, planRewrite, type RewriteCommand } from '@cohedra/history';
import { type Amendment, LIMITS, type PlannedStep, type Preview } from '@cohedra/protocol';
import type { ModelLog } from './model-log';

const MOST_STEPS = 1000;

export async function previewRewrite(
  log: ModelLog,
  head: number,
  command: RewriteCommand,
  progress: ProgressListener,
): Promise<Preview> {
  const plan = await planRewrite(log, head, command, progress);
  const present = await log.modelAt(head);
  const undone = plan.changes.filter(({ to }) => !to).map(({ key }) => key);
  const added = plan.changes.filter(({ from }) => !from).map(({ key }) => key);
  const runAgain = plan.reruns.map(({ rerun }) => rerun.key);
  const failedKeys = plan.failures.map(({ key }) => key);
  const sides = plan.conflicts.flatMap(({ ours, theirs }) => [ours, theirs]);
  const eventAt = await log.summaries([undone, added, runAgain, failedKeys, ...sides].flatMap(cut));
  const stepOf = (version: number): PlannedStep => {
    const { type, author, report } = eventAt(version);
    return { version, type, author, summary: report.summary };
  };
  const stepsOf = (versions: readonly number[]): PlannedStep[] => cut(versions).map(stepOf);

  const failed: Preview['failed'] = [];
  for (const { key, refusal, params, before } of cut(plan.failures)) {
    const { code, message: detail, hint } = refusal;
    failed.push({
      ...stepOf(key),
      ...{ code, detail, hint, elements: [...refusal.elements] },
      params,
      before: failed.length === 0 ? patchBetween(present, before) : null,
    });
  }
  return {
    head,
    summary: plan.summary,
    hash: hashModel(plan.model),
    patch: patchBetween(present, plan.model),
    counts: {
      undone: undone.length,
      added: added.length,
      runAgain: runAgain.length,
      failed: failedKeys.length,
    },
    undone: stepsOf(undone),
    added: stepsOf(added),
    runAgain: stepsOf(runAgain),
    failed,
    conflicts: plan.conflicts.map(({ id, ours, theirs, body, bounds, choice }) => ({
      ...{ id, ours: stepsOf(ours), theirs: stepsOf(theirs), body, choice },
      bounds: bounds && { min: [...bounds.min], max: [...bounds.max] },
    })),
  };
}

export async function amendmentOf(
  log: ModelLog,
  head: number,
  version: number,
): Promise<Amendment> {
  const { type, params, before } = await amendmentContext(log, head, version);
  return { head, type, params, before: patchBetween(await log.modelAt(head), before) };
}

function cut<Item>(items: readonly Item[]): Item[] {
  return items.slice(0, MOST_STEPS);
}

function patchBetween(from: Model, to: Model): string | null {
  const bytes = encodePatch(diffModels(from, to));
  return bytes.length > LIMITS.previewBytes ? null : Buffer.from(bytes).toString('base64');
}
