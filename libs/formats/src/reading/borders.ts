import { NumberList } from './number-list';
import type { Soup } from './soup';

/** Removes each corner that repeats the one before it, and empties faces left with fewer than three. */
export function dropRepeatedCorners(soup: Soup): void {
  const corners = soup.corners.values;
  const starts = soup.faceStarts.values;
  let kept = 0;
  for (let face = 0, start = 0; face < soup.faceCount; face++) {
    const first = kept;
    const end = starts[face + 1];
    for (let i = start; i < end; i++) {
      if (kept === first || corners[i] !== corners[kept - 1]) corners[kept++] = corners[i];
    }
    if (kept > first && corners[kept - 1] === corners[first]) kept--;
    if (kept - first < 3) kept = first;
    starts[face + 1] = kept;
    start = end;
  }
  soup.corners.length = kept;
}

/** The edges that are a side of just one face, as pairs of vertices. */
export function borderEdgesOf(soup: Soup): Uint32Array {
  const { vertexCount } = soup;
  // A counting sort of the sides by their lower end.
  const ends = new Uint32Array(vertexCount + 1);
  forEachSide(soup, (low) => ends[low + 1]++);
  for (let vertex = 0; vertex < vertexCount; vertex++) ends[vertex + 1] += ends[vertex];
  const highs = new Uint32Array(soup.corners.length);
  forEachSide(soup, (low, high) => (highs[ends[low]++] = high));

  const edges = new NumberList(Uint32Array);
  const uses = new Uint32Array(vertexCount);
  for (let low = 0, start = 0; low < vertexCount; start = ends[low++]) {
    for (let i = start; i < ends[low]; i++) uses[highs[i]]++;
    for (let i = start; i < ends[low]; i++) {
      if (uses[highs[i]] === 1) {
        edges.push(low);
        edges.push(highs[i]);
      }
      uses[highs[i]] = 0;
    }
  }
  return edges.view();
}

function forEachSide(soup: Soup, visit: (low: number, high: number) => void): void {
  const corners = soup.corners.values;
  const starts = soup.faceStarts.values;
  for (let face = 0; face < soup.faceCount; face++) {
    const end = starts[face + 1];
    for (let i = starts[face], before = end - 1; i < end; before = i++) {
      visit(Math.min(corners[before], corners[i]), Math.max(corners[before], corners[i]));
    }
  }
}
