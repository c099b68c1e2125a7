import type { Peer } from '@cohedra/sdk';
import { notify } from '../app/notices';
import { viewFrom } from '../viewport/view';
import { goToBranch, showVersion } from '../workspace/versions';
import type { Workspace } from '../workspace/workspace';
import { reviewOf, together } from './review-state';

/** Starts following a colleague, or stops if they are being followed. */
export function followPeer(workspace: Workspace, { clientId }: Peer): void {
  const review = reviewOf(workspace);
  review.set({ following: review.state.following === clientId ? undefined : clientId });
}

export function stopFollowing(workspace: Workspace): void {
  const review = reviewOf(workspace);
  if (review.state.following !== undefined) review.set({ following: undefined });
}

/**
 * Takes the followed colleague's camera, branch and version as they change. A window that follows
 * shares no camera, and nothing is taken from such a window, so followers cannot chase each other.
 */
export function keepFollowing(workspace: Workspace): () => void {
  const review = reviewOf(workspace);
  const followed = (): Peer | undefined =>
    workspace.state.live.peers.find(({ clientId }) => clientId === review.state.following);
  const leader = (): Peer | undefined => (followed()?.camera ? followed() : undefined);
  let name = '';
  return together(
    workspace.camera.onSteered(() => stopFollowing(workspace)),
    review.watch(
      ({ following }) => [following, followed()?.user.name],
      (following, present) => {
        name = present ?? name;
        if (following === undefined || present !== undefined) return;
        stopFollowing(workspace);
        if (workspace.state.live.connection === 'live') notify('info', `${name} has left.`);
      },
    ),
    review.watch(
      () => [JSON.stringify(leader()?.camera)],
      () => {
        const camera = leader()?.camera;
        if (camera) workspace.camera.trail(viewFrom(camera, workspace.camera.lens.view));
      },
    ),
    review.watch(
      () => {
        const { branch, version } = leader() ?? {};
        const { branches, latest } = workspace.state.live;
        // Presence may arrive before the branch or the version that it names.
        const isKnown = branches.some((known) => known.name === branch) && (version ?? 0) <= latest;
        return [isKnown ? branch : undefined, version];
      },
      (...[branch]) => {
        if (!branch) return;
        void (async () => {
          if (branch !== workspace.state.live.branch) await goToBranch(workspace, branch);
          const peer = leader();
          if (peer) await showVersion(workspace, peer.version ?? undefined);
        })();
      },
    ),
  );
}
