import { type Bounds, type JsonObject, type Model, type ProgressListener } from '@cohedra/geometry';
import type { Journal } from './journal';
import { diffPrograms, type Program, type StepChange } from './program';
import { rebuild, type Rebuilt } from './rebuild';

/** What every rewrite that may run later work again can be told. */
export interface RewriteOptions {
  /** What to do when later work fails: refuse it all, or leave that work out too. */
  readonly dependents?: 'refuse' | 'undo';
  /** New parameters for later operations, such as elements picked again. */
  readonly repicks?: readonly { readonly version: number; readonly params: JsonObject }[];
}

export type MergeSide = 'ours' | 'theirs' | 'both';

/** Operations of two branches that bear on the same place. */
export interface MergeConflict {
  /** The lowest version in `theirs`. */
  readonly id: number;
  readonly ours: readonly number[];
  readonly theirs: readonly number[];
  readonly body: string | null;
  /** Null for the whole body. */
  readonly bounds: Bounds | null;
  /** Until one is made, the plan takes our side. */
  readonly choice: MergeSide | null;
}

/** What a rewrite would do. Nothing has been refused yet: failed steps are left out of it. */
export interface RewritePlan extends Omit<Rebuilt, 'program'> {
  readonly type: string;
  readonly target: number | null;
  readonly mergedVersion: number | null;
  readonly summary: string;
  readonly changes: readonly StepChange[];
  readonly conflicts: readonly MergeConflict[];
}

export type PlanBody = Pick<RewritePlan, 'model' | 'changes' | 'reruns' | 'failures' | 'lineage'>;

export interface PlanContext {
  readonly journal: Journal;
  readonly head: number;
  readonly progress: ProgressListener;
}

export const PLAIN_PLAN = { target: null, mergedVersion: null, conflicts: [] } as const;

export async function planByRebuilding(
  { journal, progress }: PlanContext,
  programs: { floor: number; current: Program; wanted: Program },
  repicks: RewriteOptions['repicks'] = [],
): Promise<PlanBody> {
  const overrides = new Map(repicks.map(({ version, params }) => [version, params]));
  const { program, ...rebuilt } = await rebuild(journal, { ...programs, overrides, progress });
  return { ...rebuilt, changes: diffPrograms(programs.current, program) };
}

/** A plan whose model is already known. */
export function planWithoutRunning(
  model: Model,
  changes: readonly StepChange[],
  lineage: PlanBody['lineage'] = [],
): PlanBody {
  return { model, changes, lineage, reruns: [], failures: [] };
}
