import { atPath } from '../json/parse-json';
import { type Cursor, fault, FILE_LIMITS, tooMany } from '../reading/faults';
import { cleanName } from '../reading/text';
import type { Accessors } from './accessors';
import { type Gltf, type GltfNode, itemOf } from './gltf-schema';
import { compose, IDENTITY, type Matrix, matrixOf } from './transform';

/** One appearance of a mesh in the scene. */
export interface Placement {
  readonly name: string;
  readonly mesh: number;
  readonly matrix: Matrix;
  /** Of the morph targets. */
  readonly weights: readonly number[];
}

interface Visit {
  readonly index: number;
  readonly depth: number;
  readonly parent: { readonly name: string; readonly matrix: Matrix; readonly cursor: Cursor };
}

/** The meshes of the default scene in the order of its tree; without any, each mesh once. */
export function placementsOf(document: Gltf, accessors: Accessors): Placement[] {
  const placements: Placement[] = [];
  const top = { name: '', matrix: IDENTITY, cursor: atPath('scenes', document.scene ?? 0) };
  const pending = rootsOf(document)
    .map((index): Visit => ({ index, depth: 0, parent: top }))
    .reverse();
  const ancestors: number[] = [];
  let visits = pending.length;
  for (let visit = pending.pop(); visit; visit = pending.pop()) {
    const { index, depth, parent } = visit;
    const node = itemOf(document, 'nodes', index, parent.cursor);
    const cursor = atPath('nodes', index);
    ancestors.length = depth;
    if (ancestors.includes(index)) {
      throw fault('file-malformed', cursor, 'the nodes form a cycle: this one is its own ancestor');
    }
    if (ancestors.push(index) > FILE_LIMITS.nodeDepth) {
      throw tooMany(cursor, FILE_LIMITS.nodeDepth, 'levels of nodes');
    }
    visits += node.children.length;
    if (visits > FILE_LIMITS.nodes) throw tooMany(cursor, FILE_LIMITS.nodes, 'nodes');

    const matrix = compose(parent.matrix, node.matrix ?? matrixOf(node));
    if (node.mesh !== undefined) {
      const mesh = itemOf(document, 'meshes', node.mesh, cursor);
      const name = cleanName(node.name) || cleanName(mesh.name) || parent.name;
      const weights = node.weights ?? mesh.weights ?? [];
      // Joints place a skinned mesh, and its node does not.
      const base = node.skin === undefined ? matrix : IDENTITY;
      for (const instance of instancesOf(node, accessors, cursor)) {
        const placement = { name, mesh: node.mesh, matrix: compose(base, instance), weights };
        if (placements.push(placement) > FILE_LIMITS.objects) {
          throw tooMany(cursor, FILE_LIMITS.objects, 'objects');
        }
      }
    }
    const self = { name: cleanName(node.name) || parent.name, matrix, cursor };
    for (const child of node.children.toReversed()) {
      pending.push({ index: child, depth: depth + 1, parent: self });
    }
  }
  if (document.nodes.some(({ mesh }) => mesh !== undefined)) return placements;
  return document.meshes.map(({ name, weights = [] }, mesh) => {
    return { name: cleanName(name), mesh, matrix: IDENTITY, weights };
  });
}

function rootsOf(document: Gltf): number[] {
  if (document.scenes.length > 0) {
    return itemOf(document, 'scenes', document.scene ?? 0, atPath('scene')).nodes;
  }
  const children = new Set(document.nodes.flatMap((node) => node.children));
  const roots = [...document.nodes.keys()].filter((index) => !children.has(index));
  // If every node is a child there is a cycle, which the walk will name.
  return roots.length > 0 ? roots : [...document.nodes.keys()];
}

function* instancesOf(node: GltfNode, accessors: Accessors, cursor: Cursor): Generator<Matrix> {
  const { TRANSLATION, ROTATION, SCALE } =
    node.extensions?.EXT_mesh_gpu_instancing?.attributes ?? {};
  const sources = [TRANSLATION, ROTATION, SCALE].map((index, i) => {
    const columns = i === 1 ? [0, 1, 2, 3] : [0, 1, 2];
    return index === undefined
      ? undefined
      : { columns, ...accessors.open(index, [columns.length], cursor) };
  });
  const [count = 1, ...others] = new Set(sources.flatMap((source) => source?.count ?? []));
  if (others.length > 0)
    throw fault('file-malformed', cursor, 'its lists of instances differ in length');
  if (count > FILE_LIMITS.objects) throw tooMany(cursor, FILE_LIMITS.objects, 'objects');
  for (let row = 0; row < count; row++) {
    const [translation, rotation, scale] = sources.map((source) =>
      source?.columns.map((column) => source.get(row, column)),
    );
    yield matrixOf({ translation, rotation, scale });
  }
}
