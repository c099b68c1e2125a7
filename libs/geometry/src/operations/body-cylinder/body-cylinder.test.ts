import { describe, expect, it } from 'vitest';
import { flattenMesh } from '../../mesh/flat-mesh';
import { findSelfIntersections } from '../../mesh/self-intersections';
import { Workbench } from '../../testing/workbench';
import { bodyCylinder } from './body-cylinder';

describe('body.cylinder', () => {
  it.each([
    [3, 1, 1],
    [7, 2, 3],
    [48, 16, 8],
  ])('makes a regular prism of %i sides', (sides, wallDivisions, capDivisions) => {
    const bench = new Workbench();
    bench.run(bodyCylinder, { radius: 2, height: 5, sides, wallDivisions, capDivisions });
    const cap = 2 * sides * Math.sin((2 * Math.PI) / sides);
    expect(bench.facts).toMatchObject({
      closed: true,
      misorientedEdges: 0,
      faces: sides * (wallDivisions + 2 * capDivisions),
    });
    expect(bench.facts.volume).toBeCloseTo(5 * cap, 10);
    expect(bench.facts.area).toBeCloseTo(2 * cap + 20 * sides * Math.sin(Math.PI / sides), 10);
    expect(findSelfIntersections(flattenMesh(bench.mesh)).pairs).toEqual([]);
  });

  it('stands on its base centre, with exact bounds', () => {
    const bench = new Workbench();
    bench.run(bodyCylinder, { base: [1, 2, 3] });
    expect(bench.facts.bounds).toEqual({ min: [0.5, 1.5, 3], max: [1.5, 2.5, 4] });
  });

  it.each([{ sides: 2 }, { radius: 0 }, { capDivisions: 101 }])('refuses %j', (params) => {
    expect(new Workbench().refusal(bodyCylinder, params).code).toBe('invalid-parameters');
  });
});
