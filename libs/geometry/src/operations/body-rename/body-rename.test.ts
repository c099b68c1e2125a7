import { describe, expect, it } from 'vitest';
import { Workbench } from '../../testing/workbench';
import { bodyBox } from '../body-box/body-box';
import { bodyRename } from './body-rename';

describe('body.rename', () => {
  it('changes the name alone, in a patch that holds no geometry', () => {
    const bench = new Workbench();
    bench.run(bodyBox, { divisions: 20 });
    const before = bench.facts;
    const { bytes } = bench.run(bodyRename, { name: ' Träger <1> ' });
    expect(bench.facts).toEqual({ ...before, name: 'Träger <1>' });
    expect(bytes.length).toBeLessThan(300);
  });

  it('refuses the name of another body, and points to that body', () => {
    const bench = new Workbench();
    bench.run(bodyBox, { name: 'left' });
    bench.run(bodyBox, { name: 'right' });
    expect(bench.refusal(bodyRename, { body: 'left', name: 'right' })).toMatchObject({
      code: 'name-taken',
      elements: [bench.facts.id],
    });
  });

  it.each(['', '  ', 'two\nlines', 'x'.repeat(201)])('refuses the name %j', (name) => {
    const bench = new Workbench();
    bench.run(bodyBox);
    expect(bench.refusal(bodyRename, { name }).code).toBe('invalid-parameters');
  });
});
