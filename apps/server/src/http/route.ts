import { applyDecorators, HttpCode } from '@nestjs/common';
import { ApiOperation, ApiResponse } from '@nestjs/swagger';
import type { z } from 'zod';
import { type Need, Needs } from '../accounts/access';

interface RouteOptions {
  readonly needs: Need;
  /** By default 200, or 204 where there is nothing to answer. */
  readonly status?: number;
  readonly json?: z.ZodType;
  /** The answer is a file. */
  readonly bytes?: true;
}

export const BYTES = { type: 'string', format: 'binary' };

const WHO: Readonly<Record<Need, string>> = {
  nothing: 'Open to anyone.',
  account: 'Needs an account.',
  viewer: 'Open to every member of the model.',
  editor: 'Open to editors and the owner.',
  owner: 'Open to the owner only.',
};

/** Says once who may call a route and what it answers, for the guard and for OpenAPI. */
export function Route(summary: string, options: RouteOptions): MethodDecorator {
  const { needs, json, bytes, status = json || bytes ? 200 : 204 } = options;
  const content = bytes && { content: { 'application/octet-stream': { schema: BYTES } } };
  return applyDecorators(
    Needs(needs),
    HttpCode(status),
    ApiOperation({
      summary,
      description: WHO[needs],
      security: needs === 'nothing' ? [] : [{ bearer: [] }, { cookie: [] }],
    }),
    ApiResponse({ status, description: 'Done.', standardSchema: json, ...content }),
    ApiResponse({
      status: 'default',
      description: 'An RFC 9457 problem document.',
      content: { 'application/problem+json': { schema: { $ref: '#/components/schemas/Problem' } } },
    }),
  );
}
