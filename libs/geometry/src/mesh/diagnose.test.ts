import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Vec3 } from '../numerics/vector';
import { boxData } from '../operations/body-box/box-data';
import { diagnoseMesh } from './diagnose';

function boxes(...list: { corner: Vec3; size: number; inward?: boolean }[]) {
  const parts = list.map(({ corner, size }) => boxData(corner, [size, size, size], 1));
  return {
    positions: Float64Array.from(parts.flatMap(({ positions }) => [...positions])),
    triangles: Uint32Array.from(
      parts.flatMap(({ triangles }, i) =>
        [...(list[i].inward ? triangles.toReversed() : triangles)].map((corner) => corner + 8 * i),
      ),
    ),
  };
}

/** The number of classes that a relation makes of some items. */
function classesOf<Item>(items: Item[], related: (a: Item, b: Item) => boolean) {
  let classes: Item[][] = [];
  for (const item of items) {
    const near = classes.filter((members) => members.some((other) => related(item, other)));
    classes = [...classes.filter((members) => !near.includes(members)), [item, ...near.flat()]];
  }
  return classes.length;
}

describe('diagnoseMesh', () => {
  it('finds nothing wrong with a box', () => {
    const found = Object.entries(diagnoseMesh(boxData([0, 0, 0], [1, 2, 3], 3)));
    expect(found.filter(([, count]) => count > 0)).toEqual([['components', 1]]);
  });

  it('tells a solid wound inward from a cavity, far from the origin too', () => {
    const outer = { corner: [85_000, 7e6, 0], size: 1 } as const;
    const cavity = { corner: [85_000.1, 7e6 + 0.1, 0.1], size: 0.01, inward: true } as const;
    expect(diagnoseMesh(boxes(cavity)).inwardComponents).toBe(1);
    expect(diagnoseMesh(boxes(outer, cavity)).inwardComponents).toBe(0);
    expect(diagnoseMesh(boxes(outer, { ...cavity, corner: [0, 0, 0] })).inwardComponents).toBe(1);
  });

  it('counts triangles without area, and does not count the ends of lines as unused', () => {
    const positions = Float64Array.of(0, 0, 0, 1, 1, 1, 2, 2, 2, 5, 0, 0, 6, 0, 0);
    const data = { positions, triangles: Uint32Array.of(0, 1, 2), lines: Uint32Array.of(2, 3) };
    expect(diagnoseMesh(data)).toMatchObject({ degenerateFaces: 1, unusedVertices: 1 });
  });

  it('agrees with the definitions on random complexes', () => {
    const vertices = [0, 1, 2, 3, 4, 5, 6];
    const face = fc.shuffledSubarray(vertices, { minLength: 3, maxLength: 3 });
    const common = (a: number[], b: number[]) => a.filter((vertex) => b.includes(vertex)).length;
    fc.assert(
      fc.property(fc.array(face, { maxLength: 10 }), (faces) => {
        const edges = vertices.flatMap((b) => vertices.slice(0, b).map((a) => [a, b]));
        const on = (edge: number[]) => faces.filter((corners) => common(edge, corners) === 2);
        const runsAlong = ([a, b]: number[], f: number[]) => f[(f.indexOf(a) + 1) % 3] === b;
        const border = edges.filter((edge) => on(edge).length === 1);
        const fansAt = (v: number) =>
          classesOf(
            faces.filter((f) => f.includes(v)),
            (a, b) => common(a, b) > 1,
          );
        const data = { positions: new Float64Array(21), triangles: Uint32Array.from(faces.flat()) };
        expect(diagnoseMesh(data)).toMatchObject({
          components: classesOf(faces, (a, b) => common(a, b) > 0),
          borderEdges: border.length,
          borders: classesOf(border, (a, b) => common(a, b) > 0),
          nonManifoldEdges: edges.filter((edge) => on(edge).length > 2).length,
          nonManifoldVertices: vertices.filter((vertex) => fansAt(vertex) > 1).length,
          misorientedEdges: edges.filter(
            (e) => on(e).length === 2 && runsAlong(e, on(e)[0]) === runsAlong(e, on(e)[1]),
          ).length,
          duplicateFaces: faces.length - classesOf(faces, (a, b) => common(a, b) === 3),
          unusedVertices: 7 - new Set(faces.flat()).size,
        });
      }),
      { seed: 1, numRuns: 1500 },
    );
  });
});
