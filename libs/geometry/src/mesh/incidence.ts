/** The cells at vertex `v` are `cells[starts[v]]` up to before `cells[starts[v + 1]]`, ascending. */
export interface Incidence {
  readonly starts: Uint32Array;
  readonly cells: Uint32Array;
}

/** @param corners `width` vertex indices for each cell. */
export function incidenceOf(corners: Uint32Array, width: number, vertexCount: number): Incidence {
  const starts = new Uint32Array(vertexCount + 1);
  for (let i = 0; i < corners.length; i++) starts[corners[i] + 1]++;
  for (let vertex = 0; vertex < vertexCount; vertex++) starts[vertex + 1] += starts[vertex];
  const next = starts.slice();
  const cells = new Uint32Array(corners.length);
  for (let i = 0; i < corners.length; i++) cells[next[corners[i]]++] = i / width;
  return { starts, cells };
}
