import { AMEND, MERGE, REDO, RESTORE, UNDO } from '@cohedra/history';
import { z } from 'zod';
import { authorSchema } from './accounts';
import {
  boundsSchema,
  branchField,
  commandIdSchema,
  paramsSchema,
  versionReferenceSchema,
  versionSchema,
} from './fields';

const MOST_CHOICES = 10_000;
const sideSchema = z.enum(['ours', 'theirs', 'both']);

const options = {
  dependents: z
    .enum(['refuse', 'undo'])
    .optional()
    .describe('If later work fails: refuse (the default), or undo that work too.'),
  repicks: z
    .array(z.object({ version: versionSchema, params: paramsSchema }))
    .max(MOST_CHOICES)
    .optional()
    .describe('New parameters for later operations, such as elements picked again.'),
};

/** The body of the routes that undo one event, or the caller's own latest. */
export const undoRequestSchema = z.object({
  commandId: commandIdSchema,
  branch: branchField,
  ...options,
});
export type UndoRequest = z.infer<typeof undoRequestSchema>;

const rewriteSchema = z.discriminatedUnion('type', [
  z.object({
    type: z.literal([UNDO, REDO]),
    params: z.strictObject({ version: versionSchema, ...options }),
  }),
  z.object({
    type: z.literal(AMEND),
    params: z.strictObject({
      version: versionSchema,
      params: paramsSchema.describe('Those to change; null takes one away.'),
      ...options,
    }),
  }),
  z.object({
    type: z.literal(RESTORE),
    params: z.strictObject({ version: versionReferenceSchema }),
  }),
  z.object({
    type: z.literal(MERGE),
    params: z.strictObject({
      version: versionReferenceSchema,
      choices: z
        .array(z.object({ conflict: versionSchema, side: sideSchema }))
        .max(MOST_CHOICES)
        .optional(),
      ...options,
    }),
  }),
]);
export type RewriteSpec = z.infer<typeof rewriteSchema>;

export const previewRequestSchema = rewriteSchema.and(z.object({ branch: branchField }));
export type PreviewRequest = z.infer<typeof previewRequestSchema>;

export const rewriteRequestSchema = rewriteSchema.and(
  z.object({
    commandId: commandIdSchema,
    branch: branchField,
    expectedHash: z
      .string()
      .max(64)
      .optional()
      .describe('That of a preview. If the result would differ, it is refused.'),
  }),
);
export type RewriteRequest = z.infer<typeof rewriteRequestSchema>;

const stepSchema = z.object({
  version: versionSchema,
  type: z.string(),
  author: authorSchema,
  summary: z.string(),
});
export type PlannedStep = z.infer<typeof stepSchema>;

const patchField = z
  .base64()
  .nullable()
  .describe('An encoded patch from the version `head`; null if it is too large.');

/** A dry run. Lists are cut at 1,000 steps; `counts` are whole. */
export const previewSchema = z.object({
  head: versionSchema.describe('The version that it was planned on.'),
  summary: z.string(),
  hash: z
    .string()
    .describe('Of the result, with failed steps left out and unsettled conflicts on our side.'),
  patch: patchField,
  counts: z.object({ undone: z.int(), added: z.int(), runAgain: z.int(), failed: z.int() }),
  undone: z.array(stepSchema),
  added: z.array(stepSchema),
  runAgain: z.array(stepSchema),
  failed: z.array(
    stepSchema.extend({
      code: z.string(),
      detail: z.string(),
      hint: z.string().optional(),
      elements: z.array(z.string()),
      params: paramsSchema.describe('Its present parameters.'),
      before: patchField.describe(
        'To the model that it met, to pick on. Given for the first failure only.',
      ),
    }),
  ),
  conflicts: z.array(
    z.object({
      id: versionSchema,
      ours: z.array(stepSchema),
      theirs: z.array(stepSchema),
      body: z.string().nullable(),
      bounds: boundsSchema.nullable().describe('Null for the whole body.'),
      choice: sideSchema.nullable(),
    }),
  ),
});
export type Preview = z.infer<typeof previewSchema>;

export const branchQuerySchema = z.object({ branch: branchField });
export type BranchQuery = z.infer<typeof branchQuerySchema>;

/** What a form needs to amend an operation. */
export const amendmentSchema = z.object({
  head: versionSchema,
  type: z.string(),
  params: paramsSchema.describe('Its present parameters.'),
  before: patchField.describe('To the model that it works on.'),
});
export type Amendment = z.infer<typeof amendmentSchema>;
