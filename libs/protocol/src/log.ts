import type { BodyFacts, JsonObject, Report } from '@cohedra/geometry';
import type { ModelEvent } from '@cohedra/history';
import { z } from 'zod';
import { authorSchema } from './accounts';
import { LIMITS } from './limits';
import { problemSchema } from './problem';

const versionSchema = z.int().min(0).max(0x7fff_ffff);
const commandIdSchema = z.string().min(1).max(LIMITS.commandIdLength);
const paramsSchema = z.record(z.string(), z.any()) as z.ZodType<JsonObject, JsonObject>;
const pointSchema = z.tuple([z.number(), z.number(), z.number()]);

const reportSchema: z.ZodType<Report> = z.object({
  summary: z.string(),
  notes: z.array(z.string()),
  figures: z.record(z.string(), z.number()),
});

export const operationRequestSchema = z.object({
  commandId: commandIdSchema.describe(
    'Chosen by the sender. A retry with the same id gets the first answer.',
  ),
  baseVersion: versionSchema
    .optional()
    .describe('The version that the sender saw; by default the head.'),
  type: z.string().max(100),
  params: paramsSchema.default({}),
});
export type OperationRequest = z.infer<typeof operationRequestSchema>;

export const undoRequestSchema = z.object({ commandId: commandIdSchema });
export type UndoRequest = z.infer<typeof undoRequestSchema>;

export const uploadQuerySchema = z.object({
  name: z
    .string()
    .min(1)
    .max(255)
    .describe('The name of the file. Its extension gives the format.'),
  commandId: commandIdSchema.optional(),
});
export type UploadQuery = z.infer<typeof uploadQuerySchema>;

/** The answer to every command, given once its event is committed (R3). */
export const commandResultSchema = z.object({
  version: versionSchema,
  hash: z.string(),
  report: reportSchema,
  created: z.array(z.string()).describe('The ids of the bodies and superstructures that it made.'),
});
export type CommandResult = z.infer<typeof commandResultSchema>;

/** A command that is being worked on, or lately was. */
export const jobSchema = z.object({
  id: z.string(),
  commandId: z.string(),
  type: z.string(),
  author: authorSchema,
  status: z.enum(['running', 'done', 'failed', 'cancelled']),
  progress: z.number().describe('From 0 to 1.'),
  stage: z.string(),
  result: commandResultSchema.optional(),
  problem: problemSchema.optional(),
});
export type Job = z.infer<typeof jobSchema>;

export const eventSchema: z.ZodType<ModelEvent> = z.object({
  version: versionSchema,
  parentVersion: versionSchema,
  commandId: z.string(),
  type: z.string(),
  revision: z.int(),
  params: paramsSchema,
  resolved: paramsSchema,
  target: versionSchema.nullable(),
  author: authorSchema,
  createdAt: z.string(),
  report: reportSchema,
  hash: z.string(),
});

export const eventsQuerySchema = z.object({
  after: z.coerce.number().pipe(versionSchema).default(0),
  limit: z.coerce
    .number()
    .int()
    .min(1)
    .default(100)
    .describe(`At most ${LIMITS.eventsPerPage} are given.`),
});
export type EventsQuery = z.infer<typeof eventsQuerySchema>;

export const eventPageSchema = z.object({
  events: z.array(eventSchema),
  next: versionSchema.nullable().describe('The `after` of the next page, or null on the last.'),
});
export type EventPage = z.infer<typeof eventPageSchema>;

export type BodySummary = BodyFacts & { readonly hash: string };

export const bodySummarySchema: z.ZodType<BodySummary> = z.object({
  id: z.string(),
  name: z.string(),
  kind: z.enum(['mesh', 'points', 'polyhedron']),
  hash: z.string(),
  vertices: z.int(),
  faces: z.int(),
  triangles: z.int(),
  lines: z.int(),
  tetrahedra: z.int(),
  closed: z.boolean(),
  area: z.number(),
  volume: z.number().nullable(),
  groups: z.array(z.string()),
  borderEdges: z.int(),
  nonManifoldEdges: z.int(),
  misorientedEdges: z.int(),
  superstructures: z.int(),
  bounds: z.object({ min: pointSchema, max: pointSchema }).nullable(),
});

export const versionSummarySchema = z.object({
  version: versionSchema,
  hash: z.string(),
  bodies: z.array(bodySummarySchema),
});
export type VersionSummary = z.infer<typeof versionSummarySchema>;

export const exportQuerySchema = z.object({
  format: z.string().max(40).default('obj'),
  body: z.string().max(1000).optional().describe('The id or name of one body; by default all.'),
});
export type ExportQuery = z.infer<typeof exportQuerySchema>;

export const replayQuerySchema = z.object({
  held: z.coerce
    .number()
    .pipe(versionSchema)
    .default(0)
    .describe('An earlier version that the caller holds.'),
});
export type ReplayQuery = z.infer<typeof replayQuerySchema>;

const replayStepSchema = z.object({
  version: versionSchema,
  hash: z.string().describe('Of the model after this step.'),
  size: z.int(),
  inline: z.base64().optional().describe('The bytes, if they are few.'),
  blob: z.string().optional().describe('Otherwise their SHA-256, to fetch them by.'),
});
export type ReplayPlanStep = z.infer<typeof replayStepSchema>;

/** The way to a version: from the snapshot if there is one, else from the version held. */
export const replayPlanSchema = z.object({
  snapshot: replayStepSchema.optional(),
  patches: z.array(replayStepSchema),
});
export type ReplayPlan = z.infer<typeof replayPlanSchema>;

const findingSchema = z.object({ version: versionSchema, type: z.string(), message: z.string() });

export const verificationSchema = z.object({
  events: z.int(),
  mismatches: z.array(findingSchema),
  otherRevisions: z.array(findingSchema),
});
