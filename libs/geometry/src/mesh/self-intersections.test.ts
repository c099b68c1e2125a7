import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { IdAllocator } from '../core/ids';
import { trianglesIntersect } from '../numerics/triangle-intersection';
import type { Vec3 } from '../numerics/vector';
import { boxData } from '../operations/body-box/box-data';
import { flattenMesh } from './flat-mesh';
import type { Mesh } from './mesh';
import { meshFromData } from './mesh-data';
import { MeshEdit } from './mesh-edit';
import { findSelfIntersections, newIntersections } from './self-intersections';

const box = meshFromData(boxData([0, 0, 0], [4, 4, 4], 4), new IdAllocator());
const vertexIds = [...box.vertices.toRows().ids];
const step = fc.integer({ min: -1, max: 5 });
const moves = fc.array(fc.tuple(fc.constantFrom(...vertexIds), fc.tuple(step, step, step)), {
  minLength: 1,
  maxLength: 6,
});

function moved(mesh: Mesh, targets: [number, Vec3][]) {
  const edit = new MeshEdit(mesh, new IdAllocator());
  for (const [vertex, position] of targets) edit.moveVertex(vertex, position);
  return edit.finish().mesh;
}

function byEveryPair(mesh: Mesh) {
  const { positions, faces } = flattenMesh(mesh);
  const corners = Array.from(faces.ids, (_, i) => faces.corners.subarray(3 * i, 3 * i + 3));
  return corners.flatMap((a, i) =>
    corners.flatMap((b, j) =>
      i < j && trianglesIntersect(positions, a[0], a[1], a[2], b[0], b[1], b[2])
        ? [[faces.ids[i], faces.ids[j]]]
        : [],
    ),
  );
}

describe('findSelfIntersections', () => {
  it('finds none in a box or in nothing', () => {
    const empty = meshFromData(
      { positions: new Float64Array(0), triangles: new Uint32Array(0) },
      new IdAllocator(),
    );
    for (const mesh of [box, empty]) {
      expect(findSelfIntersections(flattenMesh(mesh))).toEqual({ pairs: [], complete: true });
    }
  });

  it('finds what testing every pair finds', () => {
    const agrees = fc.property(moves, (targets) => {
      const mesh = moved(box, targets);
      expect(findSelfIntersections(flattenMesh(mesh)).pairs).toEqual(byEveryPair(mesh));
    });
    fc.assert(agrees, { seed: 1, numRuns: 20 });
  });

  it('says when a limit stopped it', () => {
    const surface = flattenMesh(moved(box, [[vertexIds[0], [5, 3, 3]]]));
    const { pairs } = findSelfIntersections(surface);
    expect(pairs.length).toBeGreaterThan(2);
    expect(findSelfIntersections(surface, { maxPairs: 2 })).toEqual({
      pairs: pairs.slice(0, 2),
      complete: false,
    });
    expect(findSelfIntersections(surface, { maxPairs: pairs.length }).complete).toBe(true);
    expect(findSelfIntersections(surface, { maxSteps: 10 }).complete).toBe(false);
  });
});

describe('newIntersections', () => {
  it('lists the pairs that meet now and did not before', () => {
    const agrees = fc.property(moves, moves, (earlier, later) => {
      const before = moved(box, earlier);
      const after = moved(before, later);
      const old = new Set(byEveryPair(before).map(String));
      const changed = later.flatMap(([vertex]) => after.cellsAt('face', vertex));
      expect(newIntersections(before, after, changed)).toEqual(
        byEveryPair(after).filter((pair) => !old.has(String(pair))),
      );
    });
    fc.assert(agrees, { seed: 2, numRuns: 20 });
  });
});
