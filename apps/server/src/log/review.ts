// Comparison and blame as the API gives them, in a worker.
import {
  type BodyDifference,
  COMPARED_KINDS,
  type ComparedKind,
  compareModels,
  formatId,
  largestDistance,
  type Model,
  type ProgressListener,
} from '@cohedra/geometry';
import { blameBody, blameElement, type BlameRun } from '@cohedra/history';
import type { Blame, BlameQuery, Diff, EventSummary } from '@cohedra/protocol';
import type { ModelLog } from './model-log';

type BodyDiff = Diff['bodies'][number];

/** @param limit the most ids in each list. */
export function diffBodies(
  before: Model,
  after: Model,
  limit: number,
  progress: ProgressListener,
): BodyDiff[] {
  return compareModels(before, after).map((difference, place, { length }) => {
    progress(place / length, 'Comparing');
    return bodyDiffOf(difference, limit);
  });
}

export async function blameOf(
  log: ModelLog,
  version: number,
  { body, element }: BlameQuery,
): Promise<Blame> {
  if (element === undefined) return blameWhole(log, version, body);
  const parts = await blameElement(log, version, body, element);
  const eventAt = await log.summaries(
    parts.flatMap((part) => [part.version, part.amendedBy ?? part.version]),
  );
  return {
    operations: parts.map(({ version: key, part, amendedBy }) => ({
      ...operationOf(eventAt(key)),
      part,
      amendedBy:
        amendedBy === null ? null : { version: amendedBy, author: eventAt(amendedBy).author },
    })),
  };
}

async function blameWhole(log: ModelLog, version: number, body: string): Promise<Blame> {
  const { faces, superstructures } = await blameBody(log, version, body);
  const keys = [...new Set([...faces, ...superstructures].map(([, , key]) => key))];
  const eventAt = await log.summaries(keys);
  const spell = (kind: ComparedKind, runs: BlameRun[]): Blame['faces'] =>
    runs.map(([first, count, key]) => [formatId(kind, first), count, key]);
  return {
    operations: keys.sort((a, b) => a - b).map((key) => operationOf(eventAt(key))),
    faces: spell('face', faces),
    superstructures: spell('superstructure', superstructures),
  };
}

function operationOf({
  version,
  type,
  author,
  createdAt,
  report,
}: EventSummary): Blame['operations'][number] {
  return { version, type, author, createdAt, summary: report.summary };
}

function bodyDiffOf(difference: BodyDifference, limit: number): BodyDiff {
  const { id, status, before, after, areaChange, volumeChange } = difference;
  const name = (after ?? before)?.name ?? '';
  const elements = COMPARED_KINDS.map((kind) => {
    const list = (ids: Float64Array): { count: number; ids: string[] } => ({
      count: ids.length,
      ids: Array.from(ids.subarray(0, limit), (element) => formatId(kind, element)),
    });
    const { added, removed, moved } = difference.elements[kind];
    return [kind, { added: list(added), removed: list(removed), moved: list(moved) }];
  });
  const distance = before && after ? largestDistance(before.shape, after.shape) : NaN;
  return {
    ...{ id, name, status, areaChange, volumeChange },
    formerName: before && before.name !== name ? before.name : null,
    largestDistance: Number.isFinite(distance) ? distance : null,
    elements: Object.fromEntries(elements) as BodyDiff['elements'],
  };
}
