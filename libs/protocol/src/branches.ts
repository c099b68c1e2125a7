import { displayName } from '@cohedra/geometry';
import { z } from 'zod';
import { authorSchema } from './accounts';
import { versionReferenceSchema, versionSchema } from './fields';

/** Branches and named versions share one set of names, since either can stand for a version in a path. */
export const labelRequestSchema = z.object({
  name: displayName.refine(
    (name) => !/^(\d+|head|\.\.?)$/.test(name),
    'A name cannot be a number, "head", "." or ".."',
  ),
  version: versionReferenceSchema.default('head'),
});
export type LabelRequest = z.input<typeof labelRequestSchema>;

export const branchSchema = z.object({
  name: z.string(),
  version: versionSchema.describe('Its head.'),
  hash: z.string(),
  baseVersion: versionSchema.describe('The version that it started from.'),
});
export type Branch = z.infer<typeof branchSchema>;

export const branchListSchema = z.object({ branches: z.array(branchSchema) });
export type BranchList = z.infer<typeof branchListSchema>;

export const versionNameSchema = z.object({
  name: z.string(),
  version: versionSchema,
  author: authorSchema,
  createdAt: z.string(),
});
export type VersionName = z.infer<typeof versionNameSchema>;

export const versionNameListSchema = z.object({ names: z.array(versionNameSchema) });
export type VersionNameList = z.infer<typeof versionNameListSchema>;
