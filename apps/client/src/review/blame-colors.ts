import { type BodyId, lowerBound, parseId } from '@cohedra/geometry';
import type { Blame } from '@cohedra/protocol';
import type { Drawing } from '../drawing/drawing';
import { painted, paintOf, PLAIN } from '../drawing/painting';

export type BlamedOperation = Blame['operations'][number];

/** One colour of the legend. */
export interface BlameGroup {
  readonly color: string;
  /** Oldest first. */
  readonly operations: readonly BlamedOperation[];
  /** The faces and superstructures that they shaped last. */
  readonly count: number;
}

const OPERATION_COLORS = [
  ...['#8fb4e3', '#f2a65a', '#6cc9a1', '#ee7f86', '#b99af0'],
  ...['#e6d264', '#5cc6dc', '#eb9fd0', '#a8c860', '#c49a7c'],
];
const OTHERS_COLOR = '#8b929c';

/** By operation, the latest have a colour each and come first; any before them share one. */
export function blameGroups(
  blames: Iterable<Blame>,
  by: 'author' | 'operation',
  authorColors: ReadonlyMap<string, string>,
): BlameGroup[] {
  const counts = new Map<number, number>();
  const known = new Map<number, BlamedOperation>();
  for (const { operations, faces = [], superstructures = [] } of blames) {
    for (const operation of operations) known.set(operation.version, operation);
    for (const [, count, version] of [...faces, ...superstructures])
      counts.set(version, (counts.get(version) ?? 0) + count);
  }
  const operations = [...known.values()]
    .filter(({ version }) => counts.has(version))
    .sort((a, b) => a.version - b.version);
  const groupOf = (members: BlamedOperation[], color = OTHERS_COLOR): BlameGroup => ({
    color,
    operations: members,
    count: members.reduce((sum, { version }) => sum + (counts.get(version) ?? 0), 0),
  });
  if (by === 'author') {
    const byAuthor = new Map<string, BlamedOperation[]>();
    for (const operation of operations) {
      const own = byAuthor.get(operation.author.id) ?? [];
      own.push(operation);
      byAuthor.set(operation.author.id, own);
    }
    return [...byAuthor]
      .map(([id, members]) => groupOf(members, softened(authorColors.get(id) ?? OTHERS_COLOR)))
      .sort((a, b) => b.count - a.count);
  }
  const first = Math.max(operations.length - OPERATION_COLORS.length, 0);
  // Counted from the oldest, so that a new operation leaves the others their colours.
  const latest = operations
    .slice(first)
    .map((one, i) => groupOf([one], OPERATION_COLORS[(first + i) % OPERATION_COLORS.length]));
  return [...latest.reverse(), ...(first > 0 ? [groupOf(operations.slice(0, first))] : [])];
}

/** People's colours are made for small marks, and would glare on a whole body. */
function softened(color: string): string {
  const channels = paintOf(color)
    .slice(0, 3)
    .map((byte) => Math.round(0.7 * byte + 0.3 * 210));
  return `#${channels.map((byte) => byte.toString(16)).join('')}`;
}

/** Colours a body's drawing. An element that its blame does not know yet stays plain. */
export function blamePainter(
  blames: ReadonlyMap<BodyId, Blame>,
  groups: readonly BlameGroup[],
): (drawing: Drawing, body: BodyId) => Drawing {
  const paints = new Map(
    groups.flatMap(({ color, operations }) =>
      operations.map(({ version }) => [version, paintOf(color)] as const),
    ),
  );
  return (drawing, body) => {
    const blame = blames.get(body);
    const [face, superstructure] = [blame?.faces, blame?.superstructures].map(versionFinder);
    return painted(drawing, (kind, id) => {
      if (kind !== 'face' && kind !== 'superstructure') return PLAIN;
      return paints.get((kind === 'face' ? face : superstructure)(id)) ?? PLAIN;
    });
  };
}

/** Gives 0 for an id in no run. */
function versionFinder(runs: Blame['faces'] = []): (id: number) => number {
  const spans = runs
    .flatMap(([text, count, version]) => {
      const first = parseId(text);
      return first && 'id' in first ? { first: first.id, last: first.id + count - 1, version } : [];
    })
    .sort((a, b) => a.first - b.first);
  const lasts = Float64Array.from(spans, ({ last }) => last);
  return (id) => {
    const span = spans.at(lowerBound(lasts, id));
    return span && span.first <= id ? span.version : 0;
  };
}
