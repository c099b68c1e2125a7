import { z } from 'zod';
import { parseId } from '../../core/ids';
import { Refusal } from '../../core/refusal';
import { counted } from '../../core/words';
import type { Body } from '../../model/model';
import { asMesh } from '../../operation/bodies';
import { defineOperation } from '../../operation/operation';
import { bodyParameter, described, references } from '../../operation/parameters';
import { existsIn } from '../../operation/selection';
import { surfaceViewOf } from '../../operation/surface-view';
import { filletChains } from './fillet-chains';
import { filletReport } from './fillet-report';
import { namedEdges, pickedCreases } from './picked-creases';
import { growChains } from './sharp-chains';
import { SurfaceGraph } from './surface-graph';

export const edgeFillet = defineOperation({
  type: 'edge.fillet',
  revision: 1,
  title: 'Fillet',
  description:
    'Rounds sharp edges, convex or concave, by moving the nodes near them. No element is added or removed.',
  category: 'mesh',
  bodyKinds: ['mesh', 'polyhedron'],
  selection: 'edge',
  params: z.strictObject({
    body: bodyParameter,
    at: described(references, {
      title: 'Edges',
      description:
        'Each edge grows into its whole sharp chain, as far as the next corners. A face, group or region stands for its sharp edges.',
      input: 'selection',
    }),
    rings: described(z.int().min(1).max(50), {
      title: 'Rings',
      description:
        'How many rows of nodes move on each side of the edge. The fillet is about one row wider than this.',
    }),
    sharpAngle: described(z.number().min(1).max(170).default(30), {
      title: 'Sharp angle',
      description: 'An edge is sharp if the surface bends across it by more than this.',
      unit: 'degrees',
      advanced: true,
    }),
  }),
  suggest: () => ({ rings: 2 }),
  run({ body, ids, progress, params: { at, rings, sharpAngle } }) {
    const { mesh, lineage, notes } = asMesh(body, ids);
    const graph = new SurfaceGraph(mesh, sharpAngle);
    const picked = growChains(graph, pickedCreases(graph, body, at));
    const { fillet, chains } = blamingOnly(body, () =>
      filletChains({ graph, chains: picked, required: namedEdges(at), rings, progress }),
    );
    const report = filletReport(graph, chains, fillet, body.name);
    const skipped = picked.length - chains.length;
    const skipNotes =
      skipped > 0
        ? [`The mesh is too coarse along ${counted(skipped, 'chain')}, which stayed sharp.`]
        : [];
    return {
      bodies: [{ ...body, shape: fillet.mesh }],
      lineage,
      report: { ...report, notes: [...notes, ...skipNotes, ...report.notes] },
    };
  },
});

/** Keeps the triangles of a converted polyhedron, which the user never gets, out of a refusal. */
function blamingOnly<Result>({ shape }: Body, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Refusal) || shape.kind !== 'polyhedron') throw error;
    const view = surfaceViewOf(shape);
    const elements = error.elements.filter((text) => {
      const element = parseId(text);
      return element && existsIn(shape, element, view);
    });
    throw new Refusal(error.code, error.message, { elements, hint: error.hint });
  }
}
