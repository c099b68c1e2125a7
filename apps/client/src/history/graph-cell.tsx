import type { ReactNode } from 'react';
import type { GraphRow, Stroke } from './branch-graph';

export const ROW_HEIGHT = 46;
const LANE_WIDTH = 12;
/** Past this, the lanes move closer together. */
const WIDEST = 72;
const MARGIN = 6;
const SIDE_COLORS = ['#4fd1a1', '#e9967a', '#56c7dd', '#d7a5e8', '#cbbf7a', '#9fb0c8'];

export function branchColor(order: number | undefined): string {
  if (order === undefined) return 'var(--muted)';
  return order === 0 ? 'var(--accent)' : SIDE_COLORS[(order - 1) % SIDE_COLORS.length];
}

interface GraphCellProps {
  readonly row: GraphRow;
  readonly lanes: number;
  readonly isHollow: boolean;
}

/** One row's share of the branch graph. */
export function GraphCell({ row, lanes, isHollow }: GraphCellProps): ReactNode {
  const spacing = Math.min(LANE_WIDTH, WIDEST / lanes);
  const xOf = (lane: number): number => MARGIN + lane * spacing;
  const pathOf = ({ part, from, to }: Stroke): string => {
    const top = part === 'below' ? ROW_HEIGHT / 2 : 0;
    const bottom = part === 'above' ? ROW_HEIGHT / 2 : ROW_HEIGHT;
    const bend = part === 'below' ? `${xOf(to)} ${top}` : `${xOf(from)} ${bottom}`;
    return `M${xOf(from)} ${top}Q${bend} ${xOf(to)} ${bottom}`;
  };
  return (
    <svg className="graph" width={xOf(lanes - 1) + MARGIN} height={ROW_HEIGHT} aria-hidden>
      {row.strokes.map((stroke, index) => (
        <path key={index} d={pathOf(stroke)} style={{ color: branchColor(stroke.order) }} />
      ))}
      <circle
        cx={xOf(row.lane)}
        cy={ROW_HEIGHT / 2}
        r={3.5}
        className={isHollow ? 'hollow' : undefined}
        style={{ color: branchColor(row.order) }}
      />
    </svg>
  );
}
