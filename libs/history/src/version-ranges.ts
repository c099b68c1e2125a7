/** A set of versions as ascending runs, each with its first and its last. */
export type VersionRanges = readonly (readonly [first: number, last: number])[];

export function toRanges(versions: readonly number[]): VersionRanges {
  const ranges: [number, number][] = [];
  for (const version of versions.toSorted((a, b) => a - b)) {
    const last = ranges.at(-1);
    if (last && version <= last[1] + 1) last[1] = version;
    else ranges.push([version, version]);
  }
  return ranges;
}

export function* versionsIn(ranges: VersionRanges): Generator<number> {
  for (const [first, last] of ranges) {
    for (let version = first; version <= last; version++) yield version;
  }
}

export function inRanges(ranges: VersionRanges, version: number): boolean {
  return ranges.some(([first, last]) => first <= version && version <= last);
}
