import type { Workspace } from '../workspace/workspace';
import type { Comparison } from './comparison';
import { type DistanceMap, distanceMapOf, planDistances } from './distance-map';
import type { SurveyAnswer } from './distance-survey';
import { reviewOf, together } from './review-state';

/** The distances of one comparison: on their way, known, or failed. */
export interface Measuring {
  readonly of: Comparison;
  readonly fraction?: number;
  readonly map?: DistanceMap;
  readonly hasFailed?: boolean;
}

/** Measures in a worker once the distance map is asked for, and stops when it no longer is. */
export function keepMeasuring(workspace: Workspace): () => void {
  const review = reviewOf(workspace);
  let worker: Worker | undefined;
  const stopWorker = (): void => {
    worker?.terminate();
    worker = undefined;
  };
  const measure = (of: Comparison): void => {
    const plan = planDistances(of);
    const own = new Worker(new URL('./distance-worker.ts', import.meta.url), { type: 'module' });
    worker = own;
    own.onmessage = ({ data }: MessageEvent<SurveyAnswer>) => {
      if (own !== worker) return;
      if ('fraction' in data) review.set({ measuring: { of, fraction: data.fraction } });
      else {
        stopWorker();
        review.set({ measuring: { of, map: distanceMapOf(of, plan, data.samples) } });
      }
    };
    own.onerror = () => {
      if (own !== worker) return;
      stopWorker();
      review.set({ measuring: { of, hasFailed: true } });
    };
    own.postMessage(plan.survey);
    review.set({ measuring: { of } });
  };
  return together(
    review.watch(
      ({ comparison, mode }) => [comparison, mode === 'distance'],
      (comparison, isWanted) => {
        const { measuring } = review.state;
        if (measuring?.map && measuring.of === comparison) return;
        stopWorker();
        if (comparison && isWanted) measure(comparison);
        else review.set({ measuring: undefined });
      },
    ),
    stopWorker,
  );
}
