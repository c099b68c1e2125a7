/** "1 vertex", "12,946 triangles". Independent of the locale, since reports are stored. */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  const digits = String(count).replace(/\B(?=(\d{3})+$)/g, ',');
  return `${digits} ${count === 1 ? singular : plural}`;
}

/** A measure for a sentence, to four significant digits. */
export function rounded(value: number): string {
  return String(Number(value.toPrecision(4)));
}
