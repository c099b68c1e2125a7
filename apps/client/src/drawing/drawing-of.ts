import type { Shape } from '@cohedra/geometry';
import type { Drawing } from './drawing';
import { drawMesh } from './mesh-drawing';
import { drawPolyhedron } from './polyhedron-drawing';

/** @param previous that of another version of the same body, whose untouched parts are kept. */
export function drawingOf(shape: Shape, previous?: Drawing): Drawing {
  if (previous?.shape === shape) return previous;
  return shape.kind === 'polyhedron' ? drawPolyhedron(shape) : drawMesh(shape, previous);
}
