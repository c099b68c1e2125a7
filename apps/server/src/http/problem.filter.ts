import {
  type ArgumentsHost,
  Catch,
  type ExceptionFilter,
  HttpException,
  Inject,
} from '@nestjs/common';
import type { ErrorRequestHandler, RequestHandler, Response } from 'express';
import { Throttled } from '../accounts/throttle';
import { ProblemError, problemOf } from '../problem';
import { SETTINGS, type Settings } from '../settings';

@Catch()
export class ProblemFilter implements ExceptionFilter {
  constructor(@Inject(SETTINGS) private readonly settings: Settings) {}

  catch(error: unknown, host: ArgumentsHost): void {
    const { log } = this.settings;
    if (host.getType() === 'http') answer(host.switchToHttp().getResponse(), error, log);
    else problemOf(error, log);
  }
}

/** The last handlers. Nest's own answer only under the API's prefix. */
export function problemsElsewhere(log: Settings['log']): [RequestHandler, ErrorRequestHandler] {
  return [
    (_request, response) => answer(response, notFound(), log),
    (error, _request, response, _next) => answer(response, error, log),
  ];
}

function answer(response: Response, error: unknown, log: Settings['log']): void {
  const problem = problemOf(fromFramework(error) ?? error, log);
  if (response.headersSent) {
    response.destroy();
    return;
  }
  const { status } = problem;
  const retryAfter = error instanceof Throttled ? error.seconds : 1;
  if (status === 401) response.set('WWW-Authenticate', 'Bearer');
  if (status === 429 || status === 503) response.set('Retry-After', String(retryAfter));
  response.status(status).set('Cache-Control', 'no-store');
  response.type('application/problem+json').json(problem);
}

/** Nest and Express refuse unknown routes and addresses that cannot be decoded. */
function fromFramework(error: unknown): ProblemError | undefined {
  if (!(error instanceof Error)) return undefined;
  const { status } =
    error instanceof HttpException ? { status: error.getStatus() } : (error as { status?: number });
  if (status === undefined || status >= 500) return undefined;
  return status === 404 ? notFound() : new ProblemError(status, 'invalid-request', error.message);
}

function notFound(): ProblemError {
  return new ProblemError(404, 'not-found', 'There is nothing at this address.');
}
