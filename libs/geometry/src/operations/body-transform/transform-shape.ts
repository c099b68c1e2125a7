import type { Shape } from '../../model/model';
import type { AffineMap } from './affine-map';
import { transformMesh } from './transform-mesh';
import { transformPolyhedron } from './transform-polyhedron';

/** Every element keeps its id, and faces that pointed outward still do. */
export function transformShape(shape: Shape, map: AffineMap): Shape {
  return shape.kind === 'polyhedron' ? transformPolyhedron(shape, map) : transformMesh(shape, map);
}
