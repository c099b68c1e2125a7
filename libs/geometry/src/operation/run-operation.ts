import { IdAllocator } from '../core/ids';
import type { JsonObject } from '../core/json';
import { type Body, type Model, withBodies } from '../model/model';
import { diffModels, type Patch } from '../model/patch';
import { validateModel } from '../model/validate-model';
import type { ImportedFile, Operation, ProgressListener, Report } from './operation';
import { chooseBody, resolveParameters } from './resolve-parameters';

export interface RunOptions {
  readonly progress?: ProgressListener;
  readonly file?: ImportedFile;
}

export interface OperationResult {
  /** The parameters with their defaults and with references resolved. Running these gives the same patch. */
  readonly resolved: JsonObject;
  readonly patch: Patch;
  readonly report: Report;
}

/** Gives a patch whose result passes the shared validator, or throws a `Refusal` (R8). */
export function runOperation(
  model: Model,
  operation: Operation,
  params: unknown,
  { progress = (): void => undefined, file }: RunOptions = {},
): OperationResult {
  const resolved = resolveParameters(model, operation, params);
  const outcome = operation.run({
    model,
    params: resolved,
    get body(): Body {
      return chooseBody(model, operation, resolved);
    },
    ids: new IdAllocator(),
    progress,
    file,
  });
  const result = withBodies(model, outcome.bodies ?? [], outcome.removed);
  validateModel(result, model);
  const { summary, notes = [], figures = {} } = outcome.report;
  return {
    resolved,
    patch: diffModels(model, result, outcome.lineage),
    report: { summary, notes, figures },
  };
}
