import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { formatId } from '../../libs/geometry/src/core/ids';
import { rationalOf } from '../../libs/geometry/src/numerics/rational';
import { bodyConvert } from '../../libs/geometry/src/operations/body-convert/body-convert';
import { polyhedronTrihedralize } from '../../libs/geometry/src/operations/polyhedron-trihedralize/polyhedron-trihedralize';
import { ringsOf } from '../../libs/geometry/src/polyhedron/boundary';
import { collisionsOf } from '../../libs/geometry/src/polyhedron/collisions';
import { shiftPlane } from '../../libs/geometry/src/polyhedron/exact-vector';
import { polyhedronToData } from '../../libs/geometry/src/polyhedron/polyhedron-to-mesh';
import { baseSolidOf } from '../../libs/geometry/src/polyhedron/solid';
import { halfSpaceCorners, pointKeys } from '../../libs/geometry/src/polyhedron/testing/oracles';
import { meshDataFrom, randomFrom } from '../../libs/geometry/src/polyhedron/testing/solids';
import { Workbench } from '../../libs/geometry/src/testing/workbench';
import { corpusPath, describeCorpus, hasCorpus, openCorpusFile } from '../support/corpus';

const FOLDER = 'drawings/polyhedra';
const FILES = hasCorpus ? readdirSync(corpusPath(FOLDER)) : ['none'];

/** A slip in its source moves one vertex, which warps two faces and dents the solid. */
const DENTED = 'rhombic_dodecahedron.off';

async function open(file: string) {
  if (!file.endsWith('.json')) return openCorpusFile(`${FOLDER}/${file}`);
  const { vertices, faces } = JSON.parse(readFileSync(corpusPath(`${FOLDER}/${file}`), 'utf8'));
  return new Workbench().addMesh(meshDataFrom({ places: vertices, loops: faces }));
}

/** Shifts each face by its distance, and checks the result against the planes that this must give. */
function shiftAndCheck(bench: Workbench, distanceOf: (face: number) => number, isConvex: boolean) {
  const faces = [...bench.polyhedron.faces].map(([id, { plane }], i) => ({
    id,
    plane,
    distance: distanceOf(i),
  }));
  const offsets = faces
    .filter(({ distance }) => distance !== 0)
    .map(({ id, distance }) => ({ at: [{ id: formatId('face', id) }], distance }));
  bench.run(polyhedronTrihedralize, { offsets });
  const planes = faces.map(({ plane, distance }) => shiftPlane(plane, rationalOf(distance)));
  const solid = baseSolidOf(bench.polyhedron);
  if (isConvex) expect(pointKeys(solid.points)).toEqual(halfSpaceCorners(planes));
  else expect(collisionsOf(solid)).toEqual([]);
  expect(planes).toEqual(expect.arrayContaining(solid.faces.map(({ plane }) => plane)));
  expect(new Workbench().addMesh(polyhedronToData(bench.polyhedron)).facts.closed).toBe(true);
  return solid;
}

describeCorpus('trihedralization of real solids', () => {
  it.each(FILES)('%s converts, and is written back with its own vertices', async (file) => {
    const bench = await open(file);
    const { vertices, faces, volume } = bench.facts;
    bench.run(bodyConvert, { to: 'polyhedron' });
    const written = new Workbench().addMesh(polyhedronToData(bench.polyhedron)).facts;
    expect(written).toMatchObject({
      vertices,
      faces: file === DENTED ? faces + 2 : faces,
      closed: true,
    });
    expect(written.volume! / Math.abs(volume!)).toBeCloseTo(1, 5);
  });

  it.each(FILES)('%s takes shifts of one, some and all faces, also chained', async (file) => {
    const bench = await open(file);
    bench.run(bodyConvert, { to: 'polyhedron' });
    const { model, polyhedron } = bench;
    const random = randomFrom(polyhedron.faces.size);
    for (const size of [1e-9, -1e-3, 0.25, -0.25]) {
      const one = Math.floor(random() * polyhedron.faces.size);
      bench.model = model;
      shiftAndCheck(bench, (face) => (face === one ? size : 0), file !== DENTED);
      shiftAndCheck(bench, () => (random() < 0.5 ? size / 2 : 0), file !== DENTED);
      bench.model = model;
      shiftAndCheck(bench, () => size, file !== DENTED);
    }
    bench.model = model;
    const generic = shiftAndCheck(bench, () => 0.2 * random() - 0.1, file !== DENTED);
    expect(ringsOf(generic.faces).every((ring) => ring.length === 3)).toBe(true);
  });

  it('refuses a curved part of many faces', async () => {
    const bench = await openCorpusFile('surfaces/fandisk.obj');
    expect(bench.refusal(polyhedronTrihedralize).code).toBe('mesh-too-large');
  });
});
