/** The first position in an ascending list whose value is not below `value`. */
export function lowerBound(sorted: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The position of `value` in an ascending list of distinct whole numbers, or -1. */
export function positionOf(sorted: Float64Array, value: number): number {
  // Ids mostly come in unbroken runs, where the offset from the first is the position.
  const guess = value - sorted[0];
  if (guess >= 0 && guess < sorted.length && sorted[guess | 0] === value) return guess | 0;
  const position = lowerBound(sorted, value);
  return position < sorted.length && sorted[position] === value ? position : -1;
}

/** The distinct values, ascending. */
export function sortedUnique(values: Iterable<number>): Float64Array {
  const sorted = (
    values instanceof Float64Array ? values.slice() : Float64Array.from(values)
  ).sort();
  let count = 0;
  for (let i = 0; i < sorted.length; i++) {
    if (count === 0 || sorted[i] !== sorted[count - 1]) sorted[count++] = sorted[i];
  }
  return count === sorted.length ? sorted : sorted.slice(0, count);
}

/** `first`, `first + 1`, … */
export function consecutive(first: number, count: number): Float64Array {
  const values = new Float64Array(count);
  for (let i = 0; i < count; i++) values[i] = first + i;
  return values;
}

/** Like `positionOf`, for many look-ups: it searches among the unbroken runs of the list. */
export function positionFinder(sorted: Float64Array): (value: number) => number {
  const starts: number[] = [];
  for (let i = 0; i < sorted.length; i++) {
    if (i === 0 || sorted[i] !== sorted[i - 1] + 1) starts.push(i);
  }
  const lasts = Float64Array.from(
    starts,
    (_, run) => sorted[(starts[run + 1] ?? sorted.length) - 1],
  );
  return (value) => {
    const run = lowerBound(lasts, value);
    if (run === lasts.length) return -1;
    const offset = value - sorted[starts[run]];
    return offset >= 0 ? (starts[run] + offset) | 0 : -1;
  };
}

/** A map that lists its keys in ascending order; text goes by UTF-16 code unit. */
export function inKeyOrder<Key extends number | string, Value>(
  entries: Iterable<readonly [Key, Value]> = [],
): Map<Key, Value> {
  return new Map([...entries].sort(([a], [b]) => (a < b ? -1 : a > b ? 1 : 0)));
}
