import { z } from 'zod';
import { factsOf } from '../../model/body-facts';
import type { Body } from '../../model/model';
import { EVERY_BODY_KIND, newBodies } from '../../operation/bodies';
import { defineOperation } from '../../operation/operation';
import {
  bodyParameter,
  described,
  LONGEST_NAME,
  newBodyName,
  point3,
} from '../../operation/parameters';
import { translation } from '../body-transform/affine-map';
import { superstructureNotes, transformShape } from '../body-transform/transform-shape';
import { copyShape } from './copy-shape';

const SUFFIX = ' copy';

export const bodyDuplicate = defineOperation({
  type: 'body.duplicate',
  revision: 1,
  title: 'Duplicate',
  description: 'Makes an independent copy of a body, with its groups and all else that it holds.',
  category: 'body',
  bodyKinds: EVERY_BODY_KIND,
  params: z.strictObject({
    body: bodyParameter,
    name: newBodyName,
    offset: described(point3.default([0, 0, 0]), {
      title: 'Offset',
      description: 'How far from the original to put the copy, along x, y and z.',
      unit: 'length',
    }),
  }),
  suggest: ({ body }) => ({ offset: [body ? stepAside(body) : 0, 0, 0] }),
  run(context) {
    const { body, params } = context;
    const name = params.name ?? body.name.slice(0, LONGEST_NAME - SUFFIX.length) + SUFFIX;
    let shape = copyShape(body.shape, context.ids);
    if (params.offset.some((step) => step !== 0)) {
      shape = transformShape(shape, translation(params.offset));
    }
    const [copy] = newBodies(context, [{ name, shape, properties: body.properties }]);
    const summary = `Duplicated "${body.name}" as "${copy.name}".`;
    return { bodies: [copy], report: { summary, notes: superstructureNotes(shape) } };
  },
});

/** A round distance along x that puts the copy clear of the original. */
function stepAside(body: Body): number {
  const { bounds } = factsOf(body);
  return bounds ? Number((1.2 * (bounds.max[0] - bounds.min[0])).toPrecision(2)) : 0;
}
