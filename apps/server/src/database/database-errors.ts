// An error from pg has a SQLSTATE or a socket error code. Prisma has codes of its own, and passes
// on the rest wrapped in a `cause`.

const OUTAGE_CODES =
  /^(E(CONN\w+|PIPE|TIMEDOUT|NOTFOUND|AI_AGAIN|HOSTUNREACH|NETUNREACH)|08...|25P03|3D000|53300|55000|57P0.|P10(0[1238]|17)|P20(24|28|37))$/;
const OUTAGE_MESSAGES =
  /^Connection terminated|^timeout exceeded when trying to connect|is not queryable|after calling end on the pool/m;

/** The database cannot be reached now, so the same request may succeed later. */
export function isOutage(error: unknown): boolean {
  return (
    OUTAGE_CODES.test(codeOf(error)) ||
    (error instanceof Error && OUTAGE_MESSAGES.test(error.message))
  );
}

export function isDuplicate(error: unknown): boolean {
  return ['23505', 'P2002'].includes(codeOf(error));
}

/** A row to change or to refer to is not there. */
export function isMissingRow(error: unknown): boolean {
  return ['23503', 'P2003', 'P2025'].includes(codeOf(error));
}

function codeOf(error: unknown): string {
  const { code, cause } = (error ?? {}) as { code?: unknown; cause?: { originalCode?: unknown } };
  const found = code ?? cause?.originalCode;
  return typeof found === 'string' ? found : '';
}
