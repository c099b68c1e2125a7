import { counted, Refusal } from '@cohedra/geometry';
import { MERGE } from './event';
import type { Journal } from './journal';
import {
  type Collision,
  collisionsOfFailure,
  findCollisions,
  groupCollisions,
  type SideChange,
} from './merge-conflicts';
import {
  compareSteps,
  diffPrograms,
  floorBelow,
  type Program,
  setStep,
  type Step,
} from './program';
import {
  type MergeConflict,
  type MergeSide,
  planByRebuilding,
  type PlanContext,
  type RewriteOptions,
  type RewritePlan,
} from './rewrite-plan';

export interface MergeParams extends RewriteOptions {
  /** The version to bring in: the head of another branch, as its author saw it. */
  readonly version: number;
  readonly choices?: readonly { readonly conflict: number; readonly side: MergeSide }[];
}

interface Sides {
  readonly ours: Program;
  readonly theirs: Program;
  readonly ourChanges: readonly SideChange[];
  readonly theirChanges: readonly SideChange[];
}

/**
 * Brings in what another branch has done, undone and amended since the two last agreed. Its new
 * operations go after ours. Each conflict takes our side, theirs, or both with theirs run on ours.
 */
export async function planMerge(context: PlanContext, params: MergeParams): Promise<RewritePlan> {
  const { journal, head } = context;
  const { version, choices = [], repicks } = params;
  const base = journal.index.mergeBaseOf(head, version);
  if (base === version)
    throw new Refusal('nothing-to-merge', `This branch already has all of version ${version}.`);
  const floor = floorBelow(journal.index, Infinity, [head, version, base]);
  const sides = await readSides(journal, floor, { base, ours: head, theirs: version });
  const { ourChanges, theirChanges } = sides;

  const collisions: Collision[] = await findCollisions(journal, ourChanges, theirChanges);
  for (;;) {
    const conflicts = groupCollisions(collisions, [...theirChanges, ...ourChanges]).map(
      (conflict) => ({
        ...conflict,
        choice: choices.find((choice) => choice.conflict === conflict.id)?.side ?? null,
      }),
    );
    const wanted = mergedProgram(sides, conflicts, {
      head,
      fork: journal.index.forkOf(head, version),
    });
    const plan = await planByRebuilding(context, { floor, current: sides.ours, wanted }, repicks);
    const contested = new Set(collisions.flat());
    const unforeseen = plan.failures
      .filter(({ key }) => !contested.has(key))
      .flatMap((failure) => collisionsOfFailure(failure, ourChanges, theirChanges));
    if (unforeseen.length === 0) {
      const taken = plan.changes.filter(({ from, to }) => !from && to).length;
      const summary = `Merged "${journal.index.at(version).branch}" at version ${version}: ${counted(taken, 'operation')} brought in.`;
      return { ...plan, type: MERGE, target: null, mergedVersion: version, conflicts, summary };
    }
    for (const collision of unforeseen) collisions.push(collision);
  }
}

async function readSides(
  journal: Journal,
  floor: number,
  versions: { base: number; ours: number; theirs: number },
): Promise<Sides> {
  const base = await journal.programAt(versions.base, floor);
  const ours = await journal.programAt(versions.ours, floor);
  const theirs = await journal.programAt(versions.theirs, floor);
  const changesOf = async (side: Program): Promise<SideChange[]> => {
    const changes: SideChange[] = [];
    for (const change of diffPrograms(base, side)) {
      const { key, from, to } = change;
      // A step that was only run again, or that both sides changed alike, is nobody's change.
      if (from?.intent === to?.intent || ours.get(key)?.intent === theirs.get(key)?.intent)
        continue;
      const extents = [
        ...(from ? await journal.extentsOf(from) : []),
        ...(to ? await journal.extentsOf(to) : []),
      ];
      changes.push({ ...change, extents });
    }
    return changes;
  };
  return { ours, theirs, ourChanges: await changesOf(ours), theirChanges: await changesOf(theirs) };
}

function mergedProgram(
  { ours, theirs, theirChanges }: Sides,
  conflicts: readonly MergeConflict[],
  { head, fork }: { head: number; fork: number },
): Program {
  const taken = new Set(theirChanges.map(({ key }) => key));
  for (const conflict of conflicts) {
    if (conflict.choice === 'theirs') for (const key of conflict.ours) taken.add(key);
    else if (conflict.choice !== 'both') for (const key of conflict.theirs) taken.delete(key);
  }
  const program = new Map(ours);
  const arriving: Step[] = [];
  for (const key of taken) {
    const [step, place] = [theirs.get(key), ours.get(key)?.rank];
    if (step && place === undefined && step.rank > fork) arriving.push(step);
    else setStep(program, key, step && { ...step, rank: place ?? step.rank });
  }
  arriving.sort(compareSteps).forEach((step, position) => {
    program.set(step.key, { ...step, rank: head + (position + 1) / (arriving.length + 1) });
  });
  return program;
}
