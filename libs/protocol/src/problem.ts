import { z } from 'zod';
import { authorSchema } from './accounts';

/** Every error, over HTTP and the socket: an RFC 9457 problem document with a stable `code`. */
export const problemSchema = z.object({
  type: z.string(),
  title: z.string(),
  status: z.int(),
  code: z.string(),
  detail: z.string(),
  hint: z.string().optional().describe('What to try instead.'),
  elements: z.array(z.string()).optional().describe('The ids of the elements at fault.'),
  event: z
    .object({ version: z.int(), type: z.string(), author: authorSchema })
    .optional()
    .describe('In a conflict, the event that stands in the way.'),
});
export type Problem = z.infer<typeof problemSchema>;
