import { DisjointSets } from '@cohedra/geometry';
import type { Ownership } from './objects';
import type { Soup } from './soup';
import { TripleIndex } from './triple-index';

/**
 * Finds the objects that are pieces of one surface: they have a border edge in the same place, or
 * the file puts them on one vertex where a border or a line ends.
 * @param leaders equal for vertices in the same place.
 * @returns for each object, the first of those that it is joined to.
 */
export function joinObjects(
  soup: Soup,
  { objectOf, originals }: Ownership,
  border: Uint32Array,
  leaders: Uint32Array,
): number[] {
  const bodies = new DisjointSets(soup.objectNames.length);
  const edges = new TripleIndex();
  const firstObjects: number[] = [];
  for (let i = 0; i < border.length; i += 2) {
    const a = leaders[border[i]];
    const b = leaders[border[i + 1]];
    const object = objectOf[border[i]];
    bodies.join((firstObjects[edges.add(Math.min(a, b), Math.max(a, b), 0)] ??= object), object);
  }

  const isLooseEnd = new Uint8Array(soup.vertexCount);
  for (const ends of [border, soup.lines.view()]) for (const end of ends) isLooseEnd[end] = 1;
  const firstCopy = soup.vertexCount - originals.length;
  originals.forEach((original, copy) => (isLooseEnd[original] |= isLooseEnd[firstCopy + copy]));
  originals.forEach((original, copy) => {
    if (isLooseEnd[original]) bodies.join(objectOf[original], objectOf[firstCopy + copy]);
  });
  return soup.objectNames.map((_, object) => bodies.rootOf(object));
}
