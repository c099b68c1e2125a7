import { describe, expect, it, vi } from 'vitest';
import {
  bytesOf,
  CUBE_CORNERS,
  CUBE_TRIANGLES,
  membersOf,
  open,
  refusalOf,
} from '../testing/files';
import { packGltf } from './pack-gltf';

const COMPONENTS = { Int16Array: 5122, Uint16Array: 5123, Float32Array: 5126 };
type Values = Int16Array | Uint16Array | Float32Array;

/** A document with a buffer, a view and an accessor for each array. Unsigned arrays are indices. */
function gltf(arrays: Values[], rest: object = {}) {
  return {
    asset: { version: '2.0' },
    buffers: arrays.map(({ buffer, byteLength }) => ({
      byteLength,
      uri: `data:application/octet-stream;base64,${Buffer.from(buffer).toString('base64')}`,
    })),
    bufferViews: arrays.map(({ byteLength }, buffer) => ({ buffer, byteLength })),
    accessors: arrays.map((values, bufferView): object => ({
      bufferView,
      componentType: COMPONENTS[values.constructor.name as keyof typeof COMPONENTS],
      type: values instanceof Uint16Array ? 'SCALAR' : 'VEC3',
      count: values.length / (values instanceof Uint16Array ? 1 : 3),
    })),
    meshes: [{ name: 'cube', primitives: [{ attributes: { POSITION: 0 }, indices: 1 }] }],
    nodes: [{ mesh: 0 }],
    ...rest,
  };
}

const CUBE = [Float32Array.from(CUBE_CORNERS.flat()), Uint16Array.from(CUBE_TRIANGLES.flat())];
const SQUARE = Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0);
const read = (document: object) => open('a.gltf', JSON.stringify(document));
const refusal = (document: object) => refusalOf('a.gltf', JSON.stringify(document));
const meshOf = (primitive: object) => ({
  meshes: [{ primitives: [{ attributes: { POSITION: 0 }, ...primitive }] }],
});

describe('reading glTF', () => {
  it('places instances down the hierarchy, and keeps mirrored ones facing out', async () => {
    const nodes = [
      { children: [1, 2], translation: [10, 0, 0], rotation: [0, 0, 1, 1] },
      { name: 'mirrored', mesh: 0, scale: [-2, 1, 1] },
      { mesh: 0, matrix: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 5, 1] },
      { name: 'elsewhere', mesh: 0 },
    ];
    const { facts } = await read(
      gltf(CUBE, { nodes, scene: 1, scenes: [{ nodes: [3] }, { nodes: [0] }] }),
    );
    expect(facts).toMatchObject([
      { name: 'mirrored', volume: 2, bounds: { min: [9, -2, 0], max: [10, 0, 1] } },
      { name: 'cube', volume: 1, bounds: { min: [9, 0, 5], max: [10, 1, 6] } },
    ]);
  });

  it.each([
    [0, [], []],
    [1, [], [0, 1, 2, 3]],
    [2, [], [0, 1, 1, 2, 2, 3, 3, 0]],
    [3, [], [0, 1, 1, 2, 2, 3]],
    [5, [0, 1, 2, 2, 1, 3], []],
    [6, [0, 1, 2, 0, 2, 3], []],
  ])('reads mode %i', async (mode, triangles, lines) => {
    const { data, facts } = await read(gltf([SQUARE], meshOf({ mode })));
    expect([[...data.triangles], [...data.lines!]]).toEqual([triangles, lines]);
    expect(facts).toMatchObject([{ kind: mode === 0 ? 'points' : 'mesh', vertices: 4 }]);
  });

  it('reads quantised, padded and sparse accessors', async () => {
    const arrays = [
      Int16Array.of(-32768, 0, 32767, 7, 1, 1, 1, 7),
      Uint16Array.of(1),
      Int16Array.of(0, 32767, 0),
    ];
    const document = gltf(arrays, {
      ...meshOf({ mode: 0 }),
      extensionsRequired: ['KHR_mesh_quantization'],
    });
    Object.assign(document.bufferViews[0], { byteStride: 8 });
    const sparse = {
      count: 1,
      indices: { bufferView: 1, componentType: 5123 },
      values: { bufferView: 2 },
    };
    Object.assign(document.accessors[0], { count: 2, normalized: true, sparse });
    expect([...(await read(document)).data.positions]).toEqual([-1, 0, 1, 0, 1, 0]);
    Object.assign(document.accessors[0], { bufferView: undefined });
    expect([...(await read(document)).data.positions]).toEqual([0, 0, 0, 0, 1, 0]);
  });

  it('applies GPU instances and default morph weights', async () => {
    const extensions = { EXT_mesh_gpu_instancing: { attributes: { TRANSLATION: 2 } } };
    const { facts } = await read(
      gltf([...CUBE, Float32Array.of(0, 0, 0, 9, 0, 0)], {
        ...meshOf({ indices: 1, targets: [{ POSITION: 0 }] }),
        nodes: [{ mesh: 0, weights: [1], extensions }],
      }),
    );
    expect(facts.map(({ volume, bounds }) => [volume, bounds?.min[0]])).toEqual([
      [8, 0],
      [8, 9],
    ]);
  });

  it('makes groups of materials, on shared vertices', async () => {
    const primitives = [1, 2].map((indices, material) => ({
      attributes: { POSITION: 0 },
      indices,
      material,
    }));
    const materials = [
      { name: 'steel', pbrMetallicRoughness: { baseColorFactor: [1, 0.21404114, 0, 1] } },
      {},
    ];
    const arrays = [CUBE[0], CUBE[1].slice(0, 6), CUBE[1].slice(6, 9)];
    const { data } = await read(gltf(arrays, { meshes: [{ primitives }], materials }));
    expect(data.positions).toHaveLength(24);
    expect(membersOf(data)).toEqual({ steel: [0, 1], 'material 2': [2] });
    expect(data.groups![1].properties).toEqual({ material: true, color: [1, 0.5, 0] });
  });

  it('gives each mesh only its part of a pool of vertices', async () => {
    const meshes = [1, 2].map((indices) => ({
      primitives: [{ attributes: { POSITION: 0 }, indices }],
    }));
    const arrays = [CUBE[0], CUBE[1].slice(0, 6), CUBE[1].slice(6, 12)];
    const { facts } = await read(gltf(arrays, { meshes, nodes: [] }));
    expect(facts).toMatchObject([
      { vertices: 4, area: 1 },
      { vertices: 4, area: 1 },
    ]);
  });

  const chain = (length: number, copies: number) =>
    Array.from({ length }, (_, i) =>
      i < length - 1 ? { children: Array(copies).fill(i + 1) } : { mesh: 0 },
    );

  it.each([
    [{ extensionsRequired: ['KHR_draco_mesh_compression'] }, /^file-compressed.*Draco/],
    [{ extensionsRequired: ['EXT_meshopt_compression'] }, /^file-compressed.*meshopt/],
    [{ extensionsRequired: ['ACME_warp'] }, /^file-unknown.*ACME_warp/],
    [{ asset: { version: '1.0' }, nodes: {} }, /^file-unknown.*version "1.0"/],
    [
      { nodes: [{ children: [1] }, { mesh: 0, children: [0] }] },
      /^file-malformed.*nodes\[0\].*cycle/,
    ],
    [{ nodes: chain(1001, 1) }, /^file-too-large.*1,000 levels/],
    [{ nodes: chain(40, 2) }, /^file-too-large.*100,000 objects/],
    [{ nodes: [{ mesh: 4 }] }, /^file-bad-index.*nodes\[0\].*meshes\[4\]/],
    [{ nodes: [{ mesh: 0, scale: [1, 1] }] }, /^file-malformed.*nodes\[0\].scale/],
    [
      { bufferViews: [0, 1].map((buffer) => ({ buffer, byteLength: 80 })) },
      /^file-truncated.*accessors\[0\]/,
    ],
    [
      { ...meshOf({}), accessors: [{ componentType: 5126, type: 'VEC3', count: 3e9 }] },
      /^file-too-large.*vertices/,
    ],
    [{ meshes: [], nodes: [] }, /^file-empty/],
  ])('refuses fault %#', async (change, expected) => {
    expect(await refusal(gltf(CUBE, change))).toMatch(expected);
  });

  it('counts all instances before it reads any', async () => {
    const arrays = [new Float32Array(9000).fill(NaN)];
    const document = gltf(arrays, { ...meshOf({}), nodes: Array(10_000).fill({ mesh: 0 }) });
    expect(await refusal(document)).toMatch(/^file-too-large.*20,000,000 vertices/);
  });
});

describe('the companions of a glTF file', () => {
  const withUri = (uri: string) => {
    const document = gltf(CUBE, { images: [{ uri: 'gone.png' }], textures: [{ source: 0 }] });
    document.buffers[1].uri = uri;
    document.buffers.push({ uri: 'pictures.bin', byteLength: 4 });
    return JSON.stringify(document);
  };
  const indices = new Uint8Array(CUBE[1].buffer);

  it('asks only for geometry, and packs it into an equal GLB', async () => {
    const readCompanion = vi.fn(() => Promise.resolve(indices));
    const text = withUri('./parts/my%20cube.bin');
    const direct = await open('a.gltf', text, { readCompanion });
    expect(readCompanion.mock.calls).toEqual([['parts/my cube.bin']]);
    expect(direct.facts[0].volume).toBe(1);
    expect((await open('a.glb', await packGltf('a.gltf', bytesOf(text), readCompanion))).hash).toBe(
      direct.hash,
    );
  });

  it('names a buffer that is missing or short', async () => {
    const text = withUri('cube.bin');
    const missing = /^file-missing-companion.*"cube.bin".*\.glb/;
    expect(await refusalOf('a.gltf', text)).toMatch(missing);
    expect(
      await refusalOf('a.gltf', text, { readCompanion: () => Promise.reject(new Error()) }),
    ).toMatch(missing);
    const readCompanion = () => Promise.resolve(indices.subarray(0, 10));
    expect(await refusalOf('a.gltf', text, { readCompanion })).toMatch(
      /^file-truncated.*"cube.bin".*offset 10/,
    );
  });

  it.each([
    '../a.bin',
    'x/%2e%2e/%2E%2E/a.bin',
    '..\\a.bin',
    '/a.bin',
    '%2Fa.bin',
    'C:\\a.bin',
    'https://example.invalid/a.bin',
    'a%00.bin',
    '',
  ])('never asks for %j', async (uri) => {
    const readCompanion = vi.fn();
    expect(await refusalOf('a.gltf', withUri(uri), { readCompanion })).toMatch(
      /^file-unsafe-companion/,
    );
    expect(readCompanion).not.toHaveBeenCalled();
  });
});
