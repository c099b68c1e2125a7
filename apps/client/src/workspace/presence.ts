import { formatId } from '@cohedra/geometry';
import type { Presence } from '@cohedra/protocol';
import { reviewOf, together } from '../review/review-state';
import { cameraOf } from '../viewport/view';
import { activeDraft } from './state';
import type { Workspace } from './workspace';

const SEND_EVERY_MS = 60;
/** Each message repeats the whole selection, so a large one slows the cursor down. */
const EXTRA_MS_PER_ELEMENT = 0.05;
const LONGEST_PAUSE_MS = 300;

/** Tells colleagues what this user points at, has selected and is preparing. */
export function sharePresence(workspace: Workspace): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const schedule = (): void => {
    const size = workspace.state.selection?.elements.length ?? 0;
    timer ??= setTimeout(
      () => {
        timer = undefined;
        workspace.live.setPresence(presenceOf(workspace));
      },
      Math.min(SEND_EVERY_MS + EXTRA_MS_PER_ELEMENT * size, LONGEST_PAUSE_MS),
    );
  };
  return together(
    reviewOf(workspace).watch(({ following }) => {
      const { state } = workspace;
      const { cursor, selection, past, live } = state;
      return [cursor, selection, activeDraft(state)?.operation, past, live.branch, following];
    }, schedule),
    workspace.camera.store.subscribe(schedule),
    () => clearTimeout(timer),
  );
}

function presenceOf(workspace: Workspace): Presence {
  const { state, camera } = workspace;
  const { cursor, selection, past, live } = state;
  const isFollowing = reviewOf(workspace).state.following !== undefined;
  return {
    cursor: cursor ? [...cursor] : null,
    selection: selection
      ? { body: formatId('body', selection.body), elements: [...selection.elements] }
      : null,
    camera: isFollowing ? null : cameraOf(camera.lens.view),
    operation: activeDraft(state)?.operation.type ?? null,
    branch: live.branch,
    version: past?.version ?? null,
  };
}
