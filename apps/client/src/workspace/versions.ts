import { notifyFailure } from '../app/notices';
import type { Workspace } from './workspace';

/** Shows an earlier version, or follows the latest again. */
export async function showVersion(
  workspace: Workspace,
  version: number | undefined,
): Promise<void> {
  if (version === undefined || version === workspace.state.live.version) {
    workspace.set({ wantedVersion: undefined, past: undefined });
    return;
  }
  workspace.set({ wantedVersion: version });
  try {
    const model = await workspace.live.modelAt(version);
    if (workspace.state.wantedVersion === version) workspace.set({ past: { version, model } });
  } catch (error) {
    if (workspace.state.wantedVersion !== version) return;
    workspace.set({ wantedVersion: workspace.state.past?.version });
    notifyFailure(`Could not open version ${version}`, error);
  }
}

/** Follows the head of a branch. Later commands go to it. */
export async function goToBranch(workspace: Workspace, name: string): Promise<void> {
  try {
    await workspace.live.switchBranch(name);
    await showVersion(workspace, undefined);
  } catch (error) {
    notifyFailure(`Could not open the branch ${name}`, error);
  }
}

export function stepVersion(workspace: Workspace, step: number): Promise<void> {
  const { wantedVersion, live } = workspace.state;
  return showVersion(workspace, Math.max((wantedVersion ?? live.version) + step, 0));
}
