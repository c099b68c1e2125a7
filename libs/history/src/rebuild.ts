import {
  type Descent,
  type JsonObject,
  makesClash,
  type Model,
  type ProgressListener,
  reachOf,
  Refusal,
  witnessOf,
} from '@cohedra/geometry';
import type { Extent } from './event';
import { Heirs, reverseLineage, settleLineage } from './heirs';
import { applyOutcome, type Journal, type Outcome } from './journal';
import { compareSteps, type Program, sameStep, type Step, THIS_EVENT } from './program';
import { type RerunResult, rerunStep } from './rerun';

export interface RebuildRequest {
  readonly floor: number;
  /** The head's steps above the floor. */
  readonly current: Program;
  readonly wanted: Program;
  /** New parameters for some of the wanted steps, by key. */
  readonly overrides: ReadonlyMap<number, JsonObject>;
  readonly progress: ProgressListener;
}

export interface Failure {
  readonly key: number;
  readonly refusal: Refusal;
  /** The step's stored parameters. */
  readonly params: JsonObject;
  /** The model that the step met. */
  readonly before: Model;
}

export interface Rebuilt {
  readonly model: Model;
  /** The wanted steps with the results that they ended on, less those that failed. */
  readonly program: Program;
  readonly reruns: readonly RerunResult[];
  readonly failures: readonly Failure[];
  /** Of the steps put in, and backwards of those taken out. */
  readonly lineage: readonly Descent[];
}

/**
 * Applies a changed program, step by step from the floor. A step keeps a stored result whenever
 * all that it read is as it was then, and is run again otherwise. One that fails is left out.
 */
export function rebuild(journal: Journal, request: RebuildRequest): Promise<Rebuilt> {
  return new Rebuild(journal, request).run();
}

class Rebuild {
  private readonly program = new Map<number, Step>();
  private readonly reruns: RerunResult[] = [];
  private readonly failures: Failure[] = [];
  private readonly lineages: Descent[][] = [];
  /** The bodies that may differ from what they were at this point of the current program. */
  private readonly disturbed = new Set<string>();

  constructor(
    private readonly journal: Journal,
    private readonly request: RebuildRequest,
  ) {}

  async run(): Promise<Rebuilt> {
    const { floor, current, wanted, progress } = this.request;
    const leaving = [...current.values()].filter(({ key, rank }) => wanted.get(key)?.rank !== rank);
    const steps = [...leaving, ...wanted.values()].sort(compareSteps);
    let model = await this.journal.log.modelAt(floor);
    for (const [position, step] of steps.entries()) {
      const report: ProgressListener = (fraction) => {
        progress((position + fraction) / steps.length, `Carrying over version ${step.key}`);
      };
      report(0, '');
      if (wanted.get(step.key) === step) model = await this.place(model, step, report);
      else await this.takeOut(step);
    }
    const { program, reruns, failures } = this;
    return { model, program, reruns, failures, lineage: this.lineages.flat() };
  }

  private async place(model: Model, step: Step, progress: ProgressListener): Promise<Model> {
    const { journal } = this;
    const override = this.request.overrides.get(step.key);
    if (!override && sameStep(step, this.request.current.get(step.key))) {
      const outcome = await journal.outcomeOf(step);
      if (!outcome.extents.some(({ body }) => this.disturbed.has(body))) {
        this.program.set(step.key, step);
        return applyOutcome(model, step.key, outcome);
      }
    }
    for (const candidate of override ? [] : journal.candidatesFor(step)) {
      const outcome = await journal.outcomeOf(candidate);
      const next = await this.reuse(model, candidate, outcome);
      if (!next) continue;
      await this.putIn(candidate, outcome);
      return next;
    }
    try {
      const heirs = (): Heirs => new Heirs().add(this.lineages.flat());
      const result = await rerunStep(journal, model, { step, override, heirs, progress });
      this.reruns.push(result);
      await this.putIn(
        { ...step, intent: override ? THIS_EVENT : step.intent, outcome: THIS_EVENT },
        result,
      );
      return applyOutcome(model, step.key, result);
    } catch (refusal) {
      if (!(refusal instanceof Refusal)) throw refusal;
      const params = await journal.resolvedOf(step);
      this.failures.push({ key: step.key, refusal, params, before: model });
      const old = this.request.current.get(step.key);
      if (old) await this.takeOut(old);
      return model;
    }
  }

  private async reuse(model: Model, step: Step, outcome: Outcome): Promise<Model | undefined> {
    const reach = reachOf(model, await this.journal.resolvedOf(step), outcome.patch);
    if (witnessOf(model, reach) !== (await this.journal.witnessOf(step))) return undefined;
    const next = applyOutcome(model, step.key, outcome);
    if (!reach || !('ids' in reach.shape)) return next;
    const [before, after] = [model, next].map(({ bodies }) => bodies.get(reach.body)?.shape);
    return before && after && makesClash(before, after) ? undefined : next;
  }

  private async putIn(step: Step, outcome: Outcome): Promise<void> {
    this.program.set(step.key, step);
    const old = this.request.current.get(step.key);
    if (sameStep(old, step)) return;
    this.disturb(outcome.extents);
    if (old) this.disturb(await this.journal.extentsOf(old));
    else this.lineages.push(settleLineage(outcome.patch.lineage, step.key, outcome.firstOrdinal));
  }

  private async takeOut(step: Step): Promise<void> {
    const { patch, firstOrdinal, extents } = await this.journal.outcomeOf(step);
    this.disturb(extents);
    this.lineages.push(reverseLineage(settleLineage(patch.lineage, step.key, firstOrdinal)));
  }

  private disturb(extents: readonly Extent[]): void {
    for (const { body } of extents) this.disturbed.add(body);
  }
}
