import { isPinning, keepPins, stopPinning } from '../comments/commenting';
import { activeDraft, activeDryRun } from '../workspace/state';
import type { Workspace } from '../workspace/workspace';
import { keepBlaming } from './blaming';
import { keepComparing } from './comparing';
import { keepFollowing, stopFollowing } from './following';
import { keepMeasuring } from './measuring';
import { reviewOf, together } from './review-state';

/** Starts all that a review does by itself. Returns how to stop. */
export function startReview(workspace: Workspace): () => void {
  return together(
    keepComparing(workspace),
    keepMeasuring(workspace),
    keepBlaming(workspace),
    keepPins(workspace),
    keepFollowing(workspace),
    giveWay(workspace),
    leaveOnEscape(workspace),
  );
}

/** Working in a form or a dry run needs the real model and the pointer; so does whoever asks for another version. */
function giveWay(workspace: Workspace): () => void {
  const review = reviewOf(workspace);
  const leaveComparison = (): void => {
    if (review.state.tab === 'compare') review.set({ tab: 'history' });
  };
  return together(
    workspace.watch(
      (state) => [activeDraft(state) ?? activeDryRun(state) !== undefined],
      (work) => {
        if (!work) return;
        leaveComparison();
        stopPinning(workspace);
        stopFollowing(workspace);
      },
    ),
    workspace.watch(({ wantedVersion, live }) => [wantedVersion, live.branch], leaveComparison),
    review.watch(
      ({ following }) => [following],
      (following) => {
        if (following !== undefined) leaveComparison();
      },
    ),
  );
}

/** Comes before the workspace's own use of the key, and ends one thing at a time. */
function leaveOnEscape(workspace: Workspace): () => void {
  const review = reviewOf(workspace);
  const listener = (event: KeyboardEvent): void => {
    if (event.key !== 'Escape' || event.isComposing) return;
    if (document.querySelector('dialog[open], :popover-open')) return;
    const { state } = review;
    if (state.following !== undefined) stopFollowing(workspace);
    else if (isPinning(state)) stopPinning(workspace);
    else if (state.tab === 'compare') review.set({ tab: 'history' });
    else return;
    event.preventDefault();
  };
  addEventListener('keydown', listener, { capture: true });
  return () => removeEventListener('keydown', listener, { capture: true });
}
