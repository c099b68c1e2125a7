import { boundsMeet, uniteBounds } from '@cohedra/geometry';
import { troubleOf } from '../app/trouble';
import type { Workspace } from '../workspace/workspace';
import { comparisonOf, versionOf } from './comparison';
import { reviewOf } from './review-state';

/** Loads the two chosen versions while the Compare tab is open. */
export function keepComparing(workspace: Workspace): () => void {
  const review = reviewOf(workspace);
  let round = 0;
  const load = async (from: number, to: number, own: number): Promise<void> => {
    try {
      const [first, second] = await Promise.all(
        [from, to].map(async (version) => ({
          version,
          model: await workspace.live.modelAt(version),
        })),
      );
      if (own !== round) return;
      const drawn = review.state.comparison?.after ?? workspace.drawings;
      const comparison = comparisonOf(first, second, drawn);
      const bounds = uniteBounds(
        [...comparison.before.values(), ...comparison.after.values()].map((one) => one.bounds),
      );
      review.set({ comparison });
      if (!boundsMeet(bounds, workspace.bounds)) workspace.camera.frame(bounds);
    } catch (error) {
      if (own === round) review.set({ comparison: undefined, compareTrouble: troubleOf(error) });
    }
  };
  const stop = review.watch(
    ({ tab, compared }) => {
      const { live } = workspace.state;
      const chosen = tab === 'compare' ? compared : undefined;
      return [chosen && versionOf(live, chosen.from), chosen && versionOf(live, chosen.to)];
    },
    (from, to) => {
      round++;
      review.set({ compareTrouble: undefined });
      if (from === undefined || to === undefined) review.set({ comparison: undefined });
      else void load(from, to, round);
    },
  );
  return () => {
    round++;
    stop();
  };
}
