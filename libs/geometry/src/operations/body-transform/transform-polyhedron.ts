import { formatId } from '../../core/ids';
import { Refusal } from '../../core/refusal';
import { quotientToNumber, rationalOf } from '../../numerics/rational';
import type { Vec3 } from '../../numerics/vector';
import { approximatePoint, exactPointOf, makePlane, makePoint } from '../../polyhedron/plane';
import { makePolyhedron, type Polyhedron, type Superstructure } from '../../polyhedron/polyhedron';
import { type AffineMap, applyTo, mapOfPlanes, mirrors } from './affine-map';

/** Exact for the base solid. The parameters of superstructures are rounded to floats again. */
export function transformPolyhedron(polyhedron: Polyhedron, map: AffineMap): Polyhedron {
  const { vertices, faces, superstructures, groups } = polyhedron;
  if (superstructures.size > 0 && !isUprightSimilarity(map)) {
    const message =
      'Superstructures can be moved, turned about z, mirrored in plan and scaled evenly, but not tilted or stretched.';
    throw new Refusal('superstructures-cannot-follow', message, {
      elements: [...superstructures.keys()].map((id) => formatId('superstructure', id)),
      hint: 'Convert the body to a mesh first, or remove its superstructures.',
    });
  }
  const planeMap = mapOfPlanes(map);
  const isMirrored = mirrors(map);
  return makePolyhedron({
    vertices: [...vertices].map(([id, point]) => {
      const [x, y, z, w] = applyTo(map, point);
      return [id, makePoint(x, y, z, w)];
    }),
    faces: [...faces].map(([id, face]) => {
      const [a, b, c, d] = applyTo(planeMap, face.plane);
      const loops = isMirrored ? face.loops.map((loop) => loop.toReversed()) : face.loops;
      return [id, { ...face, plane: makePlane(a, b, c, d), loops }];
    }),
    superstructures: [...superstructures].map(([id, item]) => [id, follow(item, map)]),
    groups,
  });
}

/** Whether up stays up and all lengths change by one factor. */
function isUprightSimilarity([x, y, z]: AffineMap): boolean {
  return (
    [x[2], y[2], z[0], z[1], x[0] * x[1] + y[0] * y[1]].every((entry) => entry === 0n) &&
    z[2] > 0n &&
    [0, 1].every((k) => x[k] * x[k] + y[k] * y[k] === z[2] * z[2])
  );
}

function follow(item: Superstructure, map: AffineMap): Superstructure {
  const movePoint = (point: Vec3): Vec3 => {
    const [x, y, z, w] = applyTo(map, exactPointOf(point));
    return approximatePoint([x, y, z, w]);
  };
  const scaleLength = (value: number): number => {
    const { numerator, denominator } = rationalOf(value);
    return quotientToNumber(numerator * map[2][2], denominator * map[3][3]);
  };
  const [x, y] = movePoint([...item.center, 0]);
  const [alongX, alongY, , weight] = exactPointOf([...item.direction, 0]);
  const turned = applyTo(map, [alongX, alongY, 0n, 0n]).map((entry) =>
    quotientToNumber(entry, weight * map[2][2]),
  );
  // These two kinds give a level; the others give heights above the roof.
  const hasLevel = item.kind === 'chimney' || item.kind === 'terrace';
  return {
    ...item,
    center: [x, y],
    direction: [turned[0], turned[1]],
    width: scaleLength(item.width),
    depth: scaleLength(item.depth),
    heights: item.heights.map((value) =>
      hasLevel ? movePoint([0, 0, value])[2] : scaleLength(value),
    ),
  };
}
