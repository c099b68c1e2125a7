import type { IncomingMessage } from 'node:http';
import { counted } from '@cohedra/geometry';
import { LIMITS } from '@cohedra/protocol';
import { ProblemError } from '../problem';

/** The chunks of a request's body. One that says it is too large is refused before it is read. */
export function bodyOf(request: IncomingMessage, limit: number): AsyncIterable<Buffer> {
  if (Number(request.headers['content-length']) > limit) throw tooLarge(limit);
  return readChunks(request, limit);
}

/** Reads JSON whatever the Content-Type. No body is an empty object. */
export async function readJson(request: IncomingMessage, limit: number): Promise<unknown> {
  const chunks: Buffer[] = [];
  for await (const chunk of bodyOf(request, limit)) chunks.push(chunk);
  const bytes = Buffer.concat(chunks);
  if (bytes.length === 0) return {};
  if (nestsDeeperThan(bytes, LIMITS.jsonDepth)) {
    const detail = `The JSON nests deeper than ${LIMITS.jsonDepth} levels.`;
    throw new ProblemError(400, 'json-too-deep', detail);
  }
  try {
    return JSON.parse(UTF8.decode(bytes));
  } catch (error) {
    const detail = `The body is not JSON in UTF-8: ${(error as Error).message}`;
    throw new ProblemError(400, 'malformed-json', detail);
  }
}

const UTF8 = new TextDecoder('utf-8', { fatal: true });

async function* readChunks(request: IncomingMessage, limit: number): AsyncGenerator<Buffer> {
  let size = 0;
  try {
    // Destroying the request would close the connection before the sender could read the answer.
    for await (const chunk of request.iterator({ destroyOnReturn: false })) {
      size += (chunk as Buffer).length;
      if (size > limit) break;
      yield chunk as Buffer;
    }
  } catch {
    throw new ProblemError(400, 'request-aborted', 'The body was cut off.');
  } finally {
    request.resume();
  }
  if (size > limit) throw tooLarge(limit);
}

function tooLarge(limit: number): ProblemError {
  return new ProblemError(413, 'too-large', `The body may have ${counted(limit, 'byte')} at most.`);
}

const [QUOTE, BACKSLASH, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('"\\[]{}');

export function nestsDeeperThan(json: Buffer, limit: number): boolean {
  let depth = 0;
  let inString = false;
  for (let i = 0; i < json.length; i++) {
    const byte = json[i];
    if (byte === QUOTE) inString = !inString;
    else if (inString) i += byte === BACKSLASH ? 1 : 0;
    else if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) depth--;
    else if ((byte === OPEN_LIST || byte === OPEN_OBJECT) && ++depth > limit) return true;
  }
  return false;
}
