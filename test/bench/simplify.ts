// vertex.remove beside its peers, at a tolerance of 0.1% of the bounding-box diagonal.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readModelFile } from '@cohedra/formats';
import {
  applyPatch,
  EMPTY_MODEL,
  findOperation,
  flattenMesh,
  type Mesh,
  type Model,
  runOperation,
} from '@cohedra/geometry';
import { MeshoptSimplifier } from 'meshoptimizer';
import {
  deviationBetween,
  diagonalOfMesh,
} from '../../libs/geometry/src/operations/vertex-remove/testing/oracles';

/** Triangles left by CGAL 5.5.1's edge collapse with its polyhedral envelope filter. */
const CGAL_TRIANGLES = { 'fandisk.obj': 622, 'rocker-arm.obj': 5946, 'stanford-bunny.obj': 9244 };
const TRIANGLE_RATIO_LIMIT = 1.3;
const TIME_RATIO_LIMIT = 150;
const RUNS = 7;

interface Figure {
  name: string;
  value: number;
  limit: number;
  detail: string;
}

export async function benchSimplify(corpusFolder: string): Promise<Figure[]> {
  await MeshoptSimplifier.ready;
  const figures: Figure[] = [];
  for (const [name, cgal] of Object.entries(CGAL_TRIANGLES)) {
    const file = await readModelFile(name, readFileSync(join(corpusFolder, 'surfaces', name)));
    const { patch } = runOperation(EMPTY_MODEL, findOperation('file.import'), { name }, { file });
    figures.push(...measure(name, applyPatch(EMPTY_MODEL, patch, 1), cgal));
  }
  return figures;
}

function measure(name: string, model: Model, cgal: number): Figure[] {
  const mesh = meshOf(model);
  const tolerance = 0.001 * diagonalOfMesh(mesh);
  const { positions, faces } = flattenMesh(mesh);
  const points = Float32Array.from(positions);
  const simplify = () => runOperation(model, findOperation('vertex.remove'), { tolerance });
  const [ours, peer] = medianTimes([
    simplify,
    () => MeshoptSimplifier.simplify(faces.corners, points, 3, 0, tolerance, ['ErrorAbsolute']),
  ]);
  const result = meshOf(applyPatch(model, simplify().patch, 2));
  const { forward, reverse, largest } = deviationBetween(mesh, result, 10);
  const share = (distance: number) => (distance / tolerance).toFixed(4);
  return [
    {
      name: `${name}: triangles over CGAL's`,
      value: result.faces.size / cgal,
      limit: TRIANGLE_RATIO_LIMIT,
      detail: `${result.faces.size} against ${cgal}, from ${mesh.faces.size}`,
    },
    {
      name: `${name}: time over meshoptimizer's`,
      value: ours / peer,
      limit: TIME_RATIO_LIMIT,
      detail: `${ours.toFixed(0)} ms against ${peer.toFixed(1)} ms, medians of ${RUNS}`,
    },
    {
      name: `${name}: deviation over the tolerance`,
      value: largest / tolerance,
      limit: 1,
      detail: `input vertices ${share(forward)}, 66 points on each new face ${share(reverse)}`,
    },
  ];
}

/** In milliseconds. The tasks take turns, so that a busy machine slows them alike. */
function medianTimes(tasks: (() => unknown)[]) {
  const times = tasks.map((): number[] => []);
  for (let run = 0; run < RUNS; run++) {
    tasks.forEach((task, i) => {
      const start = performance.now();
      task();
      times[i].push(performance.now() - start);
    });
  }
  return times.map((runs) => runs.sort((a, b) => a - b)[(RUNS - 1) / 2]);
}

function meshOf(model: Model) {
  return [...model.bodies.values()][0].shape as Mesh;
}
