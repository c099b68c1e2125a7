import { z } from 'zod';
import { type ElementId, formatId } from '../../core/ids';
import { type JsonObject, sameJson } from '../../core/json';
import { Refusal } from '../../core/refusal';
import type { Body } from '../../model/model';
import { defineOperation } from '../../operation/operation';
import {
  bodyParameter,
  described,
  point2,
  positiveLength,
  type Reference,
  references,
} from '../../operation/parameters';
import type { Polyhedron, Superstructure } from '../../polyhedron/polyhedron';
import { admit } from '../../polyhedron/superstructures/admit';
import { derive, refusalOf } from '../../polyhedron/superstructures/derive';
import { directionAt, tidyDirection } from '../../polyhedron/superstructures/direction';
import { depthAxisOf } from '../../polyhedron/superstructures/footprint';
import { KIND_NAMES } from '../../polyhedron/superstructures/kinds';
import { requireAllowedHeights, requireSizes } from '../../polyhedron/superstructures/rules';
import {
  CENTER,
  checkSizesParameter,
  DEPTH,
  directionParameter,
  heightList,
  HEIGHTS,
  WIDTH,
} from '../superstructure-insert/object-parameters';
import { pickObjects } from './pick-objects';

/** The cosine of about a quarter of a degree. */
const SAME_DIRECTION = 0.99999;

export const superstructureChange = defineOperation({
  type: 'superstructure.change',
  revision: 1,
  title: 'Change superstructure',
  description:
    'Moves, turns or resizes a dormer, chimney, glass roof or terrace. What is left out stays as it is.',
  category: 'building',
  bodyKinds: ['polyhedron'],
  selection: 'superstructure',
  params: z.strictObject({
    body: bodyParameter,
    at: described(references, {
      title: 'Superstructure',
      description: 'The object to change.',
      input: 'selection',
    }),
    center: described(point2.optional(), CENTER),
    width: described(positiveLength.optional(), WIDTH),
    depth: described(positiveLength.optional(), DEPTH),
    heights: described(heightList.optional(), HEIGHTS),
    direction: directionParameter,
    checkSizes: checkSizesParameter,
  }),
  suggest({ body, at }) {
    let values: JsonObject = {};
    if (body && at.length > 0) refusalOf(() => (values = presentValues(body, at)));
    return values;
  },
  run({ body, params }) {
    const { polyhedron, id, object } = pickOne(body, params.at);
    const {
      center = object.center,
      width = object.width,
      depth = object.depth,
      heights = object.heights,
    } = params;
    const turnsWithRoof = !sameJson(center, object.center) && followsRoof(polyhedron, object);
    const kept = turnsWithRoof ? directionAt(derive(polyhedron).host, center) : object.direction;
    const direction = params.direction ? tidyDirection(params.direction) : kept;
    const changed = { kind: object.kind, center, direction, width, depth, heights };
    return {
      bodies: [{ ...body, shape: admit(polyhedron, id, changed, params) }],
      report: {
        summary: `Changed the ${KIND_NAMES[object.kind]} ${formatId('superstructure', id)} on "${body.name}".`,
      },
    };
  },
});

function pickOne(
  body: Body,
  at: readonly Reference[],
): { polyhedron: Polyhedron; id: ElementId; object: Superstructure } {
  const { polyhedron, picked } = pickObjects(body, at);
  if (picked.length === 1) return { polyhedron, id: picked[0][0], object: picked[0][1] };
  throw new Refusal('several-superstructures', `${picked.length} superstructures are picked.`, {
    elements: picked.map(([id]) => formatId('superstructure', id)),
    hint: 'Change one at a time.',
  });
}

/** The direction is given only if it was chosen, so that a moved object can turn with the roof. */
function presentValues(body: Body, at: readonly Reference[]): JsonObject {
  const { polyhedron, id, object } = pickOne(body, at);
  const { kind: _kind, direction, ...values } = object;
  const { host, placements } = derive(polyhedron);
  const placement = placements.get(id);
  const isUnusual = refusalOf(() => {
    requireSizes(object);
    if (placement) requireAllowedHeights(host, placement);
  });
  return {
    ...values,
    ...(followsRoof(polyhedron, object) ? {} : { direction }),
    checkSizes: !isUnusual,
  };
}

function followsRoof(polyhedron: Polyhedron, object: Superstructure): boolean {
  const [x, y] = depthAxisOf(object);
  const usual = depthAxisOf({
    ...object,
    direction: directionAt(derive(polyhedron).host, object.center),
  });
  return x * usual[0] + y * usual[1] >= SAME_DIRECTION;
}
