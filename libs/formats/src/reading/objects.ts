import { holdsElements, type Run, setAttribute, type Soup } from './soup';

/** Which object each vertex is in, once no two objects use the same one. */
export interface Ownership {
  readonly objectOf: Int32Array;
  /** For each vertex added at the end of the pool, the one that it copies. */
  readonly originals: readonly number[];
}

/** Gives every object its own copy of the vertices that it shares with an earlier one. */
export function separateObjects(soup: Soup, runs: readonly Run[]): Ownership {
  const { vertexCount } = soup;
  const owners = new Int32Array(vertexCount);
  if (runs.every(({ object }) => object === runs[0].object)) {
    return { objectOf: owners.fill(runs[0].object), originals: [] };
  }
  owners.fill(-1);
  const originals: number[] = [];
  const ownersOfCopies: number[] = [];
  const latestCopy = new Int32Array(vertexCount).fill(-1);
  for (const run of runs) {
    for (const used of verticesUsedBy(soup, run)) {
      for (let i = 0; i < used.length; i++) {
        const vertex = used[i];
        if (owners[vertex] < 0) owners[vertex] = run.object;
        if (owners[vertex] === run.object) continue;
        if (latestCopy[vertex] < 0 || ownersOfCopies[latestCopy[vertex]] !== run.object) {
          latestCopy[vertex] = originals.push(vertex) - 1;
          ownersOfCopies.push(run.object);
          copyVertex(soup, vertex);
        }
        used[i] = vertexCount + latestCopy[vertex];
      }
    }
  }
  adoptUnusedVertices(owners, runs);
  const objectOf = new Int32Array(soup.vertexCount);
  objectOf.set(owners);
  objectOf.set(ownersOfCopies, vertexCount);
  return { objectOf, originals };
}

function verticesUsedBy(soup: Soup, { start, end }: Run): Uint32Array[] {
  const starts = soup.faceStarts.values;
  return [
    soup.corners.values.subarray(starts[start.face], starts[end.face]),
    soup.lines.values.subarray(2 * start.line, 2 * end.line),
    soup.points.values.subarray(start.point, end.point),
  ];
}

function copyVertex(soup: Soup, vertex: number): void {
  for (const attribute of soup.attributes.values()) {
    const { kind, width, values } = attribute;
    if (kind !== 'vertex') continue;
    setAttribute(attribute, soup.vertexCount, values.view().subarray(width * vertex));
  }
  const { values } = soup.positions;
  soup.addVertex(values[3 * vertex], values[3 * vertex + 1], values[3 * vertex + 2]);
}

/**
 * An unused vertex stays in the object where it was listed. But a list that only serves other
 * objects, as at the top of many OBJ files, is no body: its spare vertices go with their neighbours.
 */
function adoptUnusedVertices(owners: Int32Array, runs: readonly Run[]): void {
  const withElements = new Set(runs.filter(holdsElements).map(({ object }) => object));
  for (const { object, start, end } of runs) {
    const listed = owners.subarray(start.vertex, end.vertex);
    const user = withElements.has(object) ? undefined : listed.find((owner) => owner >= 0);
    let neighbour = user ?? object;
    for (let i = 0; i < listed.length; i++) {
      if (listed[i] < 0) listed[i] = neighbour;
      else if (user !== undefined) neighbour = listed[i];
    }
  }
}
