import { type ElementId, formatId } from '../core/ids';
import { Refusal } from '../core/refusal';
import { type Mesh, type MeshChange, tableChangeOf } from './mesh';
import { diffMeshes } from './mesh-diff';
import { newIntersections } from './self-intersections';
import { CELL_KINDS, describeTable } from './table-keys';

/**
 * Makes on `current` the change from `old` to `goal`, or throws a `Refusal`. The two edits of
 * `old` are independent when they share no row and no vertex: each then sees around its own
 * vertices exactly the cells that it was computed for.
 */
export function carryMeshChange(old: Mesh, goal: Mesh, current: Mesh): Mesh {
  const wanted = diffMeshes(old, goal);
  const since = diffMeshes(old, current);
  if (since.tables.length + since.groups.length === 0) return current.apply(wanted);

  const reached = verticesReached(old, current, since);
  const shared = [...verticesReached(old, goal, wanted)].filter((vertex) => reached.has(vertex));
  if (shared.length > 0) throw contested(shared.map((vertex) => formatId('vertex', vertex)));
  for (const [key, rows] of wanted.tables) {
    const others = tableChangeOf(since, key);
    if (!others) continue;
    const touched = new Set([...others.ids, ...others.removed]);
    const both = [...rows.ids, ...rows.removed].filter((id) => touched.has(id));
    if (both.length > 0) throw contested(both.map((id) => formatId(describeTable(key).kind, id)));
  }
  if (wanted.groups.some(([name]) => since.groups.some(([other]) => other === name)))
    throw contested([]);

  const carried = current.apply(wanted);
  // Edits far apart on the surface can still meet in space, as across a thin wall.
  const crossings = newIntersections(goal, carried, old.cellsTouchedBy('face', wanted));
  if (crossings.length > 0) throw contested(crossings.flat().map((face) => formatId('face', face)));
  return carried;
}

/** The vertices that a change writes, and the corners of every cell that it writes or moves. */
function verticesReached(before: Mesh, after: Mesh, change: MeshChange): Set<ElementId> {
  const written = tableChangeOf(change, 'vertex');
  const vertices = new Set([...(written?.ids ?? []), ...(written?.removed ?? [])]);
  for (const kind of CELL_KINDS) {
    const cells = before.cellsTouchedBy(kind, change);
    for (const mesh of [before, after]) {
      for (const corner of mesh.table(kind).pick(cells).values) vertices.add(corner);
    }
  }
  return vertices;
}

function contested(elements: readonly string[]): Refusal {
  return new Refusal('change-contested', 'Later work changed the same part of the mesh.', {
    elements,
  });
}
