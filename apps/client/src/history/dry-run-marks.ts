// Points out a dry run's conflicts and failures in the viewport.
import { type Bounds, diagonalOf, isEmptyBounds, uniteBounds } from '@cohedra/geometry';
import type { Preview } from '@cohedra/protocol';
import { bodyIdOf, holds } from '../workspace/elements';
import { activeDryRun, type Marks } from '../workspace/state';
import type { Workspace } from '../workspace/workspace';
import { reviseDryRun } from './dry-run';

type MergeConflict = Preview['conflicts'][number];

const COLORS = { open: '#f0b552', settled: '#89929f', current: '#ffffff', failed: '#ff3b3b' };
/** A place is framed with this share of its size around it, to show where in the body it is. */
const SURROUNDINGS = 0.4;

export function markDryRun(workspace: Workspace): () => void {
  return workspace.watch(
    (state) => [activeDryRun(state)?.outcome?.preview, state.dryRun?.conflict],
    (preview, current) => {
      const first = preview?.conflicts.at(0);
      if (first && current === undefined) showConflict(workspace, first);
      else workspace.set({ marks: preview && marksOf(workspace, preview, current) });
    },
  );
}

export function showConflict(workspace: Workspace, conflict: MergeConflict): void {
  reviseDryRun(workspace, { conflict: conflict.id });
  const bounds = placeOf(workspace, conflict);
  if (isEmptyBounds(bounds)) return;
  const margin = conflict.bounds ? SURROUNDINGS * diagonalOf(bounds) : 0;
  const moved = ([x, y, z]: Bounds['min'], by: number): Bounds['min'] => [x + by, y + by, z + by];
  workspace.camera.frame({ min: moved(bounds.min, -margin), max: moved(bounds.max, margin) });
}

function marksOf(workspace: Workspace, { conflicts, failed }: Preview, current?: number): Marks {
  const boxes = conflicts.map((conflict) => {
    const isCurrent = conflicts.length > 1 && conflict.id === current;
    const color = isCurrent ? COLORS.current : conflict.choice ? COLORS.settled : COLORS.open;
    return { bounds: placeOf(workspace, conflict), color };
  });
  const elements = failed.flatMap(({ params, elements: faults }) => {
    const id = typeof params.body === 'string' ? bodyIdOf(params.body) : undefined;
    const body = workspace.state.live.model.bodies.get(id ?? -1);
    if (!body) return [];
    return { body: body.id, ids: faults.filter((one) => holds(body, one)), color: COLORS.failed };
  });
  return { boxes: boxes.filter(({ bounds }) => !isEmptyBounds(bounds)), elements };
}

function placeOf({ displayed, drawings }: Workspace, { body, bounds }: MergeConflict): Bounds {
  const id = bodyIdOf(body ?? '') ?? -1;
  return bounds ?? uniteBounds([displayed, drawings].flatMap((all) => all.get(id)?.bounds ?? []));
}
