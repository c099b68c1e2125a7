import { displayName } from '@cohedra/geometry';
import { z } from 'zod';

export const emailSchema = z
  .string()
  .trim()
  .toLowerCase()
  .max(254)
  .regex(/^[^\s@\p{Cc}]+@[^\s@\p{Cc}]+$/u, 'Expected an email address');

export const authorSchema = z.object({ id: z.string(), name: z.string() });

export const accountSchema = authorSchema.extend({ email: z.string() });
export type Account = z.infer<typeof accountSchema>;

export const registerRequestSchema = z.object({
  email: emailSchema,
  password: z.string().min(8).max(1024),
  name: displayName,
  invitation: z.string().max(200).optional().describe('Needed where sign-up is by invitation.'),
});
export type RegisterRequest = z.infer<typeof registerRequestSchema>;

export const loginRequestSchema = z.object({ email: emailSchema, password: z.string().max(1024) });
export type LoginRequest = z.infer<typeof loginRequestSchema>;

export const sessionSchema = z.object({ token: z.string(), account: accountSchema });
export type Session = z.infer<typeof sessionSchema>;

export const healthSchema = z.object({
  status: z.literal('ok'),
  signup: z.enum(['open', 'invite']),
});
export type Health = z.infer<typeof healthSchema>;
