import { readFileSync } from 'node:fs';
import { writeModelFile } from '@cohedra/formats';
import { formatId, Refusal, tessellate, type Vec3 } from '@cohedra/geometry';
import { describe, expect, it } from 'vitest';
import { superstructureInsert } from '../../libs/geometry/src/operations/superstructure-insert/superstructure-insert';
import { superstructureRemove } from '../../libs/geometry/src/operations/superstructure-remove/superstructure-remove';
import {
  CHIMNEY,
  DORMER,
  GLASS_ROOF,
  over,
  Site,
  TERRACE,
} from '../../libs/geometry/src/polyhedron/superstructures/testing/site';
import { corpusPath, describeCorpus, importInto } from '../support/corpus';

const KINDS = ['dormer', 'terrace', 'glassRoof', 'chimney'];

async function openObj(points: readonly Vec3[], polygons: readonly (readonly number[])[]) {
  const lines = [
    ...points.map((point) => `v ${point.join(' ')}`),
    ...polygons.map((polygon) => `f ${polygon.map((index) => index + 1).join(' ')}`),
  ];
  const site = new Site();
  await importInto(site, 'house.obj', new TextEncoder().encode(lines.join('\n')));
  return site;
}

/** The gabled house as a file from another program. */
function openHouse({ triangulated = false, inward = false, move = (point: Vec3) => point }) {
  const { solid } = Site.with();
  const { positions, triangles } = tessellate(solid);
  const triples = (list: ArrayLike<number>) =>
    Array.from({ length: list.length / 3 }, (_, i): Vec3 => [
      list[3 * i],
      list[3 * i + 1],
      list[3 * i + 2],
    ]);
  const polygons = triangulated ? triples(triangles) : solid.faces.map(({ loops }) => loops[0]);
  return openObj(
    triples(positions).map(move),
    polygons.map((polygon) => (inward ? polygon.toReversed() : polygon)),
  );
}

function turning(degrees: number, [east, north]: readonly number[]) {
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  const toMillimetres = (value: number) => Number(value.toFixed(3));
  return ([x, y, z]: readonly number[]): Vec3 => [
    toMillimetres(east + x * cos - y * sin),
    toMillimetres(north + x * sin + y * cos),
    z,
  ];
}

function suggestedFor(site: Site, params: { kind: string; center?: number[] }) {
  return superstructureInsert.suggest!({ body: site.body, at: [], params });
}

describe.each([false, true])('a house from OBJ, triangulated: %s', (triangulated) => {
  it.each([false, true])('takes all four kinds exactly, wound inward: %s', async (inward) => {
    const site = await openHouse({ triangulated, inward });
    for (const params of [CHIMNEY, GLASS_ROOF, TERRACE, DORMER]) site.insert(params);
    expect([site.counts, site.volume]).toEqual([[42, 63, 27, 4], '2381/6']);
  });

  it.each([7, 30, 123.4, 251])(
    'takes objects at their limits when turned by %d° and rounded',
    async (angle) => {
      const move = turning(angle, [85012.3456, 446789.0123]);
      const site = await openHouse({ triangulated, move });
      const before = site.facts.volume!;
      const objects = [
        { ...CHIMNEY, heights: [7.3] },
        { ...TERRACE, heights: [4] },
        DORMER,
        over('glassRoof', [9, 10], [3, 5], 0.25),
        over('dormer', [3, 5], [0, 2], 0, 2),
      ];
      for (const params of objects)
        site.insert({ ...params, center: move([...params.center, 0]).slice(0, 2) });
      expect(site.facts.volume! - before).toBeCloseTo(2.8 - 6 + 7 / 3 + 0.5 + 4, 1);
      // No slivers: the same faces as on the house as drawn.
      const drawn = Site.with();
      for (const params of objects) drawn.insert(params);
      expect(site.counts).toEqual(drawn.counts);
    },
  );
});

describe('a house from OBJ', () => {
  it.each([0, 30])(
    'takes more objects after a round trip with some, turned by %d°',
    async (angle) => {
      const move = turning(angle, [0, 0]);
      const moved = (params: typeof CHIMNEY) => ({
        ...params,
        center: move([...params.center, 0]).slice(0, 2),
      });
      const first = await openHouse({ move });
      for (const params of [CHIMNEY, TERRACE, over('dormer', [6, 8], [2, 4], 1, 2)])
        first.insert(moved(params));

      const site = new Site();
      await importInto(site, 'house.obj', (await writeModelFile('obj', [first.body])).bytes);
      site.insert(moved(GLASS_ROOF));
      site.insert(moved(over('dormer', [6, 8], [5, 7], 0, 2)));
      expect(site.facts.volume! - first.facts.volume!).toBeCloseTo(4.5, 5);
      // The first dormer is now part of the roof, so it can carry a chimney.
      site.insert(suggestedFor(site, { kind: 'chimney', center: move([7, 2.5, 0]).slice(0, 2) }));
    },
  );

  it('is refused in terms of its own triangles', async () => {
    const site = await openHouse({ triangulated: true });
    const own = [...site.mesh.faces.toRows().ids].map((id) => formatId('face', id));
    const { elements } = site.refuse({ ...CHIMNEY, heights: [7.2] });
    expect(elements).toHaveLength(2);
    expect(own).toEqual(expect.arrayContaining([...elements]));
  });

  it('gets a hint if its up axis is y', async () => {
    const site = await openHouse({ move: ([x, y, z]) => [x, z, -y] });
    expect(site.refuse(DORMER).hint).toContain('up axis is y');
    expect(Site.with().refuse({ ...DORMER, center: [30, 2] }).hint).not.toContain('up axis');
  });
});

/** The LoD2.2 solids of a CityJSONSeq file that have no inner rings. */
function solidsIn(path: string) {
  const [{ transform }, ...features] = readFileSync(corpusPath(path), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  return features.flatMap(({ CityObjects, vertices }) => {
    const points: Vec3[] = vertices.map((vertex: number[]) =>
      vertex.map((value, axis) =>
        Number((value * transform.scale[axis] + transform.translate[axis]).toFixed(3)),
      ),
    );
    return Object.values<{ geometry?: { lod: string | number; boundaries: number[][][][] }[] }>(
      CityObjects,
    )
      .flatMap(({ geometry = [] }) => geometry.filter(({ lod }) => String(lod) === '2.2'))
      .map(({ boundaries: [shell] }) => shell)
      .filter((shell) => shell.every((rings) => rings.length === 1))
      .map((shell) => {
        const used = [...new Set(shell.flat(2))];
        return {
          points: used.map((index) => points[index]),
          polygons: shell.map(([ring]) => ring.map((index) => used.indexOf(index))),
        };
      });
  });
}

describeCorpus('real buildings', () => {
  it.each([
    ['buildings/3dbag_b2.city.jsonl', 2],
    ['rasters/delft/delft_lod22.city.jsonl', 11],
  ])('of %s take the objects proposed for them, and give them up again', async (path, count) => {
    const solids = solidsIn(path);
    expect(solids).toHaveLength(count);
    let dormers = 0;
    for (const { points, polygons } of solids) {
      const site = await openObj(points, polygons);
      const before = site.facts.volume!;
      const added = new Map<string, string>();
      for (const kind of KINDS) {
        try {
          added.set(kind, site.insert(suggestedFor(site, { kind })));
        } catch (error) {
          // A flat or small roof has no place for a dormer.
          if (!(error instanceof Refusal)) throw error;
          expect(error.code).toMatch(/^dormer-/);
        }
      }
      dormers += Number(added.has('dormer'));
      site.run(superstructureRemove, { at: [...added.values()].map((id) => ({ id })) });
      expect(site.facts.volume! / before).toBeCloseTo(1, 3);
    }
    expect(dormers).toBeGreaterThan(count / 2);
  });
});
