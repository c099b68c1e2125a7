import {
  type Anchor,
  anchorOf,
  applyPatch,
  decodePatch,
  existsIn,
  findBody,
  type JsonObject,
  mapReferences,
  type Model,
  ordinalsUsed,
  parseId,
  type Patch,
} from '@cohedra/geometry';
import type { Extent, LogReader } from './event';
import type { LogIndex } from './log-index';
import { firstStepOf, type Program, setStep, type Step, type StepChange } from './program';
import { decodeTrace, type Rerun, type Trace } from './trace';
import { inRanges } from './version-ranges';

/** A step's result, ready to apply. */
export interface Outcome {
  readonly patch: Patch;
  readonly firstOrdinal: number;
  readonly extents: readonly Extent[];
}

/** Reads a log as steps and programs, for the length of one decision. */
export class Journal {
  private readonly traces = new Map<number, { trace: Trace; reruns: ReadonlyMap<number, Rerun> }>();
  /** Every step met so far, by key: each is a result that may fit again. */
  private readonly met = new Map<number, Step[]>();
  private claims: Map<number, number> | undefined;

  constructor(
    readonly log: LogReader,
    readonly index: LogIndex,
  ) {}

  static async open(log: LogReader): Promise<Journal> {
    return new Journal(log, await log.index());
  }

  async traceAt(version: number): Promise<Trace> {
    return (await this.read(version)).trace;
  }

  /** What an event did to the program. */
  async changesAt(version: number): Promise<readonly StepChange[]> {
    if (this.index.at(version).rewrite) return (await this.traceAt(version)).changes;
    return [{ key: version, from: null, to: firstStepOf(version) }];
  }

  /** The steps of a version that rank above `floor`, which `floorBelow` gave. */
  async programAt(version: number, floor: number): Promise<Program> {
    const program = new Map<number, Step>();
    for (const event of this.index.line(floor, version)) {
      for (const { key, to } of await this.changesAt(event.version)) {
        setStep(program, key, to);
        if (to) this.met.set(key, [to, ...(this.met.get(key) ?? [])]);
      }
    }
    return program;
  }

  /** The last event on the line of `head` that made or rewrote the step, and what it did. */
  async lastChangeOf(
    key: number,
    head: number,
  ): Promise<{ version: number; change: StepChange } | undefined> {
    const event = this.index
      .line(key - 1, head)
      .findLast(({ version, rewrite }) =>
        rewrite
          ? [rewrite.off, rewrite.on, rewrite.changed].some((keys) => inRanges(keys, key))
          : version === key,
      );
    const change =
      event && (await this.changesAt(event.version)).find((candidate) => candidate.key === key);
    return event && change && { version: event.version, change };
  }

  /** The step, then others that have answered the same request. */
  candidatesFor(step: Step): Step[] {
    const firstRun = step.intent === step.key ? [step.key] : [];
    const others = (this.met.get(step.key) ?? []).filter(({ intent }) => intent === step.intent);
    const outcomes = new Set([step.outcome, ...others.map(({ outcome }) => outcome), ...firstRun]);
    return [...outcomes].map((outcome) => ({ ...step, outcome }));
  }

  async extentsOf(step: Step): Promise<readonly Extent[]> {
    return ((await this.rerunOf(step)) ?? this.index.at(step.key)).extents;
  }

  async outcomeOf(step: Step): Promise<Outcome> {
    const rerun = await this.rerunOf(step);
    if (rerun) return { ...rerun, patch: decodePatch(rerun.patch) };
    return {
      patch: await this.log.patchAt(step.key),
      firstOrdinal: 0,
      extents: this.index.at(step.key).extents,
    };
  }

  async resolvedOf(step: Step): Promise<JsonObject> {
    return ((await this.rerunOf(step)) ?? (await this.log.eventAt(step.key))).resolved;
  }

  async witnessOf(step: Step): Promise<string> {
    return ((await this.rerunOf(step)) ?? (await this.traceAt(step.key))).witness;
  }

  async anchorsOf(step: Step): Promise<ReadonlyMap<string, Anchor>> {
    const rerun = await this.rerunOf(step);
    if (rerun) return new Map(rerun.anchors);
    const { parentVersion, resolved } = await this.log.eventAt(step.key);
    return new Map(anchorsIn(await this.log.modelAt(parentVersion), resolved));
  }

  /** The first ordinal that no run of the operation has used, on any branch (R4). */
  async freeOrdinalOf(key: number): Promise<number> {
    this.claims ??= new Map(this.index.events.flatMap(({ rewrite }) => rewrite?.claims ?? []));
    return this.claims.get(key) ?? ordinalsUsed(await this.log.patchAt(key));
  }

  private async rerunOf({ key, outcome }: Step): Promise<Rerun | undefined> {
    if (outcome === key) return undefined;
    const rerun = (await this.read(outcome)).reruns.get(key);
    if (!rerun) throw new Error(`Version ${outcome} holds no result for version ${key}`);
    return rerun;
  }

  private async read(
    version: number,
  ): Promise<{ trace: Trace; reruns: ReadonlyMap<number, Rerun> }> {
    let entry = this.traces.get(version);
    if (!entry) {
      const trace = decodeTrace(await this.log.traceAt(version));
      entry = { trace, reruns: new Map(trace.reruns.map((rerun) => [rerun.key, rerun])) };
      this.traces.set(version, entry);
    }
    return entry;
  }
}

export function applyOutcome(model: Model, key: number, { patch, firstOrdinal }: Outcome): Model {
  return applyPatch(model, patch, key, firstOrdinal);
}

/** Where the elements are that resolved parameters name. */
export function anchorsIn(model: Model, resolved: JsonObject): [string, Anchor][] {
  const anchors: [string, Anchor][] = [];
  if (typeof resolved.body !== 'string') return anchors;
  const body = findBody(model, resolved.body);
  mapReferences(resolved, (reference) => {
    const element = 'id' in reference ? parseId(reference.id) : undefined;
    const anchor = element && existsIn(body.shape, element) ? anchorOf(body, element) : undefined;
    if (anchor && 'id' in reference) anchors.push([reference.id, anchor]);
    return reference;
  });
  return anchors;
}
