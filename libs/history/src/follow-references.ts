import {
  type Body,
  type BodyId,
  type Descent,
  edgeBetween,
  type ElementId,
  type ElementKind,
  existsIn,
  formatId,
  formatParsedId,
  type JsonObject,
  mapReferences,
  type ParsedId,
  parseId,
  type Reference,
  settleId,
} from '@cohedra/geometry';
import { Conflict, nameEvent } from './conflict';
import type { EventOutline, LogReader } from './event';

type Heirs = (kind: ElementKind, id: ElementId) => readonly ElementId[];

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
  for (const event of await log.outlines(seen, head)) {
    const body = (await log.modelAt(event.version)).bodies.get(bodyId);
    if (!body) continue;
    const heirs = heirsIn((await log.patchAt(event.version)).lineage, event.version);
    for (const [key, reference] of references) {
      const successors = holds(body, reference)
        ? [reference]
        : successorsOf(reference, heirs, body);
      if (successors.length === 1) {
        references.set(key, successors[0]);
        losses.delete(key);
      } else if (!losses.has(key)) losses.set(key, lossOf(reference, successors.length, event));
    }
  }
  const first = losses.values().next().value;
  if (first) throw first;
}

function successorsOf(reference: Reference, heirs: Heirs, body: Body): Reference[] {
  const element = 'id' in reference ? parseId(reference.id) : undefined;
  if (!element || element.kind === 'body') return [];
  let candidates: ParsedId[];
  if (element.kind === 'edge') {
    const [starts, ends] = element.ends.map((end) => [end, ...heirs('vertex', end)]);
    candidates = starts.flatMap((a) =>
      ends.map((b) => ({ kind: 'edge' as const, ends: edgeBetween(a, b) })),
    );
  } else {
    candidates = heirs(element.kind, element.id).map((id) => ({ kind: element.kind, id }));
  }
  const living = candidates.filter((candidate) => existsIn(body.shape, candidate));
  return [...new Set(living.map(formatParsedId))].map((id) => ({ id }));
}

function heirsIn(lineage: readonly Descent[], version: number): Heirs {
  const children = new Map<string, ElementId[]>();
  for (const { kind, parent, child } of lineage) {
    const key = formatId(kind, parent);
    const siblings = children.get(key) ?? [];
    siblings.push(settleId(child, version));
    children.set(key, siblings);
  }
  return (kind, id) => children.get(formatId(kind, id)) ?? [];
}

function holds({ shape }: Body, reference: Reference): boolean {
  if ('group' in reference) return shape.groups.has(reference.group);
  if ('near' in reference) return true;
  const element = parseId(reference.id);
  return element !== undefined && existsIn(shape, element);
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
  for (const event of (await log.outlines(seen, head)).toReversed()) {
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
  return new Error(`No event removed the missing body "${body.name}"`);
}
