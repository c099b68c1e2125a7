import {
  type Body,
  type ElementId,
  findBody,
  findOperation,
  formatId,
  isPending,
  originOf,
  parseId,
  type Patch,
  Refusal,
  existsIn,
} from '@cohedra/geometry';
import type { LogReader } from './event';
import { settleLineage } from './heirs';
import { Journal, type Outcome } from './journal';
import { compareSteps } from './program';

export interface Contribution {
  /** Of the operation. */
  readonly version: number;
  /** It made the element, made one that the element came from, or moved or changed it. */
  readonly part: 'made' | 'ancestor' | 'changed';
  /** The event that last gave the operation other parameters, if any. */
  readonly amendedBy: number | null;
}

/** Consecutive faces, from the id `first` on, that one operation shaped last. */
export type BlameRun = readonly [first: ElementId, count: number, version: number];

interface BodyStep extends Outcome {
  readonly key: number;
  readonly intent: number;
}

/** The operations in effect that have a part in one face or superstructure, oldest first. */
export async function blameElement(
  log: LogReader,
  version: number,
  bodyName: string,
  id: string,
): Promise<Contribution[]> {
  const body = findBody(await log.modelAt(version), bodyName);
  const element = parseId(id);
  if (
    (element?.kind !== 'face' && element?.kind !== 'superstructure') ||
    !existsIn(body.shape, element)
  ) {
    throw new Refusal('element-not-found', `"${body.name}" has no face or superstructure "${id}".`);
  }
  const corners = new Set(element.kind === 'face' ? cornersOf(body, element.id) : []);
  const family = new Set([element.id]);
  const contributions: Contribution[] = [];
  for await (const { key, intent, patch, firstOrdinal } of stepsOn(
    log,
    version,
    body,
    'newest first',
  )) {
    const origins = [...family].map(originOf);
    for (const { kind, parent, child } of origins.includes(key)
      ? settleLineage(patch.lineage, key, firstOrdinal).reverse()
      : []) {
      if (kind === element.kind && family.has(child)) family.add(parent);
    }
    const written = writtenBy(patch, body);
    const changed =
      written.vertex.some((vertex) => corners.has(vertex)) ||
      written[element.kind].includes(element.id);
    const part =
      key === origins[0] ? 'made' : origins.includes(key) ? 'ancestor' : changed && 'changed';
    if (part) contributions.push({ version: key, part, amendedBy: intent === key ? null : intent });
  }
  return contributions.reverse();
}

/**
 * For every face and superstructure of a body, the last operation that made or reshaped it.
 * Moving a whole body reshapes nothing.
 */
export async function blameBody(
  log: LogReader,
  version: number,
  bodyName: string,
): Promise<{ faces: BlameRun[]; superstructures: BlameRun[] }> {
  const body = findBody(await log.modelAt(version), bodyName);
  const index = await log.index();
  const order = new Map<number, number>();
  const last = {
    vertex: new Map<ElementId, number>(),
    face: new Map<ElementId, number>(),
    superstructure: new Map<ElementId, number>(),
  };
  for await (const { key, patch } of stepsOn(log, version, body, 'oldest first')) {
    order.set(key, order.size);
    if (findOperation(index.at(key).type).category === 'body') continue;
    const written = writtenBy(patch, body);
    for (const kind of ['vertex', 'face', 'superstructure'] as const) {
      for (const id of written[kind]) last[kind].set(id, key);
    }
  }
  const later = (a: number, b: number | undefined): number =>
    b !== undefined && (order.get(b) ?? 0) > (order.get(a) ?? 0) ? b : a;
  const { shape } = body;
  const faces = shape.kind === 'polyhedron' ? shape.faces.keys() : shape.faces.toRows().ids;
  return {
    faces: runsOf(faces, (face) =>
      (shape.kind === 'polyhedron' || last.vertex.size === 0 ? [] : cornersOf(body, face))
        .map((corner) => last.vertex.get(corner))
        .reduce<number>(later, later(originOf(face), last.face.get(face))),
    ),
    superstructures: runsOf(
      shape.kind === 'polyhedron' ? shape.superstructures.keys() : [],
      (id) => last.superstructure.get(id) ?? originOf(id),
    ),
  };
}

async function* stepsOn(
  log: LogReader,
  version: number,
  body: Body,
  order: 'oldest first' | 'newest first',
): AsyncGenerator<BodyStep> {
  const journal = await Journal.open(log);
  const publicId = formatId('body', body.id);
  const steps = [...(await journal.programAt(version, 0)).values()].sort(compareSteps);
  for (const step of order === 'oldest first' ? steps : steps.reverse()) {
    const extents = await journal.extentsOf(step);
    if (extents.some((extent) => extent.body === publicId))
      yield { ...step, ...(await journal.outcomeOf(step)) };
  }
}

/** The elements that a patch overwrites, as opposed to those that it makes. */
function writtenBy(
  patch: Patch,
  body: Body,
): Record<'vertex' | 'face' | 'superstructure', readonly ElementId[]> {
  const shape = patch.changed.find(({ id }) => id === body.id)?.shape;
  const existing = (ids: Iterable<ElementId>): ElementId[] =>
    [...ids].filter((id) => !isPending(id));
  if (shape?.kind !== 'polyhedron') {
    const moved = shape?.tables.find(([key]) => key === 'vertex')?.[1].ids ?? [];
    return { vertex: existing(moved), face: [], superstructure: [] };
  }
  const [face, superstructure] = [shape.faces, shape.superstructures].map((records) =>
    existing(records.map(([id]) => id)),
  );
  return { vertex: [], face, superstructure };
}

function cornersOf({ shape }: Body, face: ElementId): readonly ElementId[] {
  return shape.kind === 'polyhedron'
    ? (shape.faces.get(face)?.loops.flat() ?? [])
    : shape.corners('face', face);
}

function runsOf(ids: Iterable<ElementId>, versionOf: (id: ElementId) => number): BlameRun[] {
  const runs: [ElementId, number, number][] = [];
  for (const id of ids) {
    const [run, version] = [runs.at(-1), versionOf(id)];
    if (run?.[2] === version && run[0] + run[1] === id) run[1]++;
    else runs.push([id, 1, version]);
  }
  return runs;
}
