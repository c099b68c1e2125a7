import { displayName } from '@cohedra/geometry';
import { z } from 'zod';
import { accountSchema, authorSchema, emailSchema } from './accounts';

export const roleSchema = z.enum(['owner', 'editor', 'viewer']);
export type Role = z.infer<typeof roleSchema>;

const grantedRoleSchema = roleSchema.exclude(['owner']);

export const modelNameRequestSchema = z.object({ name: displayName });
export type ModelNameRequest = z.infer<typeof modelNameRequestSchema>;

export const modelSchema = z.object({
  id: z.string(),
  name: z.string(),
  version: z.int(),
  hash: z.string(),
  role: roleSchema.describe('That of the caller.'),
  owner: authorSchema,
  createdAt: z.string(),
  updatedAt: z.string(),
});
export type ModelSummary = z.infer<typeof modelSchema>;

export const modelListSchema = z.object({ models: z.array(modelSchema) });
export type ModelList = z.infer<typeof modelListSchema>;

export const memberSchema = accountSchema.extend({ role: roleSchema });
export type Member = z.infer<typeof memberSchema>;

export const memberListSchema = z.object({ members: z.array(memberSchema) });
export type MemberList = z.infer<typeof memberListSchema>;

/** Adds an existing account to a model, or changes its role. */
export const memberRequestSchema = z.object({ email: emailSchema, role: grantedRoleSchema });
export type MemberRequest = z.infer<typeof memberRequestSchema>;

export const invitationRequestSchema = z.object({ role: grantedRoleSchema.default('editor') });
export type InvitationRequest = z.infer<typeof invitationRequestSchema>;

/** It serves one person, who opens the client at `/invite#TOKEN`. */
export const invitationSchema = z.object({
  token: z.string(),
  role: grantedRoleSchema,
  expiresAt: z.string(),
});
export type Invitation = z.infer<typeof invitationSchema>;

export const acceptInvitationRequestSchema = z.object({ token: z.string().max(200) });
export type AcceptInvitationRequest = z.infer<typeof acceptInvitationRequestSchema>;
