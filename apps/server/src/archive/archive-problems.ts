import { ProblemError } from '../problem';

const AGAIN = { hint: 'Download the archive again, and send the whole file.' };

export function notAnArchive(): ProblemError {
  return new ProblemError(422, 'not-an-archive', 'This is not a Cohedra archive.', {
    hint: 'Send a .cohedra file. Import any other file into a model.',
  });
}

export function truncated(): ProblemError {
  return new ProblemError(422, 'archive-truncated', 'The archive is cut short.', AGAIN);
}

/** @param cause a clause, without a full stop. */
export function damaged(cause: string): ProblemError {
  const detail = `The archive is damaged: ${cause.slice(0, 500).replace(/\.$/, '')}.`;
  return new ProblemError(422, 'archive-damaged', detail, AGAIN);
}

export function tooNew(cause: string): ProblemError {
  return new ProblemError(
    422,
    'archive-too-new',
    `The archive is from a newer Cohedra: ${cause}.`,
    {
      hint: 'Upgrade this server.',
    },
  );
}

export function overLimit(what: string, limit: string): ProblemError {
  return new ProblemError(413, 'too-large', `${what} may have ${limit} at most.`);
}
