// The whole log in a few bytes an event: enough to draw and filter a timeline.
import type { EventOutline, Rewrite } from '@cohedra/history';
import { z } from 'zod';
import { authorSchema } from './accounts';
import { rangesSchema, versionSchema } from './fields';

export interface TimelineEvent extends Omit<EventOutline, 'extents' | 'rewrite'> {
  /** The ids of the bodies that it read or changed. */
  readonly bodies: readonly string[];
  readonly rewrite: Pick<Rewrite, 'off' | 'on' | 'changed'> | null;
}

export const outlineQuerySchema = z.object({
  after: z.coerce.number().pipe(versionSchema).default(0),
});
export type OutlineQuery = z.infer<typeof outlineQuerySchema>;

const rewriteSchema = z.object({
  target: versionSchema.nullable(),
  mergedVersion: versionSchema.nullable(),
  off: rangesSchema,
  on: rangesSchema,
  changed: rangesSchema,
});

export const outlinePageSchema = z.object({
  after: versionSchema,
  authors: z.array(authorSchema),
  words: z.array(z.string()),
  rows: z
    .array(z.array(z.int()))
    .describe(
      'One for each version after `after`: how far back its parent is, its place in `authors`, and those of its branch, type and bodies in `words`.',
    ),
  rewrites: z.record(z.string(), rewriteSchema).describe('By version.'),
});
export type OutlinePage = z.infer<typeof outlinePageSchema>;

export function timelineEventOf(event: EventOutline): TimelineEvent {
  const { version, parentVersion, mergedVersion, branch, type, target, author, extents, rewrite } =
    event;
  const bodies = [...new Set(extents.map(({ body }) => body))];
  return { version, parentVersion, mergedVersion, branch, type, target, author, bodies, rewrite };
}

/** @param events those of the versions from `after + 1` on. */
export function packOutline(after: number, events: readonly TimelineEvent[]): OutlinePage {
  const authors = new Map(events.map(({ author }) => [author.id, author]));
  const authorPlaces = new Map([...authors.keys()].map((id, place) => [id, place]));
  const words = new Map<string, number>();
  const placeOf = (word: string): number => words.get(word) ?? words.set(word, words.size).size - 1;
  const rows = events.map(({ version, parentVersion, author, branch, type, bodies }) => [
    version - parentVersion,
    authorPlaces.get(author.id) ?? 0,
    ...[branch, type, ...bodies].map(placeOf),
  ]);
  const rewrites = events.flatMap(({ version, target, mergedVersion, rewrite }) =>
    rewrite
      ? [
          [
            version,
            { target, mergedVersion, off: rewrite.off, on: rewrite.on, changed: rewrite.changed },
          ],
        ]
      : [],
  );
  return {
    after,
    authors: [...authors.values()],
    words: [...words.keys()],
    rows,
    rewrites: Object.fromEntries(rewrites) as OutlinePage['rewrites'],
  };
}

export function unpackOutline({
  after,
  authors,
  words,
  rows,
  rewrites,
}: OutlinePage): TimelineEvent[] {
  return rows.map(([distance, author, branch, type, ...bodies], row) => {
    const version = after + row + 1;
    const rewrite = Object.hasOwn(rewrites, version) ? rewrites[version] : null;
    return {
      version,
      parentVersion: version - distance,
      mergedVersion: rewrite?.mergedVersion ?? null,
      target: rewrite?.target ?? null,
      author: authors[author],
      branch: words[branch],
      type: words[type],
      bodies: bodies.map((body) => words[body]),
      rewrite,
    };
  });
}
