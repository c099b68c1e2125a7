import { createHash, randomBytes } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { parse } from 'cookie';
import { ProblemError } from '../problem';

export const SESSION_COOKIE = 'cohedra_session';

export function newToken(): string {
  return randomBytes(32).toString('base64url');
}

/** Only this is stored. A token is random and long, so a fast hash will do. */
export function hashToken(token: string): string {
  return createHash('sha256').update(token).digest('hex');
}

export function bearerToken({ authorization }: IncomingHttpHeaders): string | undefined {
  return /^Bearer +(\S+)$/i.exec(authorization ?? '')?.[1];
}

export function cookieToken({ cookie }: IncomingHttpHeaders): string | undefined {
  return parse(cookie ?? '')[SESSION_COOKIE];
}

/**
 * A browser adds the cookie to requests that other sites' pages make, and says so in these headers,
 * which a page cannot set. A request with neither is not from a browser.
 */
export function requireSameOrigin(headers: IncomingHttpHeaders): void {
  const { origin, host, 'sec-fetch-site': site, 'x-forwarded-host': forwarded } = headers;
  const isOwn = site
    ? site === 'same-origin' || site === 'none'
    : origin === undefined ||
      (URL.canParse(origin) && [host, forwarded].includes(new URL(origin).host));
  if (isOwn) return;
  throw new ProblemError(403, 'cross-origin', 'A page of another site may not do this.', {
    hint: 'Send a bearer token instead of the cookie.',
  });
}
