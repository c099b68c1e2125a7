import { Refusal } from '@cohedra/geometry';
import { ApiError, ConnectionError } from '@cohedra/sdk';

/** A refusal or failure as the user is told of it, wherever it arose. */
export interface Trouble {
  readonly code: string;
  readonly message: string;
  readonly hint?: string;
  /** The ids of the elements at fault. */
  readonly elements: readonly string[];
  /** The server was away, busy or at fault, so asking again may help. */
  readonly mayPass?: boolean;
}

export function troubleOf(error: unknown): Trouble {
  if (error instanceof ApiError) {
    const { code, detail, hint, elements = [] } = error.problem;
    const mayPass = error.status >= 500 || error.status === 429;
    return { code, message: detail, hint, elements, mayPass };
  }
  if (error instanceof Refusal) {
    const { code, message, hint, elements } = error;
    return { code, message, hint, elements };
  }
  const message = error instanceof Error ? error.message : String(error);
  return { code: 'failure', message, elements: [], mayPass: error instanceof ConnectionError };
}
