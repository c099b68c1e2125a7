import { fraction, type Rational } from '../numerics/rational';
import { cross, dot, length, subtract } from '../numerics/vector';
import { type Boundary, sidesOf, sizeOf } from './boundary';
import { exactCross, exactDot } from './exact-vector';
import { approximatePoint, type ExactPoint } from './plane';

export type Triangle = readonly [ExactPoint, ExactPoint, ExactPoint];

/** Far above the relative error of one float operation. */
const FLOAT_MARGIN = 1e-13;

export function exactVolume(boundary: Boundary): Rational {
  const { numerator, denominator } = coneVolume(fansOf(boundary));
  return fraction(numerator, denominator);
}

/** Exact, but spares the long fractions of `exactVolume` when floats leave no doubt. */
export function hasPositiveVolume(boundary: Boundary): boolean {
  const fans = fansOf(boundary);
  if (fans.length === 0) return false;
  const origin = approximatePoint(fans[0][0]);
  let estimate = 0;
  for (const triangle of fans) {
    const [a, b, c] = triangle.map((point) => subtract(approximatePoint(point), origin));
    estimate += dot(a, cross(b, c));
  }
  const size = sizeOf(boundary.points);
  const error = FLOAT_MARGIN * fans.length * size * size * (size + length(origin));
  return Math.abs(estimate) > error ? estimate > 0 : coneVolume(fans).numerator > 0n;
}

/** The signed volume between the triangles and the origin. It is not in lowest terms. */
export function coneVolume(triangles: readonly Triangle[]): Rational {
  let terms = triangles.map(([a, b, c]) => ({
    numerator: exactDot(a, exactCross(b, c)),
    denominator: a[3] * b[3] * c[3],
  }));
  // Adding in pairs keeps the factors of each product equally long, which is much quicker.
  while (terms.length > 1) {
    terms = terms.flatMap((term, i, all) => {
      if (i % 2 === 1) return [];
      return i + 1 < all.length ? sum(term, all[i + 1]) : term;
    });
  }
  const { numerator, denominator } = terms.at(0) ?? fraction(0n);
  return { numerator, denominator: 6n * denominator };
}

function sum(a: Rational, b: Rational): Rational {
  if (a.denominator === b.denominator) return { ...a, numerator: a.numerator + b.numerator };
  return {
    numerator: a.numerator * b.denominator + b.numerator * a.denominator,
    denominator: a.denominator * b.denominator,
  };
}

function fansOf({ points, faces }: Boundary): Triangle[] {
  return faces.flatMap(({ loops }) =>
    loops.flatMap((loop) =>
      sidesOf(loop)
        .slice(1, -1)
        .map(([from, to]): Triangle => [points[loop[0]], points[from], points[to]]),
    ),
  );
}
