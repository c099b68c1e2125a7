import { parseArgs, type ParseArgsConfig } from 'node:util';
import { Refusal } from '@cohedra/geometry';

/** The command line or a setting is wrong. The exit status is 2. */
export class UsageError extends Error {}

export function parseCommandLine<Options extends ParseArgsConfig['options']>(
  args: string[],
  options: Options,
): ReturnType<typeof parseArgs<{ options: Options; allowPositionals: true }>> {
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    throw new UsageError(describeFailure(error));
  }
}

export function describeFailure(error: unknown): string {
  if (error instanceof AggregateError) return error.errors.map(describeFailure).join('; ');
  if (!(error instanceof Refusal)) return error instanceof Error ? error.message : String(error);
  const lines = [`${error.message} [${error.code}]`];
  if (error.elements.length > 0) lines.push(`At: ${error.elements.slice(0, 12).join(', ')}`);
  if (error.hint) lines.push(error.hint);
  return lines.map(printable).join('\n  ');
}

/** Names come from users' files, and must not send escape sequences to the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ');
}
