import { boundsOf, type Json } from '@cohedra/geometry';
import type { ReactNode } from 'react';
import { listOf } from './values';

const [WIDTH, HEIGHT, MARGIN] = [260, 96, 14];

/** A list of points in plan, numbered as its rows are. */
export function OutlineSketch({ points }: { points: readonly Json[] }): ReactNode {
  const pairs = points
    .map(listOf)
    .filter((pair): pair is number[] => pair.every((part) => typeof part === 'number'));
  if (pairs.length < 2 || pairs.length < points.length) return null;
  const { min, max } = boundsOf(pairs.flatMap(([x, y]) => [x, y, 0]));
  const scale = Math.min(
    (WIDTH - 2 * MARGIN) / (max[0] - min[0]),
    (HEIGHT - 2 * MARGIN) / (max[1] - min[1]),
  );
  if (!Number.isFinite(scale)) return null;
  const placed = pairs.map(([x, y]) => [
    WIDTH / 2 + scale * (x - (min[0] + max[0]) / 2),
    HEIGHT / 2 - scale * (y - (min[1] + max[1]) / 2),
  ]);
  return (
    <svg className="sketch" viewBox={`0 0 ${WIDTH} ${HEIGHT}`} aria-hidden>
      <polygon points={placed.join(' ')} />
      {placed.map(([x, y], index) => (
        <g key={index}>
          <circle cx={x} cy={y} r={7} />
          <text x={x} y={y}>
            {index + 1}
          </text>
        </g>
      ))}
    </svg>
  );
}
