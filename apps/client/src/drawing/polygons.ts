import type { ElementId, Mesh } from '@cohedra/geometry';

/** The triangles that were read as one polygon with this one, ascending. */
export function polygonAround(mesh: Mesh, face: ElementId): ElementId[] {
  const continues = mesh.tables.get('polygon');
  if (!continues) return [face];
  let first = face;
  while (continues.has(first) && mesh.faces.has(first - 1)) first--;
  const faces = [first];
  while (continues.has(first + faces.length)) faces.push(first + faces.length);
  return faces;
}

/** For each triangle of one polygon, a bit for every side that is shared with another of them. */
export function innerSides(triangles: readonly (readonly number[])[]): number[] {
  const onward = new Map<number, number[]>();
  for (const corners of triangles) {
    corners.forEach((from, side) => {
      const ends = onward.get(from) ?? [];
      ends.push(corners[(side + 1) % 3]);
      onward.set(from, ends);
    });
  }
  return triangles.map((corners) =>
    corners.reduce(
      (bits, from, side) =>
        onward.get(corners[(side + 1) % 3])?.includes(from) ? bits | (1 << side) : bits,
      0,
    ),
  );
}
