import {
  applyPatch,
  type BodyId,
  decodePatch,
  distanceMeter,
  EMPTY_MODEL,
  PENDING_ORIGIN,
  type Vec3,
} from '@cohedra/geometry';
import { type Samples, sampleSheet, type Sheet, spacingFor } from './distance-samples';

export type Side = 'before' | 'after';

/** The changed triangles of one body in one version, and the bodies of the other to measure to. */
export interface SurveyTask extends Sheet {
  readonly side: Side;
  readonly body: BodyId;
  readonly targets: readonly BodyId[];
  /** The diagonal of the body's box. */
  readonly size: number;
}

export interface Survey {
  /** Encoded patches: from nothing to the bodies that differ, and on to their second version. */
  readonly patches: readonly [Uint8Array, Uint8Array];
  readonly tasks: readonly SurveyTask[];
}

export type SurveyAnswer = { readonly fraction: number } | { readonly samples: Samples[] };

/** As shares of a body's size. Float32 positions are good to about a tenth of this noise. */
const FINEST_SPACING = 1 / 600;
const NOISE = 1e-6;

/** Measures each task, in order. */
export function runSurvey(
  { patches, tasks }: Survey,
  progress: (fraction: number) => void,
): Samples[] {
  const before = applyPatch(EMPTY_MODEL, decodePatch(patches[0]), PENDING_ORIGIN);
  const others = {
    before: applyPatch(before, decodePatch(patches[1]), PENDING_ORIGIN),
    after: before,
  };
  const meters = new Map<object, (point: Vec3) => number>();
  const smallest = tasks.reduce((least, { size }) => Math.min(least, size), Infinity);
  const spacing = spacingFor(tasks, FINEST_SPACING * smallest);
  const total = tasks.reduce((sum, { corners }) => sum + corners.length / 3, 0);
  let done = 0;
  return tasks.map((task) => {
    const own = task.targets.flatMap((id) => {
      const shape = others[task.side].bodies.get(id)?.shape;
      if (shape && !meters.has(shape)) meters.set(shape, distanceMeter(shape));
      return (shape && meters.get(shape)) ?? [];
    });
    const meter = (point: Vec3): number =>
      own.reduce((least, measure) => Math.min(least, measure(point)), Infinity);
    const fineness = { spacing, noise: NOISE * task.size };
    return sampleSheet(task, meter, fineness, () => progress(++done / total));
  });
}
