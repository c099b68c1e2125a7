import { z } from 'zod';
import type { JsonObject } from '../../core/json';
import { Refusal } from '../../core/refusal';
import { meshBounds } from '../../mesh/mesh-bounds';
import type { Descent } from '../../model/lineage';
import type { Shape } from '../../model/model';
import { boundsOf, diagonalOf } from '../../numerics/bounds';
import { RADIANS_PER_DEGREE } from '../../numerics/trigonometry';
import { asMesh } from '../../operation/bodies';
import { defineOperation } from '../../operation/operation';
import { bodyParameter, described, positiveLength, references } from '../../operation/parameters';
import { selectVertices } from '../../operation/selection';
import { approximatePoint } from '../../polyhedron/plane';
import { removeByName, removeWithin } from './removal-order';
import { refusalFor, reportOn, stayersOf } from './removal-report';
import { VertexRemover } from './vertex-remover';
import { workpieceOf } from './workpiece';
import { writeRemoval } from './write-removal';

const SUGGESTED_SHARE_OF_DIAGONAL = 0.001;

/** Vertex removal inside an envelope, after Fine, Remondini and Léon (2000). */
export const vertexRemove = defineOperation({
  type: 'vertex.remove',
  revision: 1,
  title: 'Remove vertices',
  description:
    'Simplifies a surface within a tolerance, or removes exactly the vertices that you pick. ' +
    'Creases, borders, groups and topology are kept, and no vertex moves.',
  category: 'mesh',
  bodyKinds: ['mesh', 'polyhedron'],
  selection: 'vertex',
  params: z.strictObject({
    body: bodyParameter,
    at: described(references.optional(), {
      title: 'Vertices',
      description: 'The vertices that may go. Without them, the whole body is simplified.',
      input: 'selection',
    }),
    tolerance: described(positiveLength.optional(), {
      title: 'Tolerance',
      description:
        'How far the result and the original surface may be from each other. ' +
        'Leave it out to remove exactly the picked vertices, whatever that changes.',
      unit: 'length',
    }),
    creaseAngle: described(z.number().min(1).max(180).default(40), {
      title: 'Crease angle',
      description: 'An edge where the surface turns by more than this is kept as a crease.',
      unit: 'degrees',
      advanced: true,
    }),
  }),
  suggest({ body }): JsonObject {
    const tolerance = body ? SUGGESTED_SHARE_OF_DIAGONAL * diagonalOfShape(body.shape) : 0;
    return tolerance > 0 ? { tolerance: Number(tolerance.toPrecision(2)) } : {};
  },
  run({ body, params, ids, progress }) {
    const { at, tolerance = Infinity } = params;
    const isByName = tolerance === Infinity;
    if (isByName && !at) {
      throw new Refusal('invalid-parameters', 'vertex.remove needs "tolerance", "at" or both.', {
        hint: 'Give a tolerance to simplify the body, or pick the vertices to remove.',
      });
    }
    const picked = at && selectVertices(body, at);
    const input = asMesh(body, ids);
    const workpiece = workpieceOf(input.mesh, picked);
    const creaseAngle = params.creaseAngle * RADIANS_PER_DEGREE;
    const remover = new VertexRemover(workpiece, { tolerance, creaseAngle });
    const obstacles = isByName
      ? removeByName(remover, workpiece.candidates, progress)
      : removeWithin(remover, workpiece.candidates, tolerance, progress);
    const stayers = stayersOf(workpiece, obstacles, isByName ? [] : workpiece.unused);
    if (isByName && stayers.length > 0) throw refusalFor(stayers);

    const removal = { workpiece, remover, tolerance, strays: isByName ? workpiece.unused : [] };
    const { mesh, lineage, deviation } = writeRemoval(input.mesh, ids, removal, progress);
    const report = reportOn(body.name, [input.mesh, mesh], deviation, stayers);
    if (mesh.vertices.size === input.mesh.vertices.size) return { report };
    return {
      bodies: [{ ...body, shape: mesh }],
      lineage:
        body.shape.kind === 'polyhedron'
          ? throughConversion(input.lineage, lineage).filter(({ child }) => mesh.faces.has(child))
          : lineage,
      report: { ...report, notes: [...input.notes, ...report.notes] },
    };
  },
});

function diagonalOfShape(shape: Shape): number {
  return diagonalOf(
    shape.kind === 'polyhedron'
      ? boundsOf([...shape.vertices.values()].flatMap(approximatePoint))
      : meshBounds(shape),
  );
}

/** A polyhedron's triangles never existed in any version, so their children descend from its faces. */
function throughConversion(conversion: readonly Descent[], removal: readonly Descent[]): Descent[] {
  const faceOfTriangle = new Map(conversion.map(({ parent, child }) => [child, parent]));
  const direct = removal.flatMap((descent) => {
    const parent = faceOfTriangle.get(descent.parent);
    return parent === undefined ? [] : [{ ...descent, parent }];
  });
  return [...conversion, ...direct];
}
