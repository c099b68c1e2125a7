import { z } from 'zod';
import { meshFromData } from '../../mesh/mesh-data';
import { newBodies } from '../../operation/bodies';
import { defineOperation } from '../../operation/operation';
import { described, newBodyName, point3, positiveLength } from '../../operation/parameters';
import { boxData } from './box-data';

export const bodyBox = defineOperation({
  type: 'body.box',
  revision: 1,
  title: 'Box',
  description: 'Makes a closed box, with a grid of faces on each side.',
  category: 'create',
  bodyKinds: [],
  params: z.strictObject({
    name: newBodyName,
    size: described(z.tuple([positiveLength, positiveLength, positiveLength]).default([1, 1, 1]), {
      title: 'Size',
      description: 'Its extent along x, y and z.',
      unit: 'length',
    }),
    corner: described(point3.default([0, 0, 0]), {
      title: 'Corner',
      description: 'Its lowest corner.',
      unit: 'length',
    }),
    divisions: described(z.int().min(1).max(300).default(1), {
      title: 'Divisions',
      description: 'The number of faces along each edge.',
    }),
  }),
  suggest: () => ({ size: [10, 10, 10], divisions: 10 }),
  run(context) {
    const { name = 'Box', corner, size, divisions } = context.params;
    const shape = meshFromData(boxData(corner, size, divisions), context.ids);
    const [box] = newBodies(context, [{ name, shape }]);
    return {
      bodies: [box],
      report: { summary: `Made the box "${box.name}", ${size.join(' × ')}.` },
    };
  },
});
