import {
  findOperation,
  type JsonObject,
  type Operation,
  reachOf,
  Refusal,
  resolveParameters,
  runOperation,
  type RunOptions,
  witnessOf,
} from '@cohedra/geometry';
import type { Decision, LogReader } from './event';
import { extentsRead } from './extents';
import { followReferences } from './follow-references';

export interface OperationCommand {
  readonly type: string;
  readonly params: JsonObject;
  /** The version that its author saw. */
  readonly baseVersion: number;
}

/**
 * Runs a command on the head, with its references meaning what they did to its author (R5).
 * Throws a `Conflict` if they are gone, and any other `Refusal` that the operation gives.
 */
export async function decideOperation(
  log: LogReader,
  head: number,
  command: OperationCommand,
  options: RunOptions = {},
): Promise<Decision> {
  const { type, params, baseVersion } = command;
  const operation = findOperation(type);
  if (operation.readsFile && !options.file) {
    throw new Refusal('file-required', `${type} needs a file.`, {
      hint: 'Upload the file instead.',
    });
  }
  // A version above the head may be on another branch; this refuses one that does not exist.
  if (baseVersion > head) (await log.index()).at(baseVersion);
  const model = await log.modelAt(head);
  const current = baseVersion === head ? params : await carryToHead(log, head, operation, command);
  const { resolved, patch, report } = runOperation(model, operation, current, options);
  const reach = reachOf(model, resolved, patch);
  return {
    ...{ type, revision: operation.revision, params, resolved, patch, report },
    ...{ target: null, mergedVersion: null, rewrite: null },
    extents: extentsRead(reach),
    trace: { witness: witnessOf(model, reach), changes: [], reruns: [] },
  };
}

async function carryToHead(
  log: LogReader,
  head: number,
  operation: Operation,
  { params, baseVersion }: OperationCommand,
): Promise<JsonObject> {
  if (operation.bodyKinds.length === 0) return params;
  let resolved: JsonObject;
  try {
    resolved = resolveParameters(await log.modelAt(baseVersion), operation, params);
  } catch (error) {
    // A script may send its next command before it has seen the body that its last one made.
    if (error instanceof Refusal && error.code === 'body-not-found') return params;
    throw error;
  }
  return followReferences(log, resolved, { seen: baseVersion, head });
}
