import { describe, expect, it } from 'vitest';
import { Workbench } from '../../testing/workbench';
import { bodyBox } from './body-box';

describe('body.box', () => {
  it.each([1, 2, 7])('makes a closed, outward box of quadrilaterals with %i divisions', (n) => {
    const bench = new Workbench();
    bench.run(bodyBox, { size: [2, 3, 4], corner: [-1, 5, 0], divisions: n });
    expect(bench.facts).toMatchObject({
      name: 'Box',
      closed: true,
      misorientedEdges: 0,
      vertices: 6 * n * n + 2,
      faces: 6 * n * n,
      triangles: 12 * n * n,
      bounds: { min: [-1, 5, 0], max: [1, 8, 4] },
    });
    expect(bench.facts.volume).toBeCloseTo(24, 10);
    expect(bench.facts.area).toBeCloseTo(52, 10);
  });

  it('numbers a name that is taken', () => {
    const bench = new Workbench();
    bench.run(bodyBox);
    bench.run(bodyBox);
    expect(bench.body.name).toBe('Box 2');
  });

  it.each([{ size: [1, 0, 1] }, { divisions: 301 }, { divisions: 1.5 }, { width: 1 }])(
    'refuses %j',
    (params) => {
      expect(new Workbench().refusal(bodyBox, params).code).toBe('invalid-parameters');
    },
  );
});
