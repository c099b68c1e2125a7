import { z } from 'zod';
import type { ElementId } from '../core/ids';
import type { Mesh } from '../mesh/mesh';
import { MeshEdit } from '../mesh/mesh-edit';
import { add, scale } from '../numerics/vector';
import { defineOperation } from '../operation/operation';
import { bodyParameter } from '../operation/parameters';

/** A local edit of the face at position `pick`, which may open the mesh or make it non-manifold. */
export const localEdit = defineOperation({
  type: 'test.edit',
  revision: 1,
  title: 'Edit',
  description: '',
  category: 'mesh',
  bodyKinds: ['mesh'],
  params: z.object({
    body: bodyParameter,
    action: z.enum(['split', 'move', 'cut', 'fin', 'flip']),
    pick: z.int(),
  }),
  run({ body, ids, params: { action, pick } }) {
    const mesh = body.shape as Mesh;
    const face = mesh.faces.toRows().ids[pick % mesh.faces.size];
    const [a, b, c] = mesh.corners('face', face);
    const centre = scale([a, b, c].map((corner) => mesh.position(corner)).reduce(add), 1 / 3);
    const edit = new MeshEdit(mesh, ids);
    const addFace = (...corners: ElementId[]) => edit.addCell('face', corners, face);
    if (action === 'move') edit.moveVertex(a, add(centre, [0.3, 0.1, 0.2]));
    else if (action === 'fin') addFace(a, b, edit.addVertex(add(centre, [0.1, 0.1, 0.1])));
    else edit.remove('face', face);
    if (action === 'flip') addFace(a, c, b);
    if (action === 'split') {
      const middle = edit.addVertex(centre);
      addFace(a, b, middle);
      addFace(b, c, middle);
      addFace(c, a, middle);
    }
    const { mesh: shape, lineage } = edit.finish();
    return { bodies: [{ ...body, shape }], lineage, report: { summary: action } };
  },
});
