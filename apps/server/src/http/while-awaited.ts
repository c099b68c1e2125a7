import type { Response } from 'express';
import { ProblemError } from '../problem';

/** Unlike a command, a read is given up when its caller goes away. */
export function whileAwaited(response: Response): AbortSignal {
  const controller = new AbortController();
  const giveUp = (): void => {
    if (!response.writableEnded)
      controller.abort(new ProblemError(400, 'request-aborted', 'The caller went away.'));
  };
  if (response.closed) giveUp();
  else response.once('close', giveUp);
  return controller.signal;
}
