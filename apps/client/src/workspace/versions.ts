import type { LiveState } from '@cohedra/sdk';
import { notifyFailure } from '../app/notices';
import type { Workspace } from './workspace';

/** Shows a version of any branch, or follows the latest again. */
export async function showVersion(
  workspace: Workspace,
  version: number | undefined,
): Promise<void> {
  const { live } = workspace.state;
  if (version === undefined || version === live.version || version > live.latest) {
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
    notifyFailure(`Could not open the branch "${name}"`, error);
  }
}

/** Steps along the line: towards this branch's head if that leads on from here, else its own branch's. */
export async function stepVersion(workspace: Workspace, step: -1 | 1): Promise<void> {
  const { wantedVersion, live } = workspace.state;
  const version = wantedVersion ?? live.version;
  const next =
    step < 0
      ? version && live.log.at(version).parentVersion
      : live.log.line(version, tipOf(workspace, version)).at(0)?.version;
  if (next !== undefined) await showVersion(workspace, next);
}

export function hasLaterVersion(workspace: Workspace): boolean {
  const { wantedVersion } = workspace.state;
  return wantedVersion !== undefined && wantedVersion < tipOf(workspace, wantedVersion);
}

/** The other branch with the newest work. */
export function likelyMergeSource({ branch, branches }: LiveState): string | undefined {
  const others = branches.filter(({ name }) => name !== branch);
  return others.sort((a, b) => b.version - a.version).at(0)?.name;
}

/** A form or a dry run belongs to the branch that it was opened on. */
export function leaveWorkWithBranch(workspace: Workspace): () => void {
  return workspace.watch(
    ({ live }) => [live.branch],
    () => workspace.set({ draft: undefined, dryRun: undefined }),
  );
}

function tipOf({ state: { live }, standings }: Workspace, version: number): number {
  if (standings.isOnLine(version)) return live.version;
  const { branch } = live.log.at(version);
  return live.branches.find(({ name }) => name === branch)?.version ?? version;
}
