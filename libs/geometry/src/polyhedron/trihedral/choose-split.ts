import { absolute, signOf } from '../../numerics/rational';
import { sideKey, sidesOf } from '../boundary';
import { footOn } from '../exact-vector';
import { type ExactPoint, unreducedMeetOf } from '../plane';
import { coneVolume, type Triangle } from '../volume';
import type { Chain, Preference, Star } from './star';

const ORIGIN: ExactPoint = [0n, 0n, 0n, 1n];
const FRACTION_BITS = 400n;

const roughVolumes = new WeakMap<Chain, bigint>();

/**
 * Whether one set of chains beats another that covers the same faces: by the volume it encloses,
 * then by the lesser sorted list of diagonals.
 */
export function isBetterSplit(
  star: Star,
  chains: readonly Chain[],
  rival: readonly Chain[],
  prefer: Preference,
): boolean {
  const [own, others] = [without(chains, rival), without(rival, chains)];
  if (own.length === 0 && others.length === 0) return false;
  const gain = compareVolumes(star, own, others);
  if (gain !== 0) return gain === (prefer === 'largest' ? 1 : -1);
  const [mine, theirs] = [diagonalsOf(star, chains), diagonalsOf(star, rival)];
  const differing = mine.findIndex((diagonal, i) => diagonal !== theirs[i]);
  return differing < 0 ? mine.length < theirs.length : mine[differing] < theirs[differing];
}

function compareVolumes(star: Star, some: readonly Chain[], others: readonly Chain[]): number {
  const total = (chains: readonly Chain[]): bigint =>
    chains.reduce((sum, chain) => sum + roughVolumeOf(star, chain), 0n);
  const gain = total(some) - total(others);
  if (absolute(gain) > BigInt(some.length + others.length)) return signOf(gain);
  const { numerator } = coneVolume([
    ...some.flatMap((chain) => fanOf(star, chain)),
    ...others.flatMap((chain) => fanOf(star, chain)).map(([a, b, c]): Triangle => [a, c, b]),
  ]);
  return signOf(numerator);
}

/** In fixed point, and out by less than one unit. It spares most sums of long fractions. */
function roughVolumeOf(star: Star, chain: Chain): bigint {
  let volume = roughVolumes.get(chain);
  if (volume === undefined) {
    const { numerator, denominator } = coneVolume(fanOf(star, chain));
    roughVolumes.set(chain, (volume = (numerator << FRACTION_BITS) / denominator));
  }
  return volume;
}

function without(chains: readonly Chain[], others: readonly Chain[]): Chain[] {
  const same = (a: Chain, b: Chain): boolean =>
    a.enters === b.enters &&
    a.leaves === b.leaves &&
    a.points.length === b.points.length &&
    a.points.every((point, i) => point === b.points[i]);
  return chains.filter((chain) => !others.some((other) => same(chain, other)));
}

/** The rays end at fixed points of their lines. Which points does not affect a difference of volumes. */
function fanOf({ planes, rays }: Star, { enters, leaves, points }: Chain): Triangle[] {
  const pointOn = (ray: number): ExactPoint =>
    unreducedMeetOf(planes[ray], rays[ray].across, rays[ray].end) ?? ORIGIN;
  const path = [pointOn((enters + planes.length - 1) % planes.length), ...points, pointOn(leaves)];
  const hub = footOn(planes[enters], ORIGIN);
  return path.slice(1).map((point, i) => [hub, path[i], point]);
}

function diagonalsOf({ ranks }: Star, chains: readonly Chain[]): number[] {
  return chains
    .flatMap(({ enters, points }) =>
      sidesOf(points)
        .slice(0, -1)
        .flatMap(([from, to]) =>
          chains
            .filter((other) =>
              other.points.some((p, i) => p === to && other.points[i + 1] === from),
            )
            .filter((other) => ranks[enters] < ranks[other.enters])
            .map((other) => sideKey(ranks[enters], ranks[other.enters])),
        ),
    )
    .sort((a, b) => a - b);
}
