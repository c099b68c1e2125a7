// What an imported event's bytes must do. Nothing is run again: that is for `verify`.
import {
  applyPatch,
  createdBy,
  decodePatch,
  hashModel,
  isPending,
  type Model,
  originOf,
  type Patch,
  sameJson,
  validateModel,
} from '@cohedra/geometry';
import { decodeTrace } from '@cohedra/history';
import { z } from 'zod';
import { ProblemError } from '../problem';
import { checked, type EventRecord, extentsSchema } from './archive-format';
import { damaged, tooNew } from './archive-problems';

const json = z.record(z.string(), z.unknown());
const labelSchema = z.object({ name: z.string(), properties: json }).optional();

const key = z.int().min(1);
const step = z.object({ key, rank: z.number().positive(), intent: key, outcome: key }).nullable();
const traceSchema = z.object({
  witness: z.string(),
  changes: z.array(z.object({ key, from: step, to: step })),
  reruns: z.array(
    z.object({
      key,
      revision: z.int(),
      resolved: json,
      anchors: z.array(z.tuple([z.string(), z.array(z.number().nullable()).length(7)])),
      witness: z.string(),
      extents: extentsSchema,
      firstOrdinal: z.int().min(0),
    }),
  ),
});

/** @returns the model after the event. Throws a problem that names the event's fault. */
export function replayChecked(
  before: Model,
  event: EventRecord,
  bytes: { patch: Uint8Array; trace: Uint8Array },
): Model {
  const model = reading(`the patch of version ${event.version}`, (place) =>
    applyChecked(before, event, decodePatch(bytes.patch), place),
  );
  reading(`the trace of version ${event.version}`, (place) =>
    checkTrace(bytes.trace, event, { before, model }, place),
  );
  return model;
}

function applyChecked(before: Model, event: EventRecord, patch: Patch, place: string): Model {
  const { version, hash, created } = event;
  for (const { label } of patch.changed) checked(label, labelSchema, place);
  // Such an id would be given out again by a later event (R4).
  const isAstray = (id: number): boolean =>
    !Number.isSafeInteger(id) || id < 0 || (!isPending(id) && originOf(id) > version);
  if (idListsOf(patch).some((ids) => ids.some(isAstray)))
    throw damaged(`${place} holds an id that no event so far can have made`);
  const model = applyPatch(before, patch, version);
  if (hashModel(model) !== hash) throw damaged(`${place} does not give its recorded hash`);
  if (!sameJson(createdBy(patch, version), created))
    throw damaged(`${place} does not make what the event says`);
  validateModel(model, before);
  return model;
}

function idListsOf({ changed }: Patch): Pick<Float64Array, 'some'>[] {
  return changed.flatMap(({ id, shape }) => [
    Float64Array.of(id),
    ...(shape?.kind === 'polyhedron'
      ? [shape.vertices, shape.faces, shape.superstructures].map((records) =>
          Float64Array.from(records.map(([record]) => record)),
        )
      : (shape?.tables ?? []).map(([, rows]) => rows.ids)),
  ]);
}

function checkTrace(
  bytes: Uint8Array,
  { version }: EventRecord,
  { before, model }: { before: Model; model: Model },
  place: string,
): void {
  const trace = decodeTrace(bytes);
  const { changes, reruns } = checked(trace, traceSchema, place);
  const steps = changes.flatMap(({ from, to }) => [from, to]).filter((one) => one !== null);
  if (
    [...changes, ...steps, ...reruns].some(({ key }) => key >= version) ||
    steps.some(({ intent, outcome }) => Math.max(intent, outcome) > version)
  )
    throw damaged(`${place} refers to a later version`);
  for (const { patch } of trace.reruns) decodePatch(patch);
  const undone = trace.inverse && applyPatch(model, decodePatch(trace.inverse), version);
  if (undone && hashModel(undone) !== hashModel(before))
    throw damaged(`${place} does not lead back to the version before`);
}

/** The decoders expect bytes that the server wrote, and fail on others in any number of ways. */
function reading<Result>(place: string, read: (place: string) => Result): Result {
  try {
    return read(place);
  } catch (error) {
    const { message } = error as Error;
    if (error instanceof ProblemError || message.includes('allocation failed')) throw error;
    if (message.includes('upgrade Cohedra')) throw tooNew(`${place} has a later format`);
    throw damaged(`${place} cannot be used: ${message}`);
  }
}
