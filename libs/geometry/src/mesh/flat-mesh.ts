import type { Rows } from '../core/id-table';
import { positionFinder, sortedUnique } from '../core/sorted';
import type { Mesh } from './mesh';

/** Cells in id order, their corners given as positions in the vertex list beside them. */
export interface FlatCells {
  readonly ids: Float64Array;
  readonly corners: Uint32Array;
}

/**
 * A private, dense copy for an algorithm to work on. Every list is in id order, so breaking ties
 * by index is breaking them by id (R6).
 */
export interface FlatSurface {
  readonly vertexIds: Float64Array;
  /** x, y, z for each vertex. */
  readonly positions: Float64Array;
  readonly faces: FlatCells;
}

export interface FlatMesh extends FlatSurface {
  readonly lines: FlatCells;
  readonly tetrahedra: FlatCells;
}

export function flattenMesh(mesh: Mesh): FlatMesh {
  const { ids: vertexIds, values: positions } = mesh.vertices.toRows();
  const find = positionFinder(vertexIds);
  return {
    vertexIds,
    positions,
    faces: flattenCells(mesh.faces.toRows(), find),
    lines: flattenCells(mesh.table('line').toRows(), find),
    tetrahedra: flattenCells(mesh.table('tetrahedron').toRows(), find),
  };
}

/** Some faces and their vertices, at a cost that follows their number. */
export function flattenFaces(mesh: Mesh, faceIds: Iterable<number>): FlatSurface {
  const faces = mesh.faces.pick(sortedUnique(faceIds));
  const { ids: vertexIds, values: positions } = mesh.vertices.pick(sortedUnique(faces.values));
  return { vertexIds, positions, faces: flattenCells(faces, positionFinder(vertexIds)) };
}

function flattenCells({ ids, values }: Rows, find: (id: number) => number): FlatCells {
  const corners = new Uint32Array(values.length);
  for (let i = 0; i < values.length; i++) corners[i] = find(values[i]);
  return { ids, corners };
}
