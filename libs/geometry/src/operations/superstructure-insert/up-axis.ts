import { unitNormalOf } from '../../polyhedron/plane';
import type { Polyhedron } from '../../polyhedron/polyhedron';

/** Components of a unit normal within about 1° of 0 or of 1. */
const NEARLY_NONE = 0.02;
const NEARLY_ALL = 0.9998;

/** A sentence for a solid that stands like a house along y or x, and not along z. */
export function upAxisHint({ faces }: Polyhedron): string | undefined {
  const normals = [...faces.values()].map(({ plane }) => unitNormalOf(plane));
  const standsAlong = (axis: number): boolean => {
    const rises = normals.map((normal) => normal[axis]);
    const hasLevelUndersides = rises.every((rise) => rise > -NEARLY_NONE || rise < -NEARLY_ALL);
    return hasLevelUndersides && rises.some((rise) => rise > NEARLY_NONE && rise < NEARLY_ALL);
  };
  if (standsAlong(2)) return undefined;
  const turn = standsAlong(1)
    ? ['y', '90° about x']
    : standsAlong(0)
      ? ['x', '-90° about y']
      : undefined;
  return (
    turn &&
    `Roofs must face up along z. If this model's up axis is ${turn[0]}, first turn it by ${turn[1]} with Transform.`
  );
}
