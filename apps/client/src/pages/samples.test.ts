import { existsSync } from 'node:fs';
import { factsOf } from '@cohedra/geometry';
import { expect, it } from 'vitest';
import { History } from '../testing/models';
import { SAMPLES } from './samples';

it.each(SAMPLES)(
  'the sample $name is one closed solid, and has its picture',
  ({ steps, picture }) => {
    const history = new History();
    for (const [type, params] of steps) history.run(type, params);
    expect([...history.model.bodies.values()].map((body) => factsOf(body).closed)).toEqual([true]);
    expect(existsSync(new URL(`../../public/samples/${picture}`, import.meta.url))).toBe(true);
  },
);
