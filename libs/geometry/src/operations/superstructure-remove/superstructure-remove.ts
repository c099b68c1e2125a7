import { z } from 'zod';
import { formatId } from '../../core/ids';
import { counted } from '../../core/words';
import { defineOperation } from '../../operation/operation';
import { bodyParameter, described, references } from '../../operation/parameters';
import { makePolyhedron } from '../../polyhedron/polyhedron';
import { derive } from '../../polyhedron/superstructures/derive';
import { KIND_NAMES } from '../../polyhedron/superstructures/kinds';
import { pickObjects } from '../superstructure-change/pick-objects';

export const superstructureRemove = defineOperation({
  type: 'superstructure.remove',
  revision: 1,
  title: 'Remove superstructure',
  description:
    'Takes dormers, chimneys, glass roofs or terraces off a roof, which is then exactly as it was.',
  category: 'building',
  bodyKinds: ['polyhedron'],
  selection: 'superstructure',
  params: z.strictObject({
    body: bodyParameter,
    at: described(references, {
      title: 'Superstructures',
      description: 'The objects to remove.',
      input: 'selection',
    }),
  }),
  run({ body, params }) {
    const { polyhedron, picked } = pickObjects(body, params.at);
    const superstructures = new Map(polyhedron.superstructures);
    for (const [id] of picked) superstructures.delete(id);
    const shape = makePolyhedron({ ...polyhedron, superstructures });

    const notes = [...derive(shape).leftOut]
      .filter(([id]) => !derive(polyhedron).leftOut.has(id))
      .map(
        ([id, { message }]) =>
          `${formatId('superstructure', id)} is kept, but no longer built. ${message}`,
      );
    const what =
      picked.length === 1
        ? `a ${KIND_NAMES[picked[0][1].kind]}`
        : counted(picked.length, 'superstructure');
    return {
      bodies: [{ ...body, shape }],
      report: {
        summary: `Removed ${what} from "${body.name}".`,
        notes,
        figures: { superstructures: superstructures.size },
      },
    };
  },
});
