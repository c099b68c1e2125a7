import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { applyDecorators, Inject, Injectable } from '@nestjs/common';
import { ApiResponse } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { SETTINGS, type Settings } from '../settings';

/** Marks, for OpenAPI, a route that answers through `EntityTags`. */
export function Tagged(): MethodDecorator {
  const description = '`If-None-Match` has the `ETag` that the answer would carry.';
  return applyDecorators(ApiResponse({ status: 304, description }));
}

/** Express's `fresh` says no under `Cache-Control: no-cache`, which `fetch` adds to such a request. */
export function holdsTag(request: Request, tag: string): boolean {
  const held = request.get('If-None-Match')?.split(',') ?? [];
  return held.some((one) => ['*', tag, `W/${tag}`].includes(one.trim()));
}

/** Conditional requests (RFC 9110, 13.1.2) that are settled before the answer is computed. */
@Injectable()
export class EntityTags {
  /** Another build may write the same version otherwise. */
  private readonly build: string;

  constructor(@Inject(SETTINGS) { workerFile }: Settings) {
    this.build = createHash('sha256').update(readFileSync(workerFile)).digest('hex');
  }

  /**
   * Gives nothing, with the status 304, if the caller has the answer already.
   * @param facts all that determines the answer.
   */
  async answer<Answer>(
    response: Response,
    facts: readonly unknown[],
    produce: () => Answer | Promise<Answer>,
  ): Promise<Answer | undefined> {
    const digest = createHash('sha256').update(JSON.stringify([this.build, facts]));
    const tag = `"${digest.digest('hex').slice(0, 32)}"`;
    const isHeld = holdsTag(response.req, tag);
    const answer = isHeld ? undefined : await produce();
    // A cache must ask each time: a name can move, and access can end.
    response.set({ ETag: tag, 'Cache-Control': 'private, no-cache' });
    if (isHeld) response.status(304);
    return answer;
  }
}
