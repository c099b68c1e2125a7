import { type Problem, problemSchema } from '@cohedra/protocol';
import { ApiError, ConnectionError } from './api-error';

export interface ConnectionOptions {
  /** Such as `http://127.0.0.1:3000`. */
  readonly url: string;
  /** Without it, the browser's session cookie is used. */
  readonly token?: string;
  readonly fetch?: typeof fetch;
}

export interface RequestOptions {
  readonly query?: Readonly<Record<string, string | number | undefined>>;
  readonly json?: unknown;
  readonly bytes?: Blob | Uint8Array;
  readonly signal?: AbortSignal;
}

/** Requests under /api/v1. Each failure is an `ApiError`, a `ConnectionError` or the signal's reason. */
export class Http {
  token: string | undefined;

  constructor(private readonly options: ConnectionOptions) {
    this.token = options.token;
  }

  get url(): string {
    return this.options.url.replace(/\/+$/, '');
  }

  /** @param path its segments, which are escaped here. */
  address(path: readonly (string | number)[], query: RequestOptions['query'] = {}): string {
    const address = new URL(`${this.url}/api/v1/${path.map(encodeURIComponent).join('/')}`);
    for (const [key, value] of Object.entries(query)) {
      if (value !== undefined) address.searchParams.set(key, String(value));
    }
    return address.href;
  }

  async json<Answer>(
    method: string,
    path: readonly (string | number)[],
    options?: RequestOptions,
  ): Promise<Answer> {
    const { bytes } = await this.send(method, path, options);
    return (bytes.length > 0 ? JSON.parse(new TextDecoder().decode(bytes)) : undefined) as Answer;
  }

  async send(
    method: string,
    path: readonly (string | number)[],
    { query, json, bytes, signal }: RequestOptions = {},
  ): Promise<{ bytes: Uint8Array<ArrayBuffer>; headers: Headers }> {
    const headers = new Headers();
    if (this.token) headers.set('authorization', `Bearer ${this.token}`);
    if (json !== undefined) headers.set('content-type', 'application/json');
    if (bytes) headers.set('content-type', 'application/octet-stream');
    const body = (json === undefined ? bytes : JSON.stringify(json)) as BodyInit | undefined;

    let response: Response;
    let answer: Uint8Array<ArrayBuffer>;
    try {
      response = await (this.options.fetch ?? fetch)(this.address(path, query), {
        method,
        headers,
        body,
        signal,
      });
      answer = new Uint8Array(await response.arrayBuffer());
    } catch (cause) {
      signal?.throwIfAborted();
      throw new ConnectionError(`The server at ${this.url} did not answer.`, { cause });
    }
    if (!response.ok) throw new ApiError(problemOf(response, answer));
    return { bytes: answer, headers: response.headers };
  }
}

function problemOf({ status, statusText }: Response, answer: Uint8Array): Problem {
  try {
    return problemSchema.parse(JSON.parse(new TextDecoder().decode(answer)));
  } catch {
    // A proxy in front of the server answers in its own way.
    const detail = `The server answered with status ${status}.`;
    return { type: 'about:blank', title: statusText, status, code: 'unexpected-answer', detail };
  }
}
