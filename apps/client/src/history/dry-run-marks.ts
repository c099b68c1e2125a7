// Points out a dry run's conflicts and failures in the viewport.
import {
  add,
  type Body,
  type Bounds,
  boundsOf,
  diagonalOf,
  dot,
  formatId,
  isEmptyBounds,
  originOf,
  subtract,
  uniteBounds,
  type Vec3,
} from '@cohedra/geometry';
import { marksOf as pointsOf } from '../drawing/element-marks';
import { referencesIn } from '../forms/values';
import type { Direction } from '../viewport/view';
import { bodyIdOf, elementsNamedBy, holds } from '../workspace/elements';
import { activeDryRun, type Marks } from '../workspace/state';
import type { Workspace } from '../workspace/workspace';
import type { MergeConflict, SideStep } from './conflict-steps';
import { type DryRunOutcome, reviseDryRun } from './dry-run';

const COLORS = { open: '#f0b552', settled: '#89929f', current: '#2f8cff', failed: '#ff3b3b' };
/** A place is framed with this share of its size around it, to show where in the body it is. */
const SURROUNDINGS = 0.35;

export function markDryRun(workspace: Workspace): () => void {
  return workspace.watch(
    (state) => [activeDryRun(state)?.outcome, state.dryRun?.conflict],
    (outcome, current) => {
      const first = outcome?.preview.conflicts.at(0);
      if (first && current === undefined) showConflict(workspace, first);
      else workspace.set({ marks: outcome && marksOf(workspace, outcome, current) });
    },
  );
}

export function showConflict(workspace: Workspace, conflict: MergeConflict): void {
  reviseDryRun(workspace, { conflict: conflict.id });
  const place = placeOf(workspace, conflict);
  const bounds = place ?? wholeBody(workspace, conflict);
  if (isEmptyBounds(bounds)) return;
  const margin = place ? SURROUNDINGS * diagonalOf(place) : 0;
  const moved = ([x, y, z]: Vec3, by: number): Vec3 => [x + by, y + by, z + by];
  const direction = place && sideToSee(workspace, place, wholeBody(workspace, conflict));
  workspace.camera.frame(
    { min: moved(bounds.min, -margin), max: moved(bounds.max, margin) },
    { direction },
  );
}

/** Where to look from, if a place is on the far side of its body. */
function sideToSee(
  { camera: { lens } }: Workspace,
  place: Bounds,
  body: Bounds,
): Direction | undefined {
  const outwards = subtract(add(place.min, place.max), add(body.min, body.max));
  if (!(dot(outwards, subtract(lens.eye, lens.view.target)) < 0)) return undefined;
  const [x, y, z] = outwards;
  return { azimuth: Math.atan2(x, -y), elevation: Math.atan2(z, Math.hypot(x, y)) };
}

function marksOf(workspace: Workspace, { preview }: DryRunOutcome, current?: number): Marks {
  const { conflicts, failed } = preview;
  const boxes = conflicts.map((conflict) => {
    const isCurrent = conflicts.length > 1 && conflict.id === current;
    const color = isCurrent ? COLORS.current : conflict.choice ? COLORS.settled : COLORS.open;
    return { bounds: placeOf(workspace, conflict) ?? wholeBody(workspace, conflict), color };
  });
  const elements = failed.flatMap(({ params, elements: faults }) => {
    const id = typeof params.body === 'string' ? bodyIdOf(params.body) : undefined;
    const body = workspace.state.live.model.bodies.get(id ?? -1);
    if (!body) return [];
    return { body: body.id, ids: faults.filter((one) => holds(body, one)), color: COLORS.failed };
  });
  return { boxes: boxes.filter(({ bounds }) => !isEmptyBounds(bounds)), elements };
}

/** The server gives the place of a conflict in a mesh. In a polyhedron, the steps' elements do. */
function placeOf({ state }: Workspace, conflict: MergeConflict): Bounds | undefined {
  if (conflict.bounds) return conflict.bounds;
  const outcome = state.dryRun?.outcome;
  const { ours, theirs } = outcome?.conflictSteps?.get(conflict.id) ?? conflict;
  const points = [state.live.model, outcome?.model].flatMap((model) => {
    const body = model?.bodies.get(bodyIdOf(conflict.body ?? '') ?? -1);
    if (body?.shape.kind !== 'polyhedron') return [];
    const elements = [...ours, ...theirs].flatMap((step) => elementsOf(body, step));
    return (Object.values(pointsOf(body, elements)) as Vec3[][]).flat();
  });
  return points.length > 1 ? boundsOf(points.flat()) : undefined;
}

function elementsOf(body: Body, { version, params = {} }: SideStep): string[] {
  const ids = body.shape.kind === 'polyhedron' ? [...body.shape.superstructures.keys()] : [];
  const made = ids.filter((id) => originOf(id) === version);
  return [
    ...made.map((id) => formatId('superstructure', id)),
    ...elementsNamedBy(body, referencesIn(params)),
  ];
}

function wholeBody({ displayed, drawings }: Workspace, { body }: MergeConflict): Bounds {
  const id = bodyIdOf(body ?? '') ?? -1;
  return uniteBounds([displayed, drawings].flatMap((all) => all.get(id)?.bounds ?? []));
}
