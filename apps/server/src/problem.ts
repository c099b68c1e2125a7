import { STATUS_CODES } from 'node:http';
import { Refusal } from '@cohedra/geometry';
import { Conflict } from '@cohedra/history';
import type { Problem } from '@cohedra/protocol';
import { isMissingRow, isOutage } from './database/database-errors';

type ProblemDetails = Pick<Problem, 'hint' | 'elements' | 'event'>;

/** An error that knows its RFC 9457 answer. */
export class ProblemError extends Error {
  override readonly name = 'ProblemError';
  readonly problem: Problem;

  constructor(status: number, code: string, detail: string, details: ProblemDetails = {}) {
    super(detail);
    const title = STATUS_CODES[status] ?? 'Error';
    this.problem = { type: 'about:blank', title, status, code, detail, ...details };
  }

  static from({ status, code, detail, hint, elements, event }: Problem): ProblemError {
    return new ProblemError(status, code, detail, { hint, elements, event });
  }
}

/** A stranger cannot tell a model that is not theirs from one that does not exist. */
export function modelNotFound(): ProblemError {
  return new ProblemError(404, 'model-not-found', 'There is no such model, or it is not yours.');
}

export function branchNotFound(name: string): ProblemError {
  return new ProblemError(404, 'branch-not-found', `The model has no branch "${name}".`);
}

export function serverBusy(): ProblemError {
  return new ProblemError(503, 'server-busy', 'The server has too much work waiting.', {
    hint: 'Try again shortly.',
  });
}

export function serverStopping(): ProblemError {
  return new ProblemError(503, 'server-stopping', 'The server is stopping.', {
    hint: 'Send the request again, with the same command id.',
  });
}

/** The answer to any error. One that is a defect of ours goes to the log, and not to the caller. */
export function problemOf(error: unknown, log: (line: string) => void): Problem {
  const known = explain(error);
  if (known) return known.problem;
  log(`Unexpected error: ${error instanceof Error ? (error.stack ?? '') : String(error)}`);
  return new ProblemError(500, 'internal-error', 'The server failed; its log has the cause.')
    .problem;
}

function explain(error: unknown): ProblemError | undefined {
  if (error instanceof ProblemError) return error;
  if (error instanceof Refusal) {
    const { code, message, hint } = error;
    const details = { hint, elements: [...error.elements] };
    if (!(error instanceof Conflict)) return new ProblemError(422, code, message, details);
    const { version, type, author } = error.event;
    return new ProblemError(409, code, message, { ...details, event: { version, type, author } });
  }
  if (isOutage(error)) {
    return new ProblemError(503, 'database-unavailable', 'The database does not answer.', {
      hint: 'Try again shortly. A command is safe to send again with the same command id.',
    });
  }
  // Of the rows that others refer to, only a model can be deleted while a request is under way.
  return isMissingRow(error) ? modelNotFound() : undefined;
}
