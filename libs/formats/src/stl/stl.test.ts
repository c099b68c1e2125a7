import { describe, expect, it } from 'vitest';
import {
  attributeOf,
  CUBE_CORNERS,
  CUBE_TRIANGLES,
  open,
  refusalOf,
  stlSolid,
} from '../testing/files';

function binaryCube(title = '', { count = 12, spare = 0 } = {}) {
  const bytes = Buffer.alloc(84 + 50 * 12);
  bytes.write(title, 'latin1');
  bytes.writeUInt32LE(count, 80);
  CUBE_TRIANGLES.forEach((triangle, face) => {
    triangle
      .flatMap((corner) => CUBE_CORNERS[corner])
      .forEach((value, i) =>
        bytes.writeFloatLE(value || (face % 2 ? -0 : 0), 96 + 50 * face + 4 * i),
      );
    bytes.writeUInt16LE(spare, 132 + 50 * face);
  });
  return bytes;
}

const CUBE = [{ vertices: 8, triangles: 12, volume: 1 }];

describe('reading STL', () => {
  it.each(['solid cube', 'OFF', '{', 'v 1 2 3', '<stl>', '\xFF\xFE'])(
    'reads binary with the title %j',
    async (title) => {
      const bytes = binaryCube(title.padEnd(80));
      expect((await open('a.stl', bytes)).facts).toMatchObject(CUBE);
      expect(
        (await open('a.stl', Buffer.concat([bytes, Buffer.from('\r\n')]))).facts,
      ).toMatchObject(CUBE);
    },
  );

  it('says when the count disagrees with the length', async () => {
    const streamed = await open('a.stl', binaryCube('', { count: 0 }));
    expect(streamed.facts).toMatchObject(CUBE);
    expect(streamed.notes).toMatch(/declares no triangles/);
    expect((await open('a.stl', binaryCube('', { count: 10 }))).notes).toMatch(/Ignored 100 bytes/);
  });

  it('reads both conventions for colour', async () => {
    const colorOf = async (title: string, spare: number) =>
      attributeOf((await open('a.stl', binaryCube(title, { spare }))).data, 'face').slice(0, 3);
    expect(await colorOf('', 0x801f)).toEqual([0, 0, 1]);
    expect(await colorOf('COLOR=', 0x001f)).toEqual([1, 0, 0]);
    expect(await colorOf('', 0x2020)).toEqual([]);
  });

  it('takes the liberties of text exporters', async () => {
    const text = stlSolid('my part');
    const variants = [
      text.replaceAll('normal 0 0 0', 'normal nan -1.#IND nan'),
      text.replaceAll(' normal 0 0 0', ''),
      text.replace(/end(loop|facet|solid)/g, 'end $1'),
      text.replace('\n', '\n  color 1 0 0\n'),
      text.replace(/(?<!part)\n/g, ' '),
    ];
    for (const variant of variants) {
      expect((await open('a.stl', variant)).facts).toMatchObject([{ ...CUBE[0], name: 'my part' }]);
    }
  });

  it('refuses what is cut short or not finite', async () => {
    const cut = binaryCube('solid cube').subarray(0, 400);
    expect(await refusalOf('a.stl', cut)).toMatch(
      /^file-truncated.*offset 400.*12 triangles.*after 6/,
    );
    expect(await refusalOf('a.stl', binaryCube('', { count: 0xffffffff }))).toMatch(
      /^file-truncated/,
    );
    const text = stlSolid('a').replace('endsolid a\n', '');
    expect(await refusalOf('a.stl', text)).toMatch(/^file-truncated.*line 86.*endsolid/);
    const broken = binaryCube();
    broken.writeFloatLE(NaN, 146);
    expect(await refusalOf('a.stl', broken)).toMatch(/^file-non-finite.*offset 146/);
  });
});
