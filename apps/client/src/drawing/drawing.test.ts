import { add, type Mesh, pointAt } from '@cohedra/geometry';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { block, History } from '../testing/models';
import { type Drawing, HAS_COLOR, IS_CHANGED } from './drawing';
import { drawingOf } from './drawing-of';

function featuresOf({ features }: Drawing) {
  return [...features.values()]
    .flatMap(({ ends, isOpen }) =>
      Array.from(isOpen, (open, edge) => `${ends[2 * edge]} ${ends[2 * edge + 1]} ${open}`),
    )
    .sort();
}

/** The largest distance along an axis from a drawn corner or edge end to where the mesh has it. */
function largestError({ shape, origin, faces, features }: Drawing) {
  let largest = 0;
  const parts = [
    ...faces.map((part) => [part.corners, part.positions] as const),
    ...[...features.values()].map((part) => [part.ends, part.positions] as const),
  ];
  for (const [vertices, positions] of parts) {
    vertices.forEach((vertex, i) => {
      const drawn = add(origin, pointAt(positions, i));
      (shape as Mesh).position(vertex).forEach((value, axis) => {
        largest = Math.max(largest, Math.abs(value - drawn[axis]));
      });
    });
  }
  return largest;
}

const flagsOf = ({ faces }: Drawing) =>
  faces.flatMap(({ styles }) => [...styles.filter((_, i) => i % 4 === 3)]);

describe('the drawing of a mesh', () => {
  it('keeps the blocks that removing a vertex left alone', () => {
    const history = block(110);
    const before = drawingOf(history.mesh);
    history.run('vertex.remove', { at: [{ near: [5, 5, 10] }] });
    const after = drawingOf(history.mesh, before);

    expect(before.faces.length).toBe(9);
    // The block that lost the faces, and the last one, which gains the new ones.
    expect(after.faces.filter((part) => !before.faces.includes(part)).length).toBeLessThanOrEqual(
      2,
    );
    expect(
      [...after.features.values()].every((edges) => [...before.features.values()].includes(edges)),
    ).toBe(true);
    expect(after.faces.flatMap(({ ids }) => [...ids])).toEqual([
      ...history.mesh.faces.toRows().ids,
    ]);
  });

  it('equals a fresh one after any edits, forwards and back', () => {
    const place = fc.integer({ min: 1, max: 9 });
    const edit = fc.oneof(
      fc
        .tuple(place, fc.constantFrom(0, 5, 10))
        .map(([x, y]) => ['vertex.remove', { at: [{ near: [x, y, 10] }] }] as const),
      fc
        .constantFrom(0, 10)
        .map((x) => ['edge.fillet', { at: [{ near: [x, 0, 5] }], rings: 1 }] as const),
    );
    const start = block(16);
    let followed = 0;
    fc.assert(
      fc.property(
        fc.uniqueArray(edit, { minLength: 2, maxLength: 4, selector: JSON.stringify }),
        (edits) => {
          const history = Object.assign(new History(), start);
          const meshes = [
            history.mesh,
            ...edits.map(([type, params]) => history.run(type, params).mesh),
          ];
          let drawing = drawingOf(meshes[0]);
          for (const mesh of [...meshes.slice(1), ...meshes.toReversed().slice(1)]) {
            const { origin } = drawing;
            drawing = drawingOf(mesh, drawing);
            if (drawing.origin === origin) followed++;
            expect(featuresOf(drawing)).toEqual(featuresOf(drawingOf(mesh)));
            expect(largestError(drawing)).toBeLessThan(1e-6);
          }
        },
      ),
      { seed: 7, numRuns: 8 },
    );
    expect(followed).toBeGreaterThan(30);
  });

  it('keeps its precision at national-grid coordinates', () => {
    expect(
      largestError(drawingOf(block(7, [2_683_001.123, 1_248_002.456, 408.789]).mesh)),
    ).toBeLessThan(1e-6);
  });

  it('finds the creases of a box and hides the diagonals of its quadrilaterals', () => {
    expect(featuresOf(drawingOf(block(5).mesh))).toHaveLength(12 * 5);
    const square = new History().import({
      positions: Float64Array.of(0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0),
      triangles: Uint32Array.of(0, 1, 2, 0, 2, 3),
      continuesPolygon: Uint8Array.of(0, 1),
    });
    expect(flagsOf(drawingOf(square.mesh))).toEqual([0b100, 0b100, 0b100, 0b001, 0b001, 0b001]);
  });

  it('shows borders as open, and no crease beside a flipped face', () => {
    const flipped = new History().import({
      positions: Float64Array.of(0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0),
      triangles: Uint32Array.of(0, 1, 2, 0, 3, 2),
    });
    expect(featuresOf(drawingOf(flipped.mesh)).map((edge) => edge.at(-1))).toEqual([
      '1',
      '1',
      '1',
      '1',
    ]);
  });

  it('draws the points of a point body in their colours', () => {
    const cloud = new History().import(
      {
        positions: Float64Array.of(0, 0, 0, 2, 0, 0),
        triangles: new Uint32Array(0),
        attributes: [
          {
            kind: 'vertex',
            width: 3,
            name: 'color',
            values: Float64Array.of(1, 0, 0.2, NaN, NaN, NaN),
          },
        ],
      },
      'points',
    );
    const [points] = drawingOf(cloud.mesh).points;
    expect([...points.positions]).toEqual([-1, 0, 0, 1, 0, 0]);
    expect([...points.styles]).toEqual([255, 0, 51, HAS_COLOR, 0, 0, 0, 0]);
  });

  it('gives a face the colour of its material', () => {
    const painted = new History().import({
      positions: Float64Array.of(0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0),
      triangles: Uint32Array.of(0, 1, 2, 0, 2, 3),
      groups: [
        { name: 'paint', properties: { color: [0, 1, 0] }, members: { face: Uint32Array.of(1) } },
      ],
    });
    const [{ styles }] = drawingOf(painted.mesh).faces;
    expect([...styles.subarray(8, 16)]).toEqual([0, 0, 0, 0, 0, 255, 0, HAS_COLOR]);
  });

  it('marks what a preview moved, and nothing in the applied result', () => {
    const history = block(16);
    const real = drawingOf(history.mesh);
    history.run('edge.fillet', { at: [{ near: [0, 0, 5] }], rings: 2 });
    const [preview] = drawingOf(history.mesh, real, true).faces;
    const marked = [...preview.corners].filter((_, i) => preview.styles[4 * i + 3] & IS_CHANGED);
    const moved = [...preview.vertexIds].filter(
      (id) => String(history.mesh.position(id)) !== String((real.shape as Mesh).position(id)),
    );

    expect(moved.length).toBeGreaterThan(16);
    expect(new Set(marked)).toEqual(new Set(moved));
    expect(flagsOf(drawingOf(history.mesh, real)).some((flags) => flags & IS_CHANGED)).toBe(false);
  });
});

describe('the drawing of a polyhedron', () => {
  it('has each edge once, and names the superstructure of its triangles', () => {
    const house = new History().run('body.house');
    expect(featuresOf(drawingOf(house.body.shape))).toHaveLength(15);
    house.run('superstructure.insert', {
      kind: 'chimney',
      center: [3, 2],
      width: 1,
      depth: 1,
      heights: [8],
    });
    const { faces, features } = drawingOf(house.body.shape);
    expect(features.get(0)!.isOpen).toHaveLength(15 + 12);
    expect(faces[0].isSuperstructure!.filter(Boolean)).toHaveLength(5 * 2);
  });
});
