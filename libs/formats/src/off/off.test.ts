import { describe, expect, it } from 'vitest';
import { attributeOf, CUBE_CORNERS, CUBE_FACES, open, refusalOf, rows } from '../testing/files';

const CUBE = rows(CUBE_CORNERS) + rows(CUBE_FACES, '4 ');

describe('reading OFF', () => {
  it.each([
    `OFF\n8 6 12\n${CUBE}`,
    `OFF 8 6 0\n${CUBE}`,
    `OFF8 6 0\n${CUBE}`,
    `# a cube\nOFF # keyword\n\n8 6\n${CUBE}`,
    `8 6 12\n${CUBE}0 1\n1 3\n`,
    `nOFF\n3\n8 6 0\n${CUBE}`,
    `4OFF\n8 6 0\n${rows(CUBE_CORNERS.map((corner) => [...corner.map((c) => 2 * c), 2]))}${rows(CUBE_FACES, '4 ')}`,
  ])('takes header %#', async (text) => {
    expect((await open('a.off', text)).facts).toMatchObject([{ vertices: 8, faces: 6, volume: 1 }]);
  });

  it('tells normals from colours', async () => {
    const triangle = (extras: string) =>
      `3 1 0\n0 0 0 ${extras}\n1 0 0 ${extras}\n0 1 0 ${extras}\n3 0 1 2 255 0 51\n`;
    expect(attributeOf((await open('a.off', `NOFF\n${triangle('0 0 1')}`)).data, 'vertex')).toEqual(
      [],
    );
    const { data } = await open('a.off', `CNOFF\n${triangle('0 0 1 .5 .25 1 1')}`);
    expect(attributeOf(data, 'vertex').slice(0, 3)).toEqual([0.5, 0.25, 1]);
    expect(attributeOf(data, 'face')).toEqual([1, 0, 0.2]);
  });

  it.each([
    [`OFF\n8 7 0\n${CUBE}`, /^file-truncated.*line 17.*face 7 of 7/],
    [`OFF\n8 5 0\n${CUBE}`, /^file-malformed.*line 16.*more/],
    [`OFF\n9 5 0\n${CUBE}`, /^file-malformed.*line 11.*too many numbers/],
    [`OFF\n4000000000 6 0\n${CUBE}`, /^file-truncated.*line 2.*4,000,000,000 vertices/],
    [`OFF\n8 6 0\n${CUBE.replace('4 0 2', '4 8 2')}`, /^file-bad-index.*line 11.*index 8/],
    ['OFF BINARY\n\0\0', /^file-unknown.*binary OFF/],
    ['OFF\n0 0 0\n', /^file-empty/],
  ])('refuses fault %#', async (text, expected) => {
    expect(await refusalOf('a.off', text)).toMatch(expected);
  });
});
