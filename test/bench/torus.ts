/** A closed torus of `2 * around * across` triangles, with ripples so that no part of it is flat. */
export class Torus {
  constructor(
    readonly around: number,
    readonly across: number,
  ) {}

  get triangles() {
    return 2 * this.around * this.across;
  }

  node(i: number, j: number): [number, number, number] {
    const u = (2 * Math.PI * (i % this.around)) / this.around;
    const v = (2 * Math.PI * (j % this.across)) / this.across;
    const tube = 30 + Math.sin(7 * u) * Math.cos(5 * v);
    const ring = 80 + tube * Math.cos(v);
    return [ring * Math.cos(u), ring * Math.sin(u), tube * Math.sin(v)];
  }

  toBinaryStl() {
    const bytes = Buffer.alloc(84 + 50 * this.triangles);
    let offset = bytes.writeUInt32LE(this.triangles, 80);
    for (let i = 0; i < this.around; i++) {
      for (let j = 0; j < this.across; j++) {
        const [a, b, c, d] = [
          this.node(i, j),
          this.node(i + 1, j),
          this.node(i + 1, j + 1),
          this.node(i, j + 1),
        ];
        for (const corners of [
          [a, b, c],
          [a, c, d],
        ]) {
          corners.flat().forEach((value, k) => bytes.writeFloatLE(value, offset + 12 + 4 * k));
          offset += 50;
        }
      }
    }
    return bytes;
  }
}
