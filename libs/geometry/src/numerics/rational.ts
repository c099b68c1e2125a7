/** An exact fraction in lowest terms, with a positive denominator. */
export interface Rational {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

export function absolute(value: bigint): bigint {
  return value < 0n ? -value : value;
}

export function signOf(value: bigint): -1 | 0 | 1 {
  return value < 0n ? -1 : value > 0n ? 1 : 0;
}

export function gcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return absolute(a);
}

export function fraction(numerator: bigint, denominator = 1n): Rational {
  if (denominator === 0n) throw new RangeError('Division by zero');
  const divisor = gcd(numerator, denominator) * BigInt(signOf(denominator));
  return { numerator: numerator / divisor, denominator: denominator / divisor };
}

/** The decimal that a person wrote: 0.1 is 1/10, not the binary fraction nearest to it. */
export function rationalOf(value: number): Rational {
  const match = /^(-?\d+)(?:\.(\d+))?(?:e([+-]\d+))?$/.exec(String(value));
  if (!match) throw new RangeError(`${value} is not a finite number`);
  const [, whole, decimals = '', exponent = '0'] = match;
  const shift = Number(exponent) - decimals.length;
  const power = BigInt(`1${'0'.repeat(Math.abs(shift))}`);
  const digits = BigInt(whole + decimals);
  return shift < 0 ? fraction(digits, power) : fraction(digits * power);
}

/** Whole numbers in the same proportion as the fractions, and the factor that made them so. */
export function clearDenominators(values: readonly Rational[]): {
  wholes: bigint[];
  factor: bigint;
} {
  const factor = values.reduce(
    (lcm, { denominator }) => (lcm / gcd(lcm, denominator)) * denominator,
    1n,
  );
  return { wholes: values.map((value) => value.numerator * (factor / value.denominator)), factor };
}

/** The float nearest to a quotient, however large its terms. */
export function quotientToNumber(numerator: bigint, denominator: bigint): number {
  if (numerator === 0n) return 0;
  const [top, bottom] = [absolute(numerator), absolute(denominator)];
  // Keep at least 64 bits, and mark a remainder in the last, so that only one rounding happens.
  const shift = 72 + 4 * (bottom.toString(16).length - top.toString(16).length);
  const [dividend, divisor] =
    shift > 0 ? [top << BigInt(shift), bottom] : [top, bottom << BigInt(-shift)];
  const digits = Number((dividend / divisor) | (dividend % divisor === 0n ? 0n : 1n));
  // In two steps, since the whole power of two may be beyond the range of floats.
  const halves = [shift >> 1, shift - (shift >> 1)].map((half) =>
    Number(1n << BigInt(Math.abs(half))),
  );
  const size = halves.reduce((value, power) => (shift > 0 ? value / power : value * power), digits);
  return signOf(numerator) * signOf(denominator) * size;
}
