import { validateMesh } from '../mesh/validate-mesh';
import { validatePolyhedron } from '../polyhedron/validate-polyhedron';
import { EMPTY_MODEL, type Model } from './model';

/**
 * The shared validator (R8): throws a `Refusal` that names the element at fault. Given the valid
 * model that this one came from, it reads only what differs.
 */
export function validateModel(model: Model, validBefore: Model = EMPTY_MODEL): void {
  for (const { id, shape } of model.bodies.values()) {
    const old = validBefore.bodies.get(id)?.shape;
    if (shape === old) continue;
    if (shape.kind === 'polyhedron') validatePolyhedron(shape);
    else validateMesh(shape, old?.kind === shape.kind ? old : undefined);
  }
}
