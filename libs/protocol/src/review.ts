import { COMPARED_KINDS } from '@cohedra/geometry';
import { z } from 'zod';
import { authorSchema } from './accounts';
import { versionSchema } from './fields';

export const diffQuerySchema = z.object({
  from: z.string().max(200).optional().describe('Any version; by default the parent.'),
  limit: z.coerce
    .number()
    .int()
    .min(0)
    .max(100_000)
    .default(100)
    .describe('The most ids in each list.'),
});
export type DiffQuery = z.infer<typeof diffQuerySchema>;

const idListSchema = z.object({ count: z.int(), ids: z.array(z.string()) });

export const diffSchema = z.object({
  from: versionSchema,
  to: versionSchema,
  bodies: z.array(
    z.object({
      id: z.string(),
      name: z.string(),
      formerName: z.string().nullable().describe('If it was renamed.'),
      status: z.enum(['added', 'removed', 'changed']),
      areaChange: z.number(),
      volumeChange: z.number().nullable(),
      largestDistance: z
        .number()
        .nullable()
        .describe('Between the two surfaces, at corners and centroids, both ways.'),
      elements: z.record(
        z.enum(COMPARED_KINDS),
        z.object({ added: idListSchema, removed: idListSchema, moved: idListSchema }),
      ),
    }),
  ),
});
export type Diff = z.infer<typeof diffSchema>;

export const blameQuerySchema = z.object({
  body: z.string().max(1000).describe('An id or a name.'),
  element: z
    .string()
    .max(64)
    .optional()
    .describe('A face or superstructure; by default all of them.'),
});
export type BlameQuery = z.infer<typeof blameQuerySchema>;

const runsSchema = z
  .array(z.tuple([z.string(), z.int(), versionSchema]))
  .describe(
    'Runs of consecutive ids: the first, their number, and the operation that shaped them last.',
  );

/** For one element, its `operations` with their parts in it; for a body, the runs too. */
export const blameSchema = z.object({
  operations: z.array(
    z.object({
      version: versionSchema,
      type: z.string(),
      author: authorSchema,
      createdAt: z.string(),
      summary: z.string(),
      part: z.enum(['made', 'ancestor', 'changed']).optional(),
      amendedBy: z.object({ version: versionSchema, author: authorSchema }).nullish(),
    }),
  ),
  faces: runsSchema.optional(),
  superstructures: runsSchema.optional(),
});
export type Blame = z.infer<typeof blameSchema>;
