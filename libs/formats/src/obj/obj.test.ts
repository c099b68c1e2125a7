import { displayName, shapeToData } from '@cohedra/geometry';
import { describe, expect, it } from 'vitest';
import {
  attributeOf,
  bodiesOf,
  CUBE_FACES,
  membersOf,
  objCube,
  open,
  refusalOf,
  richModel,
} from '../testing/files';
import { writeModelFile } from '../write-model-file';

const SQUARE = 'v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\n';

describe('reading OBJ', () => {
  it('takes every form of index, continued lines and faces before their vertices', async () => {
    const text = `f 1/1 2//2 \\\n 3/3/3 # first\n# C:\\models\\\n${SQUARE}f -4 -2\\\r\n-1/-1/-1`;
    expect([...(await open('a.obj', text)).data.triangles]).toEqual([0, 1, 2, 0, 2, 3]);
  });

  it('reads polylines, weights and colours', async () => {
    const { data } = await open('a.obj', 'v 0 0 0 255 0 51\nv 1 0 0 0.5\nv 1 1 0 0 1 0\nl 1 2 3');
    expect([...data.positions]).toEqual([0, 0, 0, 1, 0, 0, 1, 1, 0]);
    expect([...data.lines!]).toEqual([0, 1, 1, 2]);
    expect(attributeOf(data, 'vertex')).toEqual([1, 0, 0.2, NaN, NaN, NaN, 0, 1 / 255, 0]);
  });

  it('makes groups of g and usemtl, and ends groups with their object', async () => {
    const first = `o A\n${SQUARE}g a b\nusemtl Material #2\nf 1 2 3\ng default\nf 1 3 4\ng c\nl 1 3\n`;
    const { data, facts } = await open('a.obj', `mtllib gone.mtl\n${first}o B\n${objCube(5)}`);
    expect(membersOf(data)).toEqual({ a: [0], b: [0], 'Material #2': [0, 1] });
    expect(facts[1]).toMatchObject({ name: 'B', groups: ['Material #2'] });
  });

  it('deals a list of vertices at the top out to the objects that use it', async () => {
    const text = `${SQUARE}v 5 0 0\nv 6 0 0\nv 6 1 0\no A\nf 1 2 3\no empty\no B\nf 5 6 7\no cloud\nv 9 9 9\n`;
    expect((await open('a.obj', text)).facts).toMatchObject([
      { name: 'A', vertices: 4 },
      { name: 'B', vertices: 3 },
      { name: 'cloud', kind: 'points', vertices: 1 },
    ]);
  });

  it('drops faces that repeat a vertex, but keeps a triangle written as a quad', async () => {
    const { facts, notes } = await open(
      'a.obj',
      `${SQUARE}f 1 1 2\nf 1 2 3 3\nf 1 2\nf 1 3 1 4\nsurf 0 1\n`,
    );
    expect(facts[0].triangles).toBe(1);
    expect(notes).toMatch(/"surf" on line 9.*Dropped 3 faces/s);
  });

  it('warns of a file that may be cut short, which OBJ does not mark', async () => {
    expect((await open('a.obj', objCube().slice(0, -4))).notes).toMatch(/cut short/);
    expect((await open('a.obj', objCube().trimEnd())).notes).toBe('');
    expect((await open('a.obj', SQUARE)).notes).toMatch(/no faces/);
  });

  it('cleans names', async () => {
    const { facts } = await open('a.obj', `o a\x07b${'😀'.repeat(200)}\n${objCube()}`);
    expect(displayName.parse(facts[0].name)).toBe(`a b${'😀'.repeat(98)}`);
  });

  it.each([
    ['f 1 2 5\n', /^file-bad-index.*line 5.*index 5.*4 vertices/],
    ['f 0 1 2\n', /^file-bad-index.*line 5.*counts from 1/],
    ['f 1 2 -5\n', /^file-bad-index.*line 5/],
    ['f 1 2 4294967297\n', /^file-bad-index.*line 5/],
    ['f 1 2 3.5\n', /^file-malformed.*line 5.*"3.5"/],
    ['f 1 2', /^file-truncated.*line 5/],

    ['f 1 2 3\nv', /^file-truncated.*line 6/],
    ['v 1 2\nf 1 2 3\n', /^file-malformed.*line 5.*a number/],
    ['v 1 nan 2\n', /^file-non-finite.*line 5/],
    ['v 1 1e999 2\n', /^file-non-finite.*line 5/],
    ['v 1,5 2 3\n', /^file-malformed.*line 5.*comma.*decimal point/],
    ['v1 2 3\n', /^file-malformed.*line 5/],
  ])('refuses %j', async (tail, expected) => {
    expect(await refusalOf('a.obj', SQUARE + tail)).toMatch(expected);
  });
});

describe('writing OBJ', () => {
  const roundTrip = async (bodies: ReturnType<typeof richModel>) =>
    open('a.obj', (await writeModelFile('obj', bodies)).bytes);

  it('keeps bodies, groups, polygons, colours, lines and every digit', async () => {
    const contents = (bodies: ReturnType<typeof richModel>) =>
      bodies.map(({ name, shape }) => ({ name, ...shapeToData(shape) }));
    expect(contents((await roundTrip(richModel())).bodies)).toEqual(contents(richModel()));
  });

  it('keeps open bodies apart where they meet', async () => {
    const { data } = await open('a.obj', objCube(0, CUBE_FACES.slice(1)));
    const { facts } = await roundTrip(bodiesOf({ original: data, copy: data }));
    expect(facts).toMatchObject([{ name: 'original' }, { name: 'copy' }]);
  });

  it('lets no name leave its line', async () => {
    const { data } = await open('a.obj', objCube());
    const hostile = 'x\nv 9 9 9\r\u2028f 1 2 3\\';
    const members = { face: Uint32Array.of(0, 1) };
    const groups = [
      { name: hostile, members },
      { name: `m${hostile}`, members, properties: { material: true } },
    ];
    const { bytes } = await writeModelFile('obj', bodiesOf({ [hostile]: { ...data, groups } }));
    const text = new TextDecoder().decode(bytes);
    expect(text.match(/^[vf] /gm)).toHaveLength(14);
    expect(text).not.toMatch(/\\$/m);
  });
});
