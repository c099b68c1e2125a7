import { type Body, formatId, type Model } from '@cohedra/geometry';
import type { Blame } from '@cohedra/protocol';
import { troubleOf } from '../app/trouble';
import { shownVersion, type WorkspaceState } from '../workspace/state';
import type { Workspace } from '../workspace/workspace';
import { refresher } from './refreshing';
import { reviewOf, together } from './review-state';

/** Each costs a request. */
export const MOST_BLAMED_BODIES = 100;
const REQUESTS_AT_ONCE = 4;

/** That of the version shown, even while an amendment shows a model that has no version. */
function versionedModel({ past, live }: WorkspaceState): Model {
  return past?.model ?? live.model;
}

/** The visible bodies, the active one first. */
function blamedBodies(state: WorkspaceState): Body[] {
  return [...versionedModel(state).bodies.values()]
    .filter(({ id }) => !state.hiddenBodies.has(id))
    .sort((a, b) => Number(b.id === state.activeBody) - Number(a.id === state.activeBody))
    .slice(0, MOST_BLAMED_BODIES);
}

/** Keeps the blame of the bodies on the screen while its tab is open. Only changed bodies are asked for. */
export function keepBlaming(workspace: Workspace): () => void {
  const review = reviewOf(workspace);
  const known = new WeakMap<Body, Blame>();
  const { ask, stop } = refresher(async (isCurrent) => {
    if (review.state.tab !== 'blame') return;
    const [bodies, version] = [blamedBodies(workspace.state), shownVersion(workspace.state)];
    const missing = bodies.filter((body) => !known.has(body));
    try {
      while (missing.length > 0 && isCurrent()) {
        const requests = missing.splice(0, REQUESTS_AT_ONCE).map(async (body) => {
          const query = { body: formatId('body', body.id) };
          known.set(body, await workspace.live.api.blame(version, query));
        });
        await Promise.all(requests);
      }
      const blames = bodies.flatMap((body) => {
        const blame = known.get(body);
        return blame ? [[body.id, blame] as const] : [];
      });
      if (missing.length === 0) review.set({ blames: new Map(blames), blameTrouble: undefined });
    } catch (error) {
      if (isCurrent()) review.set({ blameTrouble: troubleOf(error) });
    }
  });
  return together(
    review.watch(({ tab }) => {
      const { state } = workspace;
      const isLive = state.live.connection === 'live';
      const isOpen = tab === 'blame';
      return [isOpen && versionedModel(state), state.hiddenBodies, state.activeBody, isLive];
    }, ask),
    stop,
  );
}
