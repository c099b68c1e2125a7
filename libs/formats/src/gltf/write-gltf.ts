import { boundsOf, type GroupData, type JsonObject, type MeshData } from '@cohedra/geometry';
import { NumberList } from '../reading/number-list';
import { viewOf } from '../reading/scalars';
import { byteCharacters } from '../reading/text';
import { ByteSink } from '../writing/byte-sink';
import { precisionNotes } from '../writing/losses';
import {
  colorsOf,
  countOf,
  greyNotes,
  membershipsOf,
  type Part,
  PLAIN_GREY,
  type WrittenFile,
} from '../writing/part';
import { COMPONENT_TYPES } from './accessors';
import { toLinear } from './colors';
import { BufferBuilder, packGlb } from './glb';
import { MODES } from './gltf-schema';

const TARGETS = { attributes: 34962, indices: 34963 };
const BASE64_BLOCK = 3 * 4096;

export function writeGltf(parts: readonly Part[], container: 'glb' | 'gltf'): WrittenFile {
  const writer = new GltfWriter();
  for (const part of parts) if (countOf(part.data, 'vertex') > 0) writer.addPart(part);
  const binary = writer.buffer.finish();
  const json = writer.document();
  const buffers = binary.length > 0 ? [{ byteLength: binary.length }] : undefined;
  const notes = [
    ...precisionNotes('glTF', writer.shift, 'OBJ, PLY and OFF keep every digit.'),
    ...new Set(parts.flatMap((part) => greyNotes([part], 'vertex'))),
  ];
  const bytes = container === 'glb' ? packGlb({ ...json, buffers }, binary) : embed(json, binary);
  return { bytes, notes };
}

class GltfWriter {
  readonly buffer = new BufferBuilder();
  /** The furthest that rounding has moved a coordinate. */
  shift = 0;
  private readonly lists: Record<
    'nodes' | 'meshes' | 'materials' | 'accessors' | 'bufferViews',
    object[]
  > = {
    nodes: [],
    meshes: [],
    materials: [],
    accessors: [],
    bufferViews: [],
  };
  private readonly materialIndices = new Map<string, number>();

  document(): object {
    const nodes = [...this.lists.nodes.keys()];
    return {
      asset: { version: '2.0', generator: 'Cohedra', extras: { cohedraSeparate: true } },
      scene: 0,
      scenes: [nodes.length > 0 ? { nodes } : {}],
      // glTF forbids empty lists.
      ...Object.fromEntries(Object.entries(this.lists).filter(([, { length }]) => length > 0)),
    };
  }

  addPart({ name, data }: Part): void {
    const translation = originFor(data.positions);
    const local = new Float32Array(data.positions.length);
    data.positions.forEach((value, i) => {
      local[i] = value - translation[i % 3];
      this.shift = Math.max(this.shift, Math.abs(local[i] + translation[i % 3] - value));
    });
    const colors = colorsOf(data, 'vertex');
    const linear =
      colors && new Float32Array(colors).map((c) => toLinear(Number.isNaN(c) ? PLAIN_GREY : c));
    const attributes = {
      POSITION: this.addAccessor(local, boundsOf(local)),
      COLOR_0: linear && this.addAccessor(linear),
    };
    const drawn = [...this.primitivesOf(data, 'face'), ...this.primitivesOf(data, 'line')];
    const primitives = (drawn.length > 0 ? drawn : [{ mode: MODES.points }]).map((each) => ({
      attributes,
      ...each,
    }));
    const mesh = this.lists.meshes.push({ name, primitives }) - 1;
    this.lists.nodes.push({
      name,
      mesh,
      translation: translation.some(Boolean) ? translation : undefined,
    });
  }

  /** One primitive for each combination of groups, with the material of one of them. */
  private primitivesOf(data: MeshData, kind: 'face' | 'line'): object[] {
    const [corners = [], width] = kind === 'face' ? [data.triangles, 3] : [data.lines, 2];
    const { combinations, combinationOf } = membershipsOf(data, kind);
    const lists = combinations.map(() => new NumberList(Uint32Array));
    for (let i = 0; i < corners.length; i++)
      lists[combinationOf[Math.floor(i / width)]].push(corners[i]);
    return combinations.flatMap((groups, combination) => {
      if (lists[combination].length === 0) return [];
      const shown = groups.find(({ properties }) => properties?.material === true) ?? groups.at(0);
      const isOnlyMaterial = groups.length === 1 && shown?.properties?.material === true;
      return {
        mode: kind === 'face' ? MODES.triangles : MODES.lines,
        indices: this.addAccessor(lists[combination].view()),
        material: shown && this.materialFor(shown),
        extras:
          shown && !isOnlyMaterial ? { cohedraGroups: groups.map(({ name }) => name) } : undefined,
      };
    });
  }

  private materialFor({ name, properties = {} }: GroupData): number {
    const material = {
      name,
      pbrMetallicRoughness: { baseColorFactor: baseColorOf(properties), metallicFactor: 0 },
      doubleSided: true,
    };
    const key = JSON.stringify(material);
    const index = this.materialIndices.get(key) ?? this.lists.materials.push(material) - 1;
    this.materialIndices.set(key, index);
    return index;
  }

  /** Floats are vectors of three, and integers are indices. */
  private addAccessor(values: Float32Array | Uint32Array, bounds?: object): number {
    const isVectors = values instanceof Float32Array;
    const bytes = new Uint8Array(values.byteLength);
    const view = viewOf(bytes);
    for (let i = 0; i < values.length; i++) {
      if (isVectors) view.setFloat32(4 * i, values[i], true);
      else view.setUint32(4 * i, values[i], true);
    }
    const { accessors, bufferViews } = this.lists;
    bufferViews.push({
      buffer: 0,
      byteOffset: this.buffer.add(bytes),
      byteLength: bytes.length,
      target: isVectors ? TARGETS.attributes : TARGETS.indices,
      byteStride: isVectors ? 12 : undefined,
    });
    const shape = isVectors
      ? { type: 'VEC3', componentType: COMPONENT_TYPES.float, count: values.length / 3 }
      : { type: 'SCALAR', componentType: COMPONENT_TYPES.uint32, count: values.length };
    return accessors.push({ bufferView: bufferViews.length - 1, ...shape, ...bounds }) - 1;
  }
}

/**
 * The node's translation, which JSON holds in full: the middle of the body along each axis on
 * which it is far from zero for its length. None if float32 holds the body exactly as it is.
 */
function originFor(positions: Float64Array): number[] {
  if (positions.every((value) => Math.fround(value) === value)) return [0, 0, 0];
  const { min, max } = boundsOf(positions);
  return min.map((low, axis) => {
    const middle = (low + max[axis]) / 2;
    return Math.abs(middle) > 2 * (max[axis] - low) ? middle : 0;
  });
}

function baseColorOf({ color }: JsonObject): number[] | undefined {
  const channels: unknown[] = Array.isArray(color) ? color : [];
  const valid = channels.filter((c): c is number => typeof c === 'number' && c >= 0 && c <= 1);
  return channels.length === 3 && valid.length === 3 ? [...valid.map(toLinear), 1] : undefined;
}

/** The JSON with the buffer as a data URI, which is streamed since it can outgrow a string. */
function embed(json: object, binary: Uint8Array): Uint8Array<ArrayBuffer> {
  const sink = new ByteSink();
  sink.text(JSON.stringify(json).slice(0, -1));
  if (binary.length > 0) {
    sink.text(
      `,"buffers":[{"byteLength":${binary.length},"uri":"data:application/octet-stream;base64,`,
    );
    for (let start = 0; start < binary.length; start += BASE64_BLOCK) {
      sink.text(btoa(byteCharacters(binary.subarray(start, start + BASE64_BLOCK))));
    }
    sink.text('"}]');
  }
  sink.text('}\n');
  return sink.finish();
}
