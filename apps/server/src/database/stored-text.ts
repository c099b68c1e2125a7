/** Postgres text holds neither NUL nor lone surrogates. JSON's escapes spell both. */
export function toStored(text: string): string {
  return JSON.stringify(text).slice(1, -1);
}

export function fromStored(stored: string): string {
  return JSON.parse(`"${stored}"`) as string;
}

/** An account as colleagues see it. */
export function authorFrom({ id, name }: { id: string; name: string }): {
  id: string;
  name: string;
} {
  return { id, name: fromStored(name) };
}

/** Anything else would make Postgres refuse the query, and can name no row. */
export function isUuid(text: string): boolean {
  return /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(text);
}
