import { z } from 'zod';
import { authorSchema } from './accounts';
import { cameraSchema, pointSchema, versionSchema } from './fields';
import { LIMITS } from './limits';

/**
 * The root of the notes document that holds the comments: a `Y.Map` of `Comment` by id. Only the
 * server writes it, on a member's request, so that nobody can post as someone else.
 */
export const COMMENTS = 'comments';

const commentIdSchema = z.string().regex(/^[\w-]{8,64}$/);
const textSchema = z.string().trim().min(1).max(LIMITS.commentLength);

const pinSchema = z.object({
  body: z.string().max(64),
  element: z.string().max(64).describe('A vertex, edge, face or superstructure.'),
  point: pointSchema,
});
export type Pin = z.infer<typeof pinSchema>;

export const commentRequestSchema = z.object({
  id: commentIdSchema
    .optional()
    .describe('Chosen by the sender, so that a retry posts nothing new.'),
  text: textSchema,
  thread: commentIdSchema.optional().describe('The first comment of the thread that this answers.'),
  version: versionSchema.optional().describe('By default the head of the main branch.'),
  pin: pinSchema
    .partial({ element: true })
    .optional()
    .describe('Without an element, the face nearest the point.'),
  camera: cameraSchema.optional(),
});
export type CommentRequest = z.infer<typeof commentRequestSchema>;

/** Only its author changes the text. Any member resolves or reopens a thread. */
export const commentChangeSchema = z.object({
  text: textSchema.optional(),
  resolved: z.boolean().optional(),
});
export type CommentChange = z.infer<typeof commentChangeSchema>;

export const commentSchema = z.object({
  id: z.string(),
  thread: z.string().nullable(),
  author: authorSchema,
  createdAt: z.string(),
  editedAt: z.string().nullable(),
  text: z.string(),
  version: versionSchema,
  pin: pinSchema.nullable(),
  camera: cameraSchema.nullable(),
  resolvedBy: authorSchema.nullable(),
});
export type Comment = z.infer<typeof commentSchema>;

export const commentListSchema = z.object({ comments: z.array(commentSchema) });
export type CommentList = z.infer<typeof commentListSchema>;

/** Where the pins are in one version. A pin whose body is not there is left out. */
export const pinListSchema = z.object({
  pins: z.array(
    pinSchema.extend({
      comment: z.string(),
      exact: z.boolean().describe('False if its element is gone, and this is the nearest place.'),
    }),
  ),
});
export type PinList = z.infer<typeof pinListSchema>;
