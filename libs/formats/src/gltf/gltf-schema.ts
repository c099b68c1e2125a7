import type { Refusal } from '@cohedra/geometry';
import { z } from 'zod';
import { atPath, checkJson, listOf } from '../json/parse-json';
import { type Cursor, fault, quoted } from '../reading/faults';

/** The parts of glTF 2.0 that bear on geometry. Anything else is passed over unchecked. */
const index = z.int().min(0);
const name = z.string().catch('');
const numbers = (length: number): z.ZodType<number[]> =>
  listOf(z.number()).refine((list) => list.length === length, `expected ${length} numbers`);
const extensions = z.record(z.string(), z.unknown()).default({});
const placed = { bufferView: index, byteOffset: index.default(0) };

const accessor = z.object({
  ...placed,
  bufferView: index.optional(),
  componentType: z.number(),
  normalized: z.boolean().default(false),
  count: index,
  type: z.string(),
  sparse: z
    .object({
      count: index,
      indices: z.object({ ...placed, componentType: z.number() }),
      values: z.object(placed),
    })
    .optional(),
});

const primitive = z.object({
  attributes: z.object({ POSITION: index.optional(), COLOR_0: index.optional() }),
  indices: index.optional(),
  material: index.optional(),
  mode: index.max(6).default(4),
  targets: listOf(z.object({ POSITION: index.optional() })).default([]),
  extensions,
  extras: z
    .object({ cohedraGroups: listOf(z.string()) })
    .optional()
    .catch(undefined),
});

const instancing = z.object({
  attributes: z.object({
    TRANSLATION: index.optional(),
    ROTATION: index.optional(),
    SCALE: index.optional(),
  }),
});

const node = z.object({
  name,
  children: listOf(index).default([]),
  mesh: index.optional(),
  skin: index.optional(),
  weights: listOf(z.number()).optional(),
  matrix: numbers(16).optional(),
  translation: numbers(3).optional(),
  rotation: numbers(4).optional(),
  scale: numbers(3).optional(),
  extensions: z.object({ EXT_mesh_gpu_instancing: instancing.optional() }).optional(),
});

const material = z.object({
  name,
  pbrMetallicRoughness: z
    .object({ baseColorFactor: numbers(4) })
    .optional()
    .catch(undefined),
});

const gltf = z.object({
  asset: z.object({
    extras: z.object({ cohedraSeparate: z.boolean() }).optional().catch(undefined),
  }),
  extensionsRequired: listOf(z.string()).default([]),
  scene: index.optional(),
  scenes: listOf(z.object({ nodes: listOf(index).default([]) })).default([]),
  nodes: listOf(node).default([]),
  meshes: listOf(
    z.object({ name, primitives: listOf(primitive), weights: listOf(z.number()).optional() }),
  ).default([]),
  materials: listOf(material).default([]),
  accessors: listOf(accessor).default([]),
  bufferViews: listOf(
    z.object({
      buffer: index,
      byteOffset: index.default(0),
      byteLength: index,
      byteStride: index.optional(),
    }),
  ).default([]),
  buffers: listOf(z.object({ uri: z.string().optional(), byteLength: index })).default([]),
  textures: z.array(z.unknown()).catch([]),
  animations: z.array(z.unknown()).catch([]),
});

export type Gltf = z.output<typeof gltf>;
export type GltfAccessor = z.output<typeof accessor>;
export type GltfNode = z.output<typeof node>;
export type GltfPrimitive = z.output<typeof primitive>;

export const MODES = { points: 0, lines: 1, loop: 2, path: 3, triangles: 4, strip: 5, fan: 6 };

const COMPRESSIONS = /^(KHR_draco_mesh|(EXT|KHR)_meshopt)_compression$/;
const UNDERSTOOD =
  /^(KHR_mesh_quantization|EXT_mesh_gpu_instancing)$|^[A-Z0-9]+_(materials?|textures?|lights?|techniques)_/;

export function isGltfJson(json: unknown): boolean {
  return typeof json === 'object' && json !== null && 'asset' in json;
}

export function checkGltf(json: unknown): Gltf {
  const { asset } = checkJson(
    z.object({ asset: z.object({ version: z.union([z.string(), z.number()]).transform(String) }) }),
    json,
  );
  if (!/^2(\.|$)/.test(asset.version)) throw otherVersion(atPath('asset'), asset.version);
  const document = checkJson(gltf, json);
  const cursor = atPath('extensionsRequired');
  for (const extension of document.extensionsRequired) {
    if (COMPRESSIONS.test(extension)) throw compressed(cursor, extension);
    if (UNDERSTOOD.test(extension)) continue;
    const problem = `the file needs the unsupported extension ${quoted(extension, 80)}`;
    throw fault('file-unknown', cursor, problem, 'Export it again without that extension.');
  }
  return document;
}

export function otherVersion(cursor: Cursor, version: string): Refusal {
  const problem = `glTF version ${quoted(version)} is not supported`;
  return fault('file-unknown', cursor, problem, 'Export the model as glTF 2.0.');
}

export function compressed(cursor: Cursor, extension: string): Refusal {
  const method = extension.includes('draco') ? 'Draco' : 'meshopt';
  const problem = `the geometry is compressed with ${method} (${extension}), which is not supported`;
  return fault('file-compressed', cursor, problem, 'Export it again with compression turned off.');
}

type ListName =
  'scenes' | 'nodes' | 'meshes' | 'materials' | 'accessors' | 'bufferViews' | 'buffers';

/** @param user what refers to the item. */
export function itemOf<Name extends ListName>(
  document: Gltf,
  list: Name,
  position: number,
  user: Cursor,
): Gltf[Name][number] {
  if (position < document[list].length) return document[list][position];
  throw fault('file-bad-index', user, `${list}[${position}] does not exist`);
}
