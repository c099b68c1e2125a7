/** Numbers from 0 up to 1 that replay from a seed (the 32-bit SplitMix generator). */
export function seededRandom(seed: number) {
  return () => {
    seed = (seed + 0x9e3779b9) | 0;
    let word = Math.imul(seed ^ (seed >>> 16), 0x21f0aaad);
    word = Math.imul(word ^ (word >>> 15), 0x735a2d97);
    return ((word ^ (word >>> 15)) >>> 0) / 2 ** 32;
  };
}
