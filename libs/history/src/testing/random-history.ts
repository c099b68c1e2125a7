// Random histories drawn from the registry, so that every operation takes part without being named.
import {
  type Body,
  formatEdge,
  formatId,
  type Json,
  type JsonObject,
  type Operation,
  OPERATIONS,
  type Reference,
  Refusal,
} from '@cohedra/geometry';
import fc from 'fast-check';
import { z } from 'zod';
import type { MemoryLog } from './memory-log';

export const COMMAND_OPERATIONS = OPERATIONS.filter(({ readsFile }) => !readsFile);

export class Dice {
  private readonly draws: number[];

  constructor(seed: number) {
    this.draws = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 5000 });
  }

  below(count: number) {
    return this.draws.pop()! % count;
  }

  pick<Item>(items: ArrayLike<Item>) {
    return items[this.below(items.length)];
  }
}

/** Ids that mean the same in a history without one event: those of vertices, and of a polyhedron's own parts. */
function randomReference(
  { shape }: Body,
  { selection }: Operation,
  dice: Dice,
): Reference | undefined {
  if (shape.kind === 'polyhedron') {
    if (selection === 'vertex' || selection === 'edge') return undefined;
    const kind = selection === 'face' ? 'face' : 'superstructure';
    const ids = [...(kind === 'face' ? shape.faces : shape.superstructures).keys()];
    return ids.length > 0 ? { id: formatId(kind, dice.pick(ids)) } : undefined;
  }
  const vertex = dice.pick(shape.vertices.toRows().ids);
  if (selection === 'edge')
    return { id: formatEdge([vertex, dice.pick(shape.neighbours(vertex))]) };
  if (selection !== 'vertex') return undefined;
  return dice.below(3) > 0
    ? { id: formatId('vertex', vertex) }
    : { near: [...shape.position(vertex)], radius: 2 };
}

/** What a user who takes the form's suggestions, and changes some of them, would send. */
function randomParams(log: MemoryLog, operation: Operation, dice: Dice): JsonObject | undefined {
  const bodies = [...log.model.bodies.values()].filter(({ shape }) =>
    operation.bodyKinds.includes(shape.kind),
  );
  if (bodies.length === 0 && operation.bodyKinds.length > 0) return undefined;
  // The oldest bodies get the most work, so that events come to rest on each other.
  const body =
    bodies.length > 0
      ? bodies[Math.min(dice.below(bodies.length), dice.below(bodies.length))]
      : undefined;
  const reference = body && operation.selection && randomReference(body, operation, dice);
  const at = reference ? [reference] : [];
  const { properties = {} } = z.toJSONSchema(operation.params, { io: 'input' });
  const chosen: Record<string, Json> = {};
  for (const [name, schema] of Object.entries(properties) as [
    string,
    z.core.JSONSchema.JSONSchema,
  ][]) {
    if (name === 'body' && body) chosen.body = formatId('body', body.id);
    else if (name === 'at' && reference) chosen.at = at;
    else if (name === 'name') chosen.name = `name ${log.events.length}`;
    else if (schema.enum) chosen[name] = dice.pick(schema.enum);
    else if (name === 'translation') chosen[name] = [dice.below(3), dice.below(2), 0];
  }
  return { ...operation.suggest?.({ body, at, params: chosen }), ...chosen };
}

/** Appends one operation that succeeds. Those that select elements come most often. */
export async function runRandomOperation(
  log: MemoryLog,
  dice: Dice,
  operations = COMMAND_OPERATIONS,
) {
  const weighted = operations.flatMap((operation) =>
    Array<Operation>(operation.selection ? 4 : operation.category === 'building' ? 3 : 1).fill(
      operation,
    ),
  );
  for (;;) {
    const operation = dice.pick(weighted);
    for (let attempt = 0; attempt < (operation.selection ? 12 : 1); attempt++) {
      const params = randomParams(log, operation, dice);
      const event = params && (await unlessRefused(log.run('Ada', operation.type, params)));
      if (event) return event;
    }
  }
}

export async function unlessRefused<Result>(work: Promise<Result>) {
  try {
    return await work;
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}
