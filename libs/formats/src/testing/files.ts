import { type Body, factsOf, type MeshData, Refusal, shapeToData } from '@cohedra/geometry';
import { fileImport } from '../../../geometry/src/operations/file-import/file-import';
import { Workbench } from '../../../geometry/src/testing/workbench';
import { readModelFile, type ReadOptions } from '../read-model-file';

export type Content = string | Uint8Array;

export function bytesOf(content: Content) {
  return typeof content === 'string' ? new TextEncoder().encode(content) : content;
}

/** Imports a file into a new model. `data` is that of the first body. */
export async function open(name: string, content: Content, options?: ReadOptions) {
  const file = await readModelFile(name, bytesOf(content), options);
  const bench = new Workbench();
  const { report } = bench.run(fileImport, { name }, { file });
  const bodies = [...bench.model.bodies.values()];
  return {
    bodies,
    facts: bodies.map(factsOf),
    data: shapeToData(bodies[0].shape),
    notes: report.notes.join('\n'),
    hash: bench.hash,
  };
}

/** "code: message" of the refusal that a file must get. */
export async function refusalOf(name: string, content: Content, options?: ReadOptions) {
  try {
    await readModelFile(name, bytesOf(content), options);
  } catch (error) {
    if (error instanceof Refusal) return `${error.code}: ${error.message} ${error.hint ?? ''}`;
    throw error;
  }
  throw new Error(`${name} was not refused`);
}

export function bodiesOf(meshes: Record<string, MeshData>): Body[] {
  const bench = new Workbench();
  for (const [name, data] of Object.entries(meshes)) bench.addMesh(data, name);
  return [...bench.model.bodies.values()];
}

export function attributeOf({ attributes }: MeshData, kind: string, name = 'color') {
  return [...(attributes?.find((each) => each.kind === kind && each.name === name)?.values ?? [])];
}

export function membersOf({ groups = [] }: MeshData, kind: 'vertex' | 'line' | 'face' = 'face') {
  return Object.fromEntries(
    groups.flatMap(({ name, members }) =>
      members[kind]?.length ? [[name, [...members[kind]]]] : [],
    ),
  );
}

export const CUBE_CORNERS = [0, 1, 2, 3, 4, 5, 6, 7].map((i) => [i & 1, (i >> 1) & 1, i >> 2]);
export const CUBE_FACES = [
  [0, 2, 3, 1],
  [4, 5, 7, 6],
  [0, 1, 5, 4],
  [2, 6, 7, 3],
  [0, 4, 6, 2],
  [1, 3, 7, 5],
];
export const CUBE_TRIANGLES = CUBE_FACES.flatMap(([a, b, c, d]) => [
  [a, b, c],
  [a, c, d],
]);

export function rows(lists: readonly (readonly unknown[])[], prefix = '') {
  return lists.map((list) => `${prefix}${list.join(' ')}\n`).join('');
}

/** A unit cube, or some of its faces, with relative indices. */
export function objCube(x = 0, faces = CUBE_FACES) {
  const corners = CUBE_CORNERS.map(([a, b, c]) => [a + x, b, c]);
  return (
    rows(corners, 'v ') +
    rows(
      faces.map((face) => face.map((i) => i - 8)),
      'f ',
    )
  );
}

export function stlSolid(name: string, triangles = CUBE_TRIANGLES, x = 0) {
  const facets = triangles.map((triangle) => {
    const corners = triangle.map((i) => CUBE_CORNERS[i]).map(([a, b, c]) => [a + x, b, c]);
    return `facet normal 0 0 0\nouter loop\n${rows(corners, 'vertex ')}endloop\nendfacet\n`;
  });
  return `solid ${name}\n${facets.join('')}endsolid ${name}\n`;
}

/** Two bodies with all that a mesh can carry into a file. */
export function richModel() {
  const cube = (size: number, x: number) =>
    Float64Array.from(CUBE_CORNERS.flat(), (value, i) => size * value + (i % 3 === 0 ? x : 0));
  const triangles = Uint32Array.from(CUBE_TRIANGLES.flat());
  const faceColors = new Float64Array(36).fill(NaN);
  faceColors.set([1, 0, 0.2, 1, 0, 0.2]);
  return bodiesOf({
    'Tür #1': {
      positions: cube(0.1 + 0.2, 1 / 3),
      triangles,
      continuesPolygon: new Uint8Array(12).map((_, i) => i % 2),
      lines: Uint32Array.of(0, 7, 1, 6),
      groups: [
        {
          name: 'north wall',
          members: { face: Uint32Array.of(0, 1, 2, 3), line: Uint32Array.of(1) },
        },
        { name: 'default', members: { face: Uint32Array.of(2, 3), vertex: Uint32Array.of(5) } },
        {
          name: 'Oak 2',
          properties: { material: true },
          members: { face: Uint32Array.of(2, 3, 10, 11) },
        },
      ],
      attributes: [
        {
          kind: 'vertex',
          width: 3,
          name: 'color',
          values: Float64Array.from(CUBE_CORNERS.flat(), (c) => 0.2 + 0.4 * c),
        },
        { kind: 'face', width: 3, name: 'color', values: faceColors },
      ],
    },
    block: { positions: cube(2, 5), triangles },
  });
}
