import { z } from 'zod';
import { formatId } from '../../core/ids';
import type { JsonObject } from '../../core/json';
import { Refusal } from '../../core/refusal';
import { defineOperation } from '../../operation/operation';
import { bodyParameter, described, point2, positiveLength } from '../../operation/parameters';
import type { Superstructure } from '../../polyhedron/polyhedron';
import { admit } from '../../polyhedron/superstructures/admit';
import { derive } from '../../polyhedron/superstructures/derive';
import { directionAt, tidyDirection } from '../../polyhedron/superstructures/direction';
import { KIND_NAMES } from '../../polyhedron/superstructures/kinds';
import { buildingOf, previewOf } from './building';
import {
  CENTER,
  checkSizesParameter,
  DEPTH,
  directionParameter,
  heightList,
  HEIGHTS,
  WIDTH,
} from './object-parameters';
import { propose } from './propose';

const MOST_SUPERSTRUCTURES = 200;

const kind = z.enum(['chimney', 'terrace', 'glassRoof', 'dormer']);

/** A form in progress may hold anything. */
const wish = z.object({
  kind: kind.catch('dormer'),
  center: point2.optional().catch(undefined),
  direction: directionParameter.catch(undefined),
  width: positiveLength.optional().catch(undefined),
  depth: positiveLength.optional().catch(undefined),
  checkSizes: z.boolean().catch(true),
});

export const superstructureInsert = defineOperation({
  type: 'superstructure.insert',
  revision: 1,
  title: 'Add superstructure',
  description:
    'Puts a dormer, chimney, glass roof or terrace on a roof. It stays editable, and the building stays a closed solid.',
  category: 'building',
  bodyKinds: ['polyhedron', 'mesh'],
  params: z.strictObject({
    body: bodyParameter,
    kind: described(kind, { title: 'Kind', description: 'What to put on the roof.' }),
    center: described(point2, CENTER),
    width: described(positiveLength, WIDTH),
    depth: described(positiveLength, DEPTH),
    heights: described(heightList, HEIGHTS),
    direction: directionParameter,
    checkSizes: checkSizesParameter,
  }),
  suggest({ body, params }): JsonObject {
    const { direction, ...wanted } = wish.parse(params);
    const polyhedron = body && previewOf(body);
    if (!polyhedron) return { kind: wanted.kind };
    const { kind, center, width, depth, heights } = propose(polyhedron, {
      ...wanted,
      direction: direction && tidyDirection(direction),
    });
    return { kind, center, width, depth, heights };
  },
  run({ body, ids, params }) {
    const { kind, center, width, depth, heights } = params;
    const { polyhedron, lineage, notes, explaining } = buildingOf(body, ids);
    if (polyhedron.superstructures.size >= MOST_SUPERSTRUCTURES) {
      throw new Refusal(
        'too-many-superstructures',
        `A body can hold ${MOST_SUPERSTRUCTURES} superstructures.`,
        {
          elements: [formatId('body', body.id)],
          hint: 'Remove one first.',
        },
      );
    }
    const direction = params.direction
      ? tidyDirection(params.direction)
      : directionAt(derive(polyhedron).host, center);
    const object: Superstructure = { kind, center, direction, width, depth, heights };
    const shape = explaining(() => admit(polyhedron, ids.take('superstructure'), object, params));
    return {
      bodies: [{ ...body, shape }],
      lineage,
      report: {
        summary: `Added a ${width} × ${depth} ${KIND_NAMES[kind]} to "${body.name}".`,
        notes,
        figures: { superstructures: shape.superstructures.size },
      },
    };
  },
});
