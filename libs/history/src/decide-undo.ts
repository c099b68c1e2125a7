import {
  carryChange,
  diffModels,
  type Model,
  type Patch,
  Refusal,
  settleId,
} from '@cohedra/geometry';
import { Conflict, nameEvent } from './conflict';
import { type Decision, type EventOutline, type LogReader, REDO, UNDO } from './event';
import { undoChoices, undoneVersions } from './undo-state';

export const UNDO_REVISION = 1;

/**
 * Turns one event back, as a new event (R1): an operation or a redo is undone, an undo is redone.
 * Later work is kept exactly; if any of it rests on the event, this throws a `Conflict`.
 */
export async function decideUndo(log: LogReader, head: number, version: number): Promise<Decision> {
  if (version < 1 || version > head) {
    throw new Refusal('version-not-found', `There is no event ${version}; the newest is ${head}.`);
  }
  const event = await log.eventAt(version);
  return decideTurn(log, head, event.type === UNDO ? REDO : UNDO, event.target ?? version);
}

/** Undoes the author's own latest operation, or redoes the one that they last undid. */
export async function decideOwnUndo(
  log: LogReader,
  head: number,
  authorId: string,
  direction: 'undo' | 'redo',
): Promise<Decision> {
  const target = undoChoices(await log.outlines(0, head), authorId)[direction];
  if (target === null)
    throw new Refusal(`nothing-to-${direction}`, `You have nothing to ${direction}.`);
  return decideTurn(log, head, direction === 'undo' ? UNDO : REDO, target);
}

/** The patch that takes the event `reverts` out of the version `head`. */
export async function revertingPatch(
  log: LogReader,
  head: number,
  reverts: number,
): Promise<Patch> {
  const [before, after] = await statesAround(log, reverts);
  const model = await log.modelAt(head);
  const carried = carryChange(after, before, model);
  if (!carried.model) throw await blameFor(log, head, reverts, carried.elements);
  const lineage = (await log.patchAt(reverts)).lineage.map(({ kind, parent, child }) => ({
    kind,
    parent: settleId(child, reverts),
    child: parent,
  }));
  return diffModels(model, carried.model, lineage);
}

async function decideTurn(
  log: LogReader,
  head: number,
  type: string,
  target: number,
): Promise<Decision> {
  const turns = (await log.outlines(target, head)).filter((event) => event.target === target);
  if (undoneVersions(turns).has(target) === (type === UNDO)) {
    throw type === UNDO
      ? new Refusal('already-undone', `Version ${target} is already undone.`)
      : new Refusal('already-redone', `Version ${target} is already redone.`);
  }
  const reverts = turns.at(-1)?.version ?? target;
  const { report } = await log.eventAt(target);
  return {
    type,
    revision: UNDO_REVISION,
    params: { version: target },
    resolved: { version: target, reverts },
    target,
    patch: await revertingPatch(log, head, reverts),
    report: {
      summary: `${type === UNDO ? 'Undid' : 'Redid'} version ${target}: ${report.summary}`,
      notes: [],
      figures: {},
    },
  };
}

async function statesAround(log: LogReader, version: number): Promise<[Model, Model]> {
  const before = await log.modelAt((await log.eventAt(version)).parentVersion);
  return [before, await log.modelAt(version)];
}

/** Finds the event since which turning back has been impossible, by bisection. */
async function blameFor(
  log: LogReader,
  head: number,
  reverts: number,
  elements: readonly string[],
): Promise<Conflict> {
  const [before, after] = await statesAround(log, reverts);
  const later: readonly EventOutline[] = await log.outlines(reverts, head);
  let possible = -1;
  let blocked = later.length - 1;
  while (blocked - possible > 1) {
    const middle = (possible + blocked) >> 1;
    if (carryChange(after, before, await log.modelAt(later[middle].version)).model)
      possible = middle;
    else blocked = middle;
  }
  const event = later[blocked];
  return new Conflict('undo-blocked', `${nameEvent(event)} builds on version ${reverts}.`, event, {
    elements,
    hint: `Undo version ${event.version} first.`,
  });
}
