import { z } from 'zod';
import { formatId } from '../../core/ids';
import { Refusal } from '../../core/refusal';
import { EVERY_BODY_KIND } from '../../operation/bodies';
import { defineOperation } from '../../operation/operation';
import { bodyParameter, described, displayName } from '../../operation/parameters';

export const bodyRename = defineOperation({
  type: 'body.rename',
  revision: 1,
  title: 'Rename',
  description: 'Gives a body another name.',
  category: 'body',
  bodyKinds: EVERY_BODY_KIND,
  params: z.strictObject({
    body: bodyParameter,
    name: described(displayName, { title: 'Name', description: 'A name that no other body has.' }),
  }),
  suggest: ({ body }) => ({ name: body?.name ?? '' }),
  run({ model, body, params: { name } }) {
    const namesake = [...model.bodies.values()].find(
      (other) => other !== body && other.name === name,
    );
    if (namesake) {
      throw new Refusal('name-taken', `Another body is already named "${name}".`, {
        elements: [formatId('body', namesake.id)],
        hint: 'Choose another name.',
      });
    }
    return {
      bodies: [{ ...body, name }],
      report: { summary: `Renamed "${body.name}" to "${name}".` },
    };
  },
});
