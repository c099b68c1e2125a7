/**
 * A 128-bit digest of a set of rows: the lane-wise sum of each row's hash. Sums do not depend on
 * how rows are split into chunks, and an edit hashes again only the chunks it touched (R6, R7).
 * It detects divergence and damage; it is not built to resist a deliberate collision.
 *
 * Stored hashes depend on every constant here. The mixing steps are those of MurmurHash3.
 */
export type Digest = Int32Array;

const DIGEST_LANES = 4;

export function emptyDigest(): Digest {
  return new Int32Array(DIGEST_LANES);
}

export function addDigest(sum: Digest, part: Digest): void {
  for (let lane = 0; lane < DIGEST_LANES; lane++) sum[lane] += part[lane];
}

export function digestRows(ids: Float64Array, values: Float64Array, width: number): Digest {
  const sum = emptyDigest();
  const bits = new DataView(new ArrayBuffer(8));
  for (let row = 0; row < ids.length; row++) {
    let a = 0x243f6a88;
    let b = 0x13198a2e;
    let c = 0x299f31d0;
    let d = 0x452821e6;
    for (let column = -1; column < width; column++) {
      bits.setFloat64(0, column < 0 ? ids[row] : values[row * width + column]);
      a = avalanche(a ^ bits.getInt32(0));
      b = avalanche(b ^ bits.getInt32(4));
      c = avalanche((c + a) | 0) ^ b;
      d = avalanche((d + b) | 0) ^ a;
      a = (a + d) | 0;
      b = (b + c) | 0;
    }
    sum[0] += avalanche(a ^ c);
    sum[1] += avalanche(b ^ d);
    sum[2] += avalanche((c + b) | 0);
    sum[3] += avalanche(d);
  }
  return sum;
}

function avalanche(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}
