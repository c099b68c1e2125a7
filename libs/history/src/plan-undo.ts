import { applyPatch, decodePatch, Refusal } from '@cohedra/geometry';
import { type EventOutline, REDO, UNDO } from './event';
import { extentsMeet } from './extents';
import { reverseLineage, settleLineage } from './heirs';
import { floorBelow, lowestRankOf, setStep, type StepChange } from './program';
import {
  PLAIN_PLAN,
  type PlanBody,
  planByRebuilding,
  type PlanContext,
  planWithoutRunning,
  type RewriteOptions,
  type RewritePlan,
} from './rewrite-plan';

export interface UndoParams extends RewriteOptions {
  readonly version: number;
}

/** The changes to make, and the event, if any, that they are the exact reverse of. */
interface Turn {
  readonly changes: readonly StepChange[];
  readonly reverses?: number;
}

/** Takes an event back or brings it back. Undoing an undo redoes, and undoing a redo undoes. */
export async function planUndo(
  context: PlanContext,
  asked: typeof UNDO | typeof REDO,
  params: UndoParams,
): Promise<RewritePlan> {
  const { index, log } = context.journal;
  const named = index.at(params.version);
  const type = named.type === UNDO ? REDO : asked;
  const event = index.at(named.target ?? named.version);
  const turn = event.rewrite
    ? await turnRewrite(context, type, event)
    : await turnOperation(context, type, event);
  const plan =
    (await reverseInPlace(context, turn, params)) ?? (await rebuildWith(context, turn, params));
  const { report } = await log.eventAt(event.version);
  const summary = `${type === UNDO ? 'Undid' : 'Redid'} version ${event.version}: ${report.summary}`;
  return { ...PLAIN_PLAN, ...plan, type, target: event.version, summary };
}

async function turnOperation(
  { journal, head }: PlanContext,
  type: string,
  { version: key }: EventOutline,
): Promise<Turn> {
  const last = await journal.lastChangeOf(key, head);
  if (!last) throw notOnBranch(key);
  const { version, change } = last;
  if ((change.to === null) === (type === UNDO)) throw alreadyTurned(type, key);
  if (type === UNDO) {
    return {
      changes: [{ key, from: change.to, to: null }],
      reverses: version === key ? key : undefined,
    };
  }
  // Whatever went out with it comes back with it.
  if (journal.index.at(version).target === key)
    return reverseOf(await journal.changesAt(version), version);
  return reverseOf([change]);
}

async function turnRewrite(
  { journal, head }: PlanContext,
  type: string,
  { version }: EventOutline,
): Promise<Turn> {
  const line = journal.index.line(version - 1, head);
  if (line.at(0)?.version !== version) throw notOnBranch(version);
  const last = line.findLast(({ target }) => target === version) ?? line[0];
  if ((last.type === UNDO) === (type === UNDO)) throw alreadyTurned(type, version);
  return reverseOf(await journal.changesAt(last.version), last.version);
}

function reverseOf(changes: readonly StepChange[], reverses?: number): Turn {
  return { changes: changes.map(({ key, from, to }) => ({ key, from: to, to: from })), reverses };
}

/**
 * If nothing since has come near the event, its stored inverse applies to the head as it is, and
 * the events in between need not be read (R7).
 */
async function reverseInPlace(
  { journal, head }: PlanContext,
  { changes, reverses }: Turn,
  { repicks = [] }: UndoParams,
): Promise<PlanBody | undefined> {
  if (reverses === undefined || repicks.length > 0) return undefined;
  const { index, log } = journal;
  const { extents, parentVersion } = index.at(reverses);
  if (index.line(reverses, head).some((later) => extentsMeet(later.extents, extents)))
    return undefined;
  const { inverse } = await journal.traceAt(reverses);
  if (!inverse && reverses !== head) return undefined;
  const model = inverse
    ? applyPatch(await log.modelAt(head), decodePatch(inverse), reverses)
    : await log.modelAt(parentVersion);
  const lineage = reverseLineage(settleLineage((await log.patchAt(reverses)).lineage, reverses));
  return planWithoutRunning(model, changes, lineage);
}

async function rebuildWith(
  context: PlanContext,
  { changes }: Turn,
  { repicks }: UndoParams,
): Promise<PlanBody> {
  const { journal, head } = context;
  const floor = floorBelow(journal.index, lowestRankOf(changes, Infinity), [head]);
  const current = await journal.programAt(head, floor);
  const wanted = new Map(current);
  for (const { key, from, to } of changes) {
    // A step that someone has since undone or amended stays as they left it, unless it is to go.
    if (!to || current.get(key)?.intent === from?.intent) setStep(wanted, key, to);
  }
  return planByRebuilding(context, { floor, current, wanted }, repicks);
}

export function notOnBranch(version: number): Refusal {
  return new Refusal('not-on-branch', `Version ${version} is not part of this branch.`, {
    hint: 'Switch to the branch that has it.',
  });
}

function alreadyTurned(type: string, version: number): Refusal {
  return type === UNDO
    ? new Refusal('already-undone', `Version ${version} is already undone.`)
    : new Refusal('already-redone', `Version ${version} is already in effect.`);
}
