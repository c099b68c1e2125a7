import type { VersionReference } from '@cohedra/sdk';
import { setPickKind } from '../workspace/selecting';
import { activeDraft, type WorkspaceState } from '../workspace/state';
import type { Workspace } from '../workspace/workspace';
import { reviewOf, type ReviewState, type Tab } from './review-state';

export function openTab(workspace: Workspace, tab: Tab): void {
  const review = reviewOf(workspace);
  if (tab === 'compare') {
    const { compared } = review.state;
    review.set({
      tab,
      compared: compared && !compared.isDefault ? compared : lastChange(workspace.state),
    });
    return;
  }
  if (tab === 'blame' && !activeDraft(workspace.state)) setPickKind(workspace, 'face');
  review.set({ tab });
}

export function compareVersions(
  workspace: Workspace,
  from: VersionReference,
  to: VersionReference,
): void {
  reviewOf(workspace).set({ tab: 'compare', compared: { from, to } });
}

/** The version on the screen, and the one before it. */
function lastChange({ live, wantedVersion }: WorkspaceState): NonNullable<ReviewState['compared']> {
  const version = wantedVersion ?? live.version;
  const from = version > 0 ? live.log.at(version).parentVersion : 0;
  return { from, to: wantedVersion ?? live.branch, isDefault: true };
}
