import { describe, expect, it } from 'vitest';
import { Workbench } from '../../testing/workbench';
import { bodyBox } from '../body-box/body-box';
import { bodyDelete } from './body-delete';

describe('body.delete', () => {
  it('removes the named body and nothing else', () => {
    const bench = new Workbench();
    bench.run(bodyBox, { name: 'kept' });
    const { hash } = bench;
    bench.run(bodyBox, { name: 'spare' });
    bench.run(bodyDelete, { body: 'spare' });
    expect(bench.hash).toBe(hash);
  });

  it('never guesses which body is meant', () => {
    const bench = new Workbench();
    expect(bench.refusal(bodyDelete).code).toBe('body-not-found');
    bench.run(bodyBox);
    expect(bench.refusal(bodyDelete, { body: 'Bax' }).code).toBe('body-not-found');
    bench.run(bodyBox);
    expect(bench.refusal(bodyDelete).code).toBe('body-ambiguous');
  });
});
