import type { Boundary } from './boundary';
import { approximatePoint } from './plane';
import { triangulateFace } from './triangulate-face';

/** A solid in floats and triangles, with its points in their own order. */
export interface Tessellation {
  readonly positions: Float64Array;
  readonly triangles: Uint32Array;
  /** For each triangle, an index into `Solid.faces`. They ascend. */
  readonly faceOfTriangle: Uint32Array;
}

export function tessellate(solid: Boundary): Tessellation {
  const positions = Float64Array.from(solid.points.flatMap(approximatePoint));
  const pieces = solid.faces.map((face) => triangulateFace(solid.points, face));
  return {
    positions,
    triangles: Uint32Array.from(pieces.flat()),
    faceOfTriangle: Uint32Array.from(
      pieces.flatMap((corners, face) => new Array<number>(corners.length / 3).fill(face)),
    ),
  };
}
