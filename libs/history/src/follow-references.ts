import {
  type Body,
  type BodyId,
  formatId,
  type JsonObject,
  mapReferences,
  parseId,
  type Reference,
  Refusal,
} from '@cohedra/geometry';
import { Conflict, nameEvent } from './conflict';
import type { EventOutline, LogReader } from './event';
import { Heirs, holds, settleLineage } from './heirs';

/**
 * Carries resolved parameters from the version that their author saw to the head (R4, R5). An
 * element that is gone gives way to its one heir; with none or several, the command conflicts
 * with the event that took it away.
 */
export async function followReferences(
  log: LogReader,
  resolved: JsonObject,
  { seen, head }: { seen: number; head: number },
): Promise<JsonObject> {
  const parsed = typeof resolved.body === 'string' ? parseId(resolved.body) : undefined;
  if (parsed?.kind !== 'body') return resolved;
  const seenBody = (await log.modelAt(seen)).bodies.get(parsed.id);
  const headBody = (await log.modelAt(head)).bodies.get(parsed.id);
  if (!seenBody || seenBody === headBody) return resolved;
  if (!headBody) throw await deletionOf(log, seenBody, { seen, head });

  // A reference that was wrong to begin with is left for the operation to refuse.
  const lost = new Map<string, Reference>();
  mapReferences(resolved, (reference) => {
    if (holds(seenBody, reference) && !holds(headBody, reference))
      lost.set(JSON.stringify(reference), reference);
    return reference;
  });
  if (lost.size === 0) return resolved;

  await carry(log, lost, parsed.id, { seen, head });
  return mapReferences(resolved, (reference) => lost.get(JSON.stringify(reference)) ?? reference);
}

async function carry(
  log: LogReader,
  references: Map<string, Reference>,
  bodyId: BodyId,
  { seen, head }: { seen: number; head: number },
): Promise<void> {
  // A later undo may bring an element back, so a loss counts only if it lasts.
  const losses = new Map<string, Conflict>();
  const publicId = formatId('body', bodyId);
  for (const event of await eventsSince(log, seen, head)) {
    if (!event.extents.some(({ body }) => body === publicId)) continue;
    const body = (await log.modelAt(event.version)).bodies.get(bodyId);
    if (!body) continue;
    const heirs = new Heirs().add(
      settleLineage((await log.patchAt(event.version)).lineage, event.version),
    );
    for (const [key, reference] of references) {
      const successors = holds(body, reference)
        ? [reference]
        : ('id' in reference ? heirs.livingIn(body, reference.id) : []).map((id) => ({ id }));
      if (successors.length === 1) {
        references.set(key, successors[0]);
        losses.delete(key);
      } else if (!losses.has(key)) losses.set(key, lossOf(reference, successors.length, event));
    }
  }
  const first = losses.values().next().value;
  if (first) throw first;
}

async function eventsSince(log: LogReader, seen: number, head: number): Promise<EventOutline[]> {
  const index = await log.index();
  return index.line(index.forkOf(seen, head), head);
}

function lossOf(reference: Reference, heirCount: number, event: EventOutline): Conflict {
  const elements = 'id' in reference ? [reference.id] : [];
  const subject =
    'group' in reference ? `The group "${reference.group}"` : `The selected element ${elements[0]}`;
  const details = { elements, hint: 'Pick again on the current version.' };
  return heirCount === 0
    ? new Conflict(
        'reference-lost',
        `${subject} was removed by ${nameEvent(event)}.`,
        event,
        details,
      )
    : new Conflict(
        'reference-ambiguous',
        `${subject} was split in ${heirCount} by ${nameEvent(event)}.`,
        event,
        details,
      );
}

async function deletionOf(
  log: LogReader,
  body: Body,
  { seen, head }: { seen: number; head: number },
): Promise<Error> {
  for (const event of (await eventsSince(log, seen, head)).toReversed()) {
    if (!(await log.patchAt(event.version)).removed.includes(body.id)) continue;
    return new Conflict(
      'reference-lost',
      `"${body.name}" was removed by ${nameEvent(event)}.`,
      event,
      {
        elements: [formatId('body', body.id)],
        hint: 'Undo that event, or choose another body.',
      },
    );
  }
  return new Refusal('body-not-found', `"${body.name}" is not on this branch.`);
}
