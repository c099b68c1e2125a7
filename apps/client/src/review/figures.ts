import { formatMeasure } from '../ui/format';

/** A change below this share of the measure is rounding, as after a rotation. */
const ROUNDING = 1e-11;

/** Such as "+12.5 (+3.1%)". */
export function formatChange(change: number, before: number): string {
  if (Math.abs(change) <= ROUNDING * Math.abs(before)) return 'Same';
  const sign = change > 0 ? '+' : '−';
  const amount = sign + formatMeasure(Math.abs(change));
  if (before === 0) return amount;
  const percent = Math.abs((100 * change) / before);
  return `${amount} (${percent < 0.001 ? 'under 0.001' : sign + formatRough(percent)}%)`;
}

/** To three significant digits. */
export function formatRough(value: number): string {
  return value > 0 && value < 1e-4
    ? value.toExponential(1)
    : formatMeasure(Number(value.toPrecision(3)));
}
