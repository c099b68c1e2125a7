// Every branch and version has an address: /models/:id?branch=…&version=…
import { MAIN_BRANCH } from '@cohedra/protocol';
import { notify } from '../app/notices';
import { showVersion } from '../workspace/versions';
import type { Workspace } from '../workspace/workspace';

/** Browsers limit how often the address may be replaced, and a held key steps faster than that. */
const ADDRESS_DELAY_MS = 150;

export function linkedBranch(): string {
  return new URLSearchParams(location.search).get('branch') ?? MAIN_BRANCH;
}

/** Opens the version that the address names, and from then on keeps the address up to date. */
export function followAddress(workspace: Workspace): () => void {
  const { pathname, search } = location;
  let linked = new URLSearchParams(search).get('version');
  let timer: ReturnType<typeof setTimeout> | undefined;
  const stop = workspace.watch(
    ({ live, wantedVersion }) => [live.branches.length > 0, live.branch, wantedVersion],
    (isLoaded, branch, version) => {
      if (!isLoaded) return;
      clearTimeout(timer);
      timer = setTimeout(() => {
        if (location.pathname === pathname)
          history.replaceState(null, '', addressOf(branch, version));
      }, ADDRESS_DELAY_MS);
      const wanted = linked;
      linked = null;
      if (wanted) openLinked(workspace, wanted);
    },
  );
  return () => {
    stop();
    clearTimeout(timer);
  };
}

/** Without a version, the link follows the head of the branch. */
export async function copyLink(workspace: Workspace, version?: number): Promise<void> {
  const { branch, log } = workspace.state.live;
  const isElsewhere = version && !workspace.standings.isOnLine(version);
  const link = addressOf(isElsewhere ? log.at(version).branch : branch, version);
  const subject = version === undefined ? `the branch "${branch}"` : `version ${version}`;
  try {
    await navigator.clipboard.writeText(link);
    notify('done', `Copied the link to ${subject}.`);
  } catch {
    // Pages served over plain HTTP have no clipboard.
    notify('info', `The link to ${subject}:`, [link]);
  }
}

function addressOf(branch: string, version: number | undefined): string {
  const address = new URL(location.pathname, location.origin);
  if (branch !== MAIN_BRANCH) address.searchParams.set('branch', branch);
  if (version !== undefined) address.searchParams.set('version', String(version));
  return address.href;
}

function openLinked(workspace: Workspace, reference: string): void {
  const { names, branches, latest } = workspace.state.live;
  const version = /^\d+$/.test(reference)
    ? Number(reference)
    : [...names, ...branches].find(({ name }) => name === reference)?.version;
  if (version !== undefined && version <= latest) void showVersion(workspace, version);
  else if (reference !== 'head')
    notify('error', `This model has no version "${reference}".`, ['The latest is shown instead.']);
}
