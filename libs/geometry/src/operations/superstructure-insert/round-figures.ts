export function roundUp(value: number, step: number): number {
  return tidy(Math.ceil(value / step - 1e-9) * step);
}

export function roundDown(value: number, step: number): number {
  return tidy(Math.floor(value / step + 1e-9) * step);
}

/** Without the last digits that products of decimals pick up. */
export function tidy(value: number): number {
  return Number(value.toPrecision(13));
}
