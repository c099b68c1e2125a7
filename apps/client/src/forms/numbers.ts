const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
/** "1,000" is a thousand to some and one to others, so it is not guessed at. */
const GROUPED = /^[-+]?[1-9]\d{0,2},\d{3}$/;

/** Null for no text. Text that is no number is returned as it is, for the form's check to refuse. */
export function parseNumber(text: string): number | string | null {
  const trimmed = text.trim().replace('−', '-');
  if (trimmed === '') return null;
  const plain = GROUPED.test(trimmed) ? trimmed : trimmed.replace(',', '.');
  return NUMBER.test(plain) && Number.isFinite(Number(plain)) ? Number(plain) : text;
}

/** One up or down in the second significant digit, and by no more than 1. */
export function stepped(value: number, direction: 1 | -1, isWhole: boolean): number {
  const magnitude = value === 0 ? 0 : Math.floor(Math.log10(Math.abs(value)));
  const step = isWhole ? 1 : Math.min(10 ** (magnitude - 1), 1);
  return Number((value + direction * step).toPrecision(14));
}
