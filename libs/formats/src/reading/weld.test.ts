import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  CUBE_CORNERS,
  CUBE_FACES,
  CUBE_TRIANGLES,
  membersOf,
  objCube,
  open,
  rows,
  stlSolid,
} from '../testing/files';
import { distanceBetween, leadersOf } from './near-points';

/** A cube whose faces each have their own corners, moved by up to `jitter`. */
function looseCube(jitter: number) {
  return CUBE_FACES.map((face, f) => {
    const corners = face.map((i) => CUBE_CORNERS[i].map((value) => value + (jitter * f) / 5));
    return `${rows(corners, 'v ')}f -4 -3 -2 -1\n`;
  }).join('');
}

describe('welding', () => {
  it('closes gaps within 1e-7 of the diagonal, and no wider ones', async () => {
    const { facts, notes } = await open('a.obj', looseCube(0.9e-7));
    expect(facts).toMatchObject([{ vertices: 8, faces: 6, closed: true }]);
    expect(notes).toMatch(/Welded 16 vertices/);
    expect((await open('a.obj', looseCube(6e-7))).facts[0].vertices).toBe(24);
  });

  it('is not misled by a far outlier', async () => {
    const { facts } = await open('a.obj', `${looseCube(0)}v 1e8 0 0\n`);
    expect(facts).toMatchObject([{ vertices: 9, faces: 6, volume: 1 }]);
  });

  it('leaves closed surfaces alone where they touch, even beside an open one', async () => {
    const { facts } = await open('a.obj', objCube(0) + objCube(1) + objCube(2, [CUBE_FACES[0]]));
    expect(facts).toMatchObject([{ vertices: 24, nonManifoldEdges: 0, borderEdges: 4 }]);
  });

  it('collapses an edge of no length only in an open object', async () => {
    const text = 'v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nv 0 0 0\n';
    const closed =
      text +
      rows(
        [
          [1, 3, 5],
          [5, 3, 2],
          [1, 5, 2],
          [1, 2, 4],
          [2, 3, 4],
          [3, 1, 4],
        ],
        'f ',
      );
    expect((await open('a.obj', closed)).facts).toMatchObject([{ vertices: 5, closed: true }]);
    const { facts } = await open('a.obj', closed + objCube(5, [CUBE_FACES[0]]));
    expect(facts).toMatchObject([{ vertices: 4 + 8, faces: 4 + 1 }]);
  });

  it.each([
    ['a.stl', stlSolid('left') + stlSolid('right', CUBE_TRIANGLES, 1)],
    ['a.obj', `o left\n${looseCube(0)}o right\n${objCube(1)}`],
    [
      'a.obj',
      `o left\n${objCube()}o right\n${rows(
        CUBE_FACES.map((f) => f.map((i) => i + 1)),
        'f ',
      )}`,
    ],
  ])('keeps closed objects that touch as two bodies: %s', async (name, text) => {
    const { facts } = await open(name, text);
    expect(facts).toMatchObject(
      ['left', 'right'].map((name) => ({ name, vertices: 8, volume: 1 })),
    );
  });

  it('joins the patches of one surface into a body with groups', async () => {
    const text =
      stlSolid('inlet', CUBE_TRIANGLES.slice(0, 2)) + stlSolid('wall', CUBE_TRIANGLES.slice(2));
    const { facts, data } = await open('duct.stl', text + stlSolid('far', CUBE_TRIANGLES, 3));
    expect(facts).toMatchObject([{ name: 'duct', vertices: 8, volume: 1 }, { name: 'far' }]);
    expect(membersOf(data)).toEqual({ inlet: [0, 1], wall: [2, 3, 4, 5, 6, 7, 8, 9, 10, 11] });
  });

  it('keeps a rib on the solid whose vertices it shares', async () => {
    const { facts, notes } = await open('a.obj', `o box\n${objCube()}o rib\nv -1 -1 0\nf 1 5 9\n`);
    expect(facts).toMatchObject([{ vertices: 9, nonManifoldEdges: 1, groups: ['box', 'rib'] }]);
    expect(notes).not.toMatch(/Welded/);
  });

  it('does not join sheets that only have a corner in the same place', async () => {
    const sheet = (x: number) => `o s${x}\nv 0 0 0\nv ${x} 0 0\nv ${x} 1 0\nf -3 -2 -1\n`;
    expect((await open('a.obj', sheet(1) + sheet(-1))).facts).toHaveLength(2);
  });

  it('finds the same leaders as a search of all pairs', () => {
    const coordinates = fc.array(fc.integer({ min: -12, max: 12 }), {
      minLength: 300,
      maxLength: 300,
    });
    fc.assert(
      fc.property(coordinates, (values) => {
        const positions = Float64Array.from(values, (value) => value / 2);
        const vertices = new Uint32Array(100).map((_, i) => i);
        const expected: number[] = [];
        for (const v of vertices) {
          const near = expected.findIndex(
            (l, i) => l === i && distanceBetween(positions, i, v) <= 1.2,
          );
          expected.push(near < 0 ? v : near);
        }
        expect([...leadersOf(positions, vertices, 1.2)]).toEqual(expected);
      }),
      { seed: 1, numRuns: 50 },
    );
  });
});
