import { applyPatch, diffModels, encodePatch, type Model, type Patch } from '@cohedra/geometry';
import type { Decision, Extent } from './event';
import { extentsMade } from './extents';
import { type Step, THIS_EVENT } from './program';
import { encodeTrace } from './trace';

export interface Sealed {
  readonly model: Model;
  readonly extents: readonly Extent[];
  /** To be stored with the event, for `LogReader.traceAt`. */
  readonly trace: Uint8Array<ArrayBuffer>;
}

/** An event that changes more rows than this is undone by replay, not by a stored inverse. */
const MOST_INVERSE_ROWS = 5000;

/** Gives a decision its version, after the model `before`. */
export function sealDecision(
  { patch, extents, trace }: Pick<Decision, 'patch' | 'extents' | 'trace'>,
  before: Model,
  version: number,
): Sealed {
  const model = applyPatch(before, patch, version);
  const settle = (step: Step | null): Step | null =>
    step && {
      ...step,
      intent: step.intent === THIS_EVENT ? version : step.intent,
      outcome: step.outcome === THIS_EVENT ? version : step.outcome,
    };
  return {
    model,
    extents: [...extents, ...extentsMade(patch, version)],
    trace: encodeTrace({
      ...trace,
      changes: trace.changes.map((change) => ({ ...change, to: settle(change.to) })),
      inverse: hasSmallInverse(patch, before) ? encodePatch(diffModels(model, before)) : undefined,
    }),
  };
}

function hasSmallInverse({ changed, removed }: Patch, before: Model): boolean {
  let rows = 0;
  for (const { id, shape } of changed) {
    const old = before.bodies.get(id)?.shape;
    if (!old || !shape) continue;
    if (shape.kind !== old.kind) return false;
    if (shape.kind === 'polyhedron') rows += shape.vertices.length + shape.faces.length;
    else for (const [, table] of shape.tables) rows += table.ids.length + table.removed.length;
  }
  return removed.length === 0 && rows <= MOST_INVERSE_ROWS;
}
