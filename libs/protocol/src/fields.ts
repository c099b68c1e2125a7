// Parts that several messages share.
import type { JsonObject } from '@cohedra/geometry';
import { z } from 'zod';
import { LIMITS } from './limits';

export const MAIN_BRANCH = 'main';

export const versionSchema = z.int().min(0).max(0x7fff_ffff);
export const commandIdSchema = z.string().min(1).max(LIMITS.commandIdLength);
export const paramsSchema = z.record(z.string(), z.any()) as z.ZodType<JsonObject, JsonObject>;
export const pointSchema = z.tuple([z.number(), z.number(), z.number()]);
export const boundsSchema = z.object({ min: pointSchema, max: pointSchema });
export const rangesSchema = z
  .array(z.tuple([versionSchema, versionSchema]))
  .describe('Runs of versions, each its first and last.');
export const branchField = z.string().max(200).optional().describe(`By default "${MAIN_BRANCH}".`);
export const versionReferenceSchema = z
  .union([versionSchema, z.string().max(200)])
  .describe('A number, a name, a branch or "head".');

export const cameraSchema = z.object({ position: pointSchema, target: pointSchema });
export type Camera = z.infer<typeof cameraSchema>;
