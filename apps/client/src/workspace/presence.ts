import { distance, formatId, subtract } from '@cohedra/geometry';
import type { Presence } from '@cohedra/protocol';
import type { Peer } from '@cohedra/sdk';
import { activeDraft } from './state';
import { showVersion } from './versions';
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
  const stopWatching = workspace.watch(
    (state) => [state.cursor, state.selection, activeDraft(state)?.operation, state.past],
    schedule,
  );
  const stopFollowingCamera = workspace.camera.store.subscribe(schedule);
  return () => {
    stopWatching();
    stopFollowingCamera();
    clearTimeout(timer);
  };
}

/** Looks at what a colleague looks at. */
export function joinView(workspace: Workspace, { camera, version }: Peer): void {
  void showVersion(workspace, version ?? undefined);
  if (!camera || !(distance(camera.position, camera.target) > 0)) return;
  const [x, y, z] = subtract(camera.position, camera.target);
  workspace.camera.jumpTo({
    ...workspace.camera.lens.view,
    target: camera.target,
    distance: distance(camera.position, camera.target),
    azimuth: Math.atan2(x, -y),
    elevation: Math.atan2(z, Math.hypot(x, y)),
  });
}

function presenceOf({ state, camera: { lens } }: Workspace): Presence {
  const { cursor, selection, past } = state;
  return {
    cursor: cursor ? [...cursor] : null,
    selection: selection
      ? { body: formatId('body', selection.body), elements: [...selection.elements] }
      : null,
    camera: { position: [...lens.eye], target: [...lens.view.target] },
    operation: activeDraft(state)?.operation.type ?? null,
    version: past?.version ?? null,
  };
}
