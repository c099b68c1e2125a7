import type { ReactNode } from 'react';
import { useStore } from 'zustand';
import { formatMeasure } from '../ui/format';
import { useWatched, useWorkspace } from '../workspace/context';
import { AXIS_COLORS, gridUnder } from './grid';
import { STANDARD_VIEWS } from './view';

const ARM = 28;
const TIPS = [
  ['Right', 0, 1],
  ['Left', 0, -1],
  ['Back', 1, 1],
  ['Front', 1, -1],
  ['Top', 2, 1],
  ['Bottom', 2, -1],
] as const;

/** Shows which way the axes point. A click on a tip looks from there, as the Views menu does. */
export function AxesGizmo(): ReactNode {
  const workspace = useWorkspace();
  const [right, up, back] = useStore(workspace.camera.store, ({ axes }) => axes);

  const farFirst = TIPS.toSorted(([, a, aSign], [, b, bSign]) => aSign * back[a] - bSign * back[b]);
  return (
    <div className="axes">
      <svg viewBox="-40 -40 80 80" aria-hidden>
        {farFirst.map(([name, axis, sign]) => {
          const [x, y] = [sign * ARM * right[axis], -sign * ARM * up[axis]];
          const look = (): void =>
            workspace.camera.frame(workspace.bounds, { direction: STANDARD_VIEWS[name] });
          return (
            <g key={name} color={AXIS_COLORS[axis]} opacity={sign > 0 ? 1 : 0.3} onClick={look}>
              <title>{`${name} view`}</title>
              {sign > 0 && <line x2={x} y2={y} />}
              <circle cx={x} cy={y} r={sign > 0 ? 8 : 5} />
              {sign > 0 && (
                <text x={x} y={y}>
                  {'XYZ'[axis]}
                </text>
              )}
            </g>
          );
        })}
      </svg>
      <GridStep />
    </div>
  );
}

function GridStep(): ReactNode {
  const showsGrid = useWatched((state) => state.showsGrid);
  const displayed = useWatched((_, workspace) => workspace.displayed);
  const real = useWatched((_, workspace) => workspace.drawings);
  const { step } = gridUnder([...displayed.values(), ...real.values()]);
  return showsGrid && <span className="faint">Grid {formatMeasure(step)}</span>;
}
