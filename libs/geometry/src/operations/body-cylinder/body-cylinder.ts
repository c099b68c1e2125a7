import { z } from 'zod';
import { meshFromData } from '../../mesh/mesh-data';
import { newBodies } from '../../operation/bodies';
import { defineOperation } from '../../operation/operation';
import { described, newBodyName, point3, positiveLength } from '../../operation/parameters';
import { cylinderData } from './cylinder-data';

export const bodyCylinder = defineOperation({
  type: 'body.cylinder',
  revision: 1,
  title: 'Cylinder',
  description: 'Makes a closed cylinder that stands along z.',
  category: 'create',
  bodyKinds: [],
  params: z.strictObject({
    name: newBodyName,
    radius: described(positiveLength.default(0.5), {
      title: 'Radius',
      description: 'The distance from its axis to the vertices of its wall.',
      unit: 'length',
    }),
    height: described(positiveLength.default(1), {
      title: 'Height',
      description: 'Its extent along z.',
      unit: 'length',
    }),
    base: described(point3.default([0, 0, 0]), {
      title: 'Base centre',
      description: 'The centre of its lower cap.',
      unit: 'length',
    }),
    sides: described(z.int().min(3).max(1000).default(32), {
      title: 'Sides',
      description: 'The number of faces round it.',
    }),
    wallDivisions: described(z.int().min(1).max(300).default(1), {
      title: 'Wall divisions',
      description: 'The number of faces from the base to the top.',
    }),
    capDivisions: described(z.int().min(1).max(100).default(1), {
      title: 'Cap divisions',
      description: 'The number of faces from the rim of a cap to its centre.',
    }),
  }),
  // Faces about as long as wide on both sides of a rim, which is what a fillet needs.
  suggest: () => ({ radius: 5, height: 10, sides: 48, wallDivisions: 16, capDivisions: 8 }),
  run(context) {
    const { name = 'Cylinder', radius, height } = context.params;
    const shape = meshFromData(cylinderData(context.params), context.ids);
    const [cylinder] = newBodies(context, [{ name, shape }]);
    const summary = `Made the cylinder "${cylinder.name}", of radius ${radius} and height ${height}.`;
    return { bodies: [cylinder], report: { summary } };
  },
});
