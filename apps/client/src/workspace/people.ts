/** Apart from the colours of one's own selection, of previews and of refusals. */
const PALETTE = ['#f0a23c', '#c792f5', '#f27fb5', '#b5cf4f', '#e8cf52', '#9aa5ff', '#d9a183'];

/** Gives colours in order of first mention, so that every window agrees on them. */
export function colorsOf(accountIds: readonly string[]): Map<string, string> {
  return new Map(
    [...new Set(accountIds)].map((id, order) => [id, PALETTE[order % PALETTE.length]]),
  );
}

export function initialsOf(name: string): string {
  const letters = name.split(/\s+/).flatMap((word) => /[\p{L}\p{N}]/u.exec(word) ?? []);
  return (
    letters.length > 1 ? letters[0] + letters[letters.length - 1] : (letters.at(0) ?? '?')
  ).toUpperCase();
}
