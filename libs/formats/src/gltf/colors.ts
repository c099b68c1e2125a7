// glTF holds linear light; Cohedra, like the other formats, holds sRGB.

export function toLinear(channel: number): number {
  return channel <= 0.04045 ? channel / 12.92 : ((channel + 0.055) / 1.055) ** 2.4;
}

/** Rounded to six places, which undoes float32 and hides how engines differ in powers. */
export function fromLinear(channel: number): number {
  const curved = channel <= 0.0031308 ? 12.92 * channel : 1.055 * channel ** (1 / 2.4) - 0.055;
  return Math.round(1e6 * Math.min(Math.max(curved, 0), 1)) / 1e6;
}
