import { describe, expect, it } from 'vitest';
import { attributeOf, open, refusalOf } from '../testing/files';
import { writeModelFile } from '../write-model-file';

const ENCODINGS = ['ascii', 'binary_little_endian', 'binary_big_endian'];
const SETTERS = {
  b: ['Int8', 1],
  B: ['Uint8', 1],
  h: ['Int16', 2],
  H: ['Uint16', 2],
  i: ['Int32', 4],
  f: ['Float32', 4],
  d: ['Float64', 8],
} as const;

/** Each row is a string of type letters and its numbers. */
function ply(encoding: string, header: string, rows: [string, ...number[]][], newline = '\n') {
  const head = `ply\nformat ${encoding} 1.0\ncomment C:\\\n${header.replaceAll('; ', '\n')}\nend_header\n`;
  const data = rows.flatMap(([types, ...values]) => {
    if (encoding === 'ascii') return [Buffer.from(values.join(' ') + newline)];
    return values.map((value, i) => {
      const [type, size] = SETTERS[types[i] as keyof typeof SETTERS];
      const view = new DataView(new ArrayBuffer(size));
      view[`set${type}`](0, value, encoding.includes('little'));
      return Buffer.from(view.buffer);
    });
  });
  return Buffer.concat([Buffer.from(head.replaceAll('\n', newline)), ...data]);
}

const XYZ = 'property float x; property float y; property float z';
const TRIANGLE = `element vertex 3; ${XYZ}; element face 1; property list uchar int vertex_indices`;
const CORNERS: [string, ...number[]][] = [
  ['fff', 0, 0, 0],
  ['fff', 1, 0, 0],
  ['fff', 0, 1, 0],
];

describe.each(ENCODINGS)('reading %s PLY', (encoding) => {
  it('takes any types, order and extra elements', async () => {
    const header = [
      'element camera 1; property list uchar float pose',
      'element face 1; property int part; property list uchar float texcoord; property list ushort short vertex_index',
      'element vertex 3; property double z; property uchar blue; property uchar green; property uchar red; property char x; property int16 y',
      'element edge 1; property int vertex1; property int vertex2',
    ].join('; ');
    const { data, notes } = await open(
      'a.ply',
      ply(encoding, header, [
        ['Bff', 2, 0.5, 0.5],
        ['iBfHhhh', 7, 1, 0.5, 3, 0, 1, 2],
        ['dBBBbh', 0.1, 255, 0, 51, -1, 0],
        ['dBBBbh', 0.1, 0, 0, 0, 1, 0],
        ['dBBBbh', 0.1, 0, 0, 0, 0, -300],
        ['ii', 2, 0],
      ]),
    );
    expect([...data.positions]).toEqual([-1, 0, 0.1, 1, 0, 0.1, 0, -300, 0.1]);
    expect([...data.triangles, ...data.lines!]).toEqual([0, 1, 2, 2, 0]);
    expect(attributeOf(data, 'vertex').slice(0, 3)).toEqual([0.2, 0, 1]);
    expect(attributeOf(data, 'face', 'part')).toEqual([7]);
    expect(notes).toMatch(/"camera" element.*Texture/s);
  });

  it('makes a point body that keeps its normals and values through an export', async () => {
    const header = `element vertex 2; ${XYZ}; ${XYZ.replace(/ (?=[xyz])/g, ' n')}; property float intensity`;
    const first = await open(
      'a.ply',
      ply(encoding, header, [
        ['fffffff', 1, 2, 3, 0, 0, 1, 9],
        ['fffffff', 1, 2, 3, 1, 0, 0, NaN],
      ]),
    );
    expect(first.facts).toMatchObject([{ kind: 'points', vertices: 2 }]);
    expect(attributeOf(first.data, 'vertex', 'normal')).toEqual([0, 0, 1, 1, 0, 0]);
    expect(attributeOf(first.data, 'vertex', 'intensity')).toEqual([9, NaN]);
    const { bytes, notes } = await writeModelFile(
      encoding === 'ascii' ? 'ply-text' : 'ply',
      first.bodies,
    );
    expect(notes).toEqual([]);
    expect((await open('a.ply', bytes)).hash).toBe(first.hash);
  });

  it('reads triangle strips', async () => {
    const header = `element vertex 4; ${XYZ}; element tristrips 1; property list int int vertex_indices`;
    const bytes = ply(encoding, header, [
      ...CORNERS,
      ['fff', 1, 1, 0],
      ['iiiiii', 5, 0, 1, 2, 3, -1],
    ]);
    expect([...(await open('a.ply', bytes)).data.triangles]).toEqual([0, 1, 2, 2, 1, 3]);
  });

  it.each(['\n', '\r\n', '\r'])(
    'finds data that starts with a line feed after %j',
    async (newline) => {
      const header = `element vertex 1; ${XYZ.replaceAll('float', 'uchar')}`;
      const { data } = await open('a.ply', ply(encoding, header, [['BBB', 10, 13, 0]], newline));
      expect([...data.positions]).toEqual([10, 13, 0]);
    },
  );

  it('names the place of a fault', async () => {
    const place = encoding === 'ascii' ? 'line \\d+' : 'byte offset \\d+';
    const refusal = (header: string, face: [string, ...number[]]) =>
      refusalOf('a.ply', ply(encoding, header, [...CORNERS, face]));
    expect(await refusal(TRIANGLE, ['Biii', 3, 0, 1, -1])).toMatch(
      RegExp(`^file-bad-index.*${place}.*-1`),
    );
    expect(await refusal(TRIANGLE, ['Bii', 3, 0, 1])).toMatch(RegExp(`^file-truncated.*${place}`));
    const huge = TRIANGLE.replace('vertex 3', 'vertex 99999999999');
    expect(await refusal(huge, ['Biii', 3, 0, 1, 2])).toMatch(RegExp(`^file-truncated.*${place}`));
    expect(await refusal(TRIANGLE.replace('float z', 'quad z'), ['B', 0])).toMatch(
      /line 7.*"quad"/,
    );
  });
});

it('refuses text whose lines do not match the header', async () => {
  const text = ply('ascii', TRIANGLE, [...CORNERS, ['', 3, 0, 1, 2]]).toString();
  expect(await refusalOf('a.ply', text.replace('1 0 0', '1 0 0 4'))).toMatch(
    /line 12.*more values/,
  );
  expect(await refusalOf('a.ply', text.replace('1 0 0', '1 0'))).toMatch(/line 12.*line ends/);
  expect(await refusalOf('a.ply', `${text}3 2 1 0\n`)).toMatch(/line 15.*more lines/);
});
