import { LIMITS } from '@cohedra/protocol';
import {
  type ArgumentMetadata,
  type CallHandler,
  type ExecutionContext,
  Injectable,
  type NestInterceptor,
  type PipeTransform,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { Request } from 'express';
import type { Observable } from 'rxjs';
import type { z } from 'zod';
import { Needs } from '../accounts/access';
import { ProblemError } from '../problem';
import { readJson } from './request-body';

/** What someone who has not signed in may make the server parse. */
const PUBLIC_JSON_BYTES = 16_384;

export function validated<Value>(schema: z.ZodType<Value>, value: unknown): Value {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  const faults = parsed.error.issues
    .slice(0, 5)
    .map(({ path, message }) => (path.length > 0 ? `${path.join('.')}: ${message}` : message));
  throw new ProblemError(400, 'invalid-request', faults.join('; '));
}

/** Checks each `@Body({ schema })` and `@Query({ schema })`. */
@Injectable()
export class SchemaPipe implements PipeTransform {
  transform(value: unknown, { schema }: ArgumentMetadata): unknown {
    return schema ? validated(schema as z.ZodType, value) : value;
  }
}

/** Marks a route that reads the request's bytes itself. */
export const ReadsBytes = Reflector.createDecorator<true>();

/** An interceptor and not a middleware, so that a body is read only once access is granted. */
@Injectable()
export class JsonBodyInterceptor implements NestInterceptor {
  constructor(private readonly reflector: Reflector) {}

  async intercept(context: ExecutionContext, next: CallHandler): Promise<Observable<unknown>> {
    const handler = context.getHandler();
    const readsBytes = this.reflector.get<true | undefined>(ReadsBytes, handler);
    if (context.getType() !== 'http' || readsBytes) return next.handle();
    const request = context.switchToHttp().getRequest<Request>();
    if (request.method === 'POST' || request.method === 'PATCH') {
      const isPublic = this.reflector.get(Needs, handler) === 'nothing';
      request.body = await readJson(request, isPublic ? PUBLIC_JSON_BYTES : LIMITS.jsonBytes);
    }
    return next.handle();
  }
}
