import { expect } from 'vitest';
import type { Edge } from '../../../core/ids';
import { flattenFaces, flattenMesh } from '../../../mesh/flat-mesh';
import type { Mesh } from '../../../mesh/mesh';
import { findSelfIntersections } from '../../../mesh/self-intersections';
import { areaNormal, distance, dot, pointAt, type Vec3 } from '../../../numerics/vector';
import type { Workbench } from '../../../testing/workbench';
import { edgeFillet } from '../edge-fillet';
import { growChains } from '../sharp-chains';
import { SurfaceGraph } from '../surface-graph';

export const near = (...points: Vec3[]) => points.map((point) => ({ near: point }));

export function everyChain(mesh: Mesh) {
  const graph = new SurfaceGraph(mesh, 30);
  const creases = [...mesh.vertices.toRows().ids].flatMap((from) =>
    graph
      .spokes(from)
      .filter(({ kind, to }) => kind === 'crease' && to > from)
      .map(({ to }): Edge => [from, to]),
  );
  return growChains(graph, creases);
}

/** The vertices within so many edges of the seeds. */
export function ringsAround(mesh: Mesh, seeds: readonly number[], rings: number) {
  const reached = new Set(seeds);
  let front = [...reached];
  for (let ring = 0; ring < rings; ring++) {
    front = [...new Set(front.flatMap((id) => mesh.neighbours(id)))].filter(
      (id) => !reached.has(id),
    );
    for (const id of front) reached.add(id);
  }
  return reached;
}

/** Runs a fillet and checks what every fillet promises. Returns each node before and after. */
export function checkedFillet(bench: Workbench, params: object, { searchWholeMesh = true } = {}) {
  const before = bench.mesh;
  const { volume } = bench.facts;
  const { report, bytes } = bench.run(edgeFillet, params);
  const after = bench.mesh;
  for (const [key, table] of before.tables) {
    if (key === 'face' || key === 'line' || key.startsWith('group/')) {
      expect(after.table(key).digest()).toEqual(table.digest());
    }
  }
  const [old, now] = [before, after].map((mesh) => mesh.vertices.toRows().values);
  const nodes = Array.from(before.vertices.toRows().ids, (id, i) => ({
    id,
    from: pointAt(old, i),
    to: pointAt(now, i),
  }));
  const moved = nodes.filter(({ from, to }) => distance(from, to) > 0);
  expect(moved.length).toBe(report.figures.nodesMoved);

  const faces = new Set(moved.flatMap(({ id }) => before.cellsAt('face', id)));
  const normalIn = (mesh: Mesh, face: number) => {
    const [a, b, c] = mesh.corners('face', face).map((id) => mesh.position(id));
    return areaNormal(a, b, c);
  };
  expect([...faces].filter((id) => !(dot(normalIn(before, id), normalIn(after, id)) > 0))).toEqual(
    [],
  );
  const crossingsIn = (mesh: Mesh) =>
    findSelfIntersections(
      searchWholeMesh ? flattenMesh(mesh) : flattenFaces(mesh, faces),
    ).pairs.map(String);
  const crossings = crossingsIn(after);
  if (crossings.length > 0) expect(crossingsIn(before)).toEqual(expect.arrayContaining(crossings));
  if (volume !== null) {
    expect((bench.facts.volume! - report.figures.volumeChange) / volume).toBeCloseTo(1, 7);
  }
  return { report, bytes, nodes, moved };
}
