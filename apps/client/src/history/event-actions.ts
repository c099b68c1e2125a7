import { OPERATIONS } from '@cohedra/geometry';
import { REDO, RESTORE, UNDO } from '@cohedra/history';
import {
  GitBranchPlus,
  GitCompareArrows,
  History,
  Link2,
  PencilLine,
  Redo2,
  Tag,
  Undo2,
  X,
} from 'lucide-react';
import { notifyFailure } from '../app/notices';
import { compareVersions } from '../review';
import type { MenuItem } from '../ui/menu';
import { isEditor } from '../workspace/state';
import type { Workspace } from '../workspace/workspace';
import { openDryRun } from './dry-run';
import { copyLink } from './links';
import { openAmendment } from './reworking';

/** All that this user can do with an event, in groups. */
export function actionsOn(workspace: Workspace, version: number): MenuItem[][] {
  const reading = readingActions(workspace, version);
  if (!isEditor(workspace.state)) return [reading];
  return [changesTo(workspace, version), versionActions(workspace, version), reading];
}

/** Amend, and Undo or Redo, as far as they apply on this branch. */
export function changesTo(workspace: Workspace, version: number): MenuItem[] {
  const { standings, state } = workspace;
  if (!isEditor(state) || !standings.isOnBranch(version)) return [];
  const { type, target } = state.live.log.at(version);
  // An undo or a redo stands for the event that it turned.
  const subject = target ?? version;
  const isUndone = standings.isUndone(subject);
  const turn = {
    title: `${isUndone ? 'Redo' : 'Undo'}${target ? ` version ${target}` : ''}…`,
    icon: isUndone ? Redo2 : Undo2,
    onChosen: () =>
      openDryRun(workspace, { type: isUndone ? REDO : UNDO, params: { version: subject } }),
  };
  const operation = OPERATIONS.find((candidate) => candidate.type === type);
  if (!operation || operation.readsFile || isUndone) return [turn];
  return [
    { title: 'Amend…', icon: PencilLine, onChosen: () => openAmendment(workspace, version) },
    turn,
  ];
}

function versionActions(workspace: Workspace, version: number): MenuItem[] {
  const { names, version: head } = workspace.state.live;
  const removeName = (name: string): Promise<void> =>
    workspace.live.api
      .removeName(name)
      .catch((error: unknown) => notifyFailure('Could not remove the name', error));
  return [
    {
      title: 'Name this version…',
      icon: Tag,
      onChosen: () => workspace.set({ naming: { kind: 'version', version } }),
    },
    ...names
      .filter((named) => named.version === version)
      .map(({ name }) => ({
        title: `Remove the name "${name}"`,
        icon: X,
        onChosen: () => removeName(name),
      })),
    {
      title: 'Branch from here…',
      icon: GitBranchPlus,
      onChosen: () => workspace.set({ naming: { kind: 'branch', version } }),
    },
    {
      title: 'Restore this version…',
      icon: History,
      isDisabled: version === head,
      onChosen: () => openDryRun(workspace, { type: RESTORE, params: { version } }),
    },
  ];
}

function readingActions(workspace: Workspace, version: number): MenuItem[] {
  const { log, version: head } = workspace.state.live;
  return [
    {
      title: 'Compare with the version before',
      icon: GitCompareArrows,
      onChosen: () => compareVersions(workspace, log.at(version).parentVersion, version),
    },
    {
      title: 'Compare with the latest',
      icon: GitCompareArrows,
      isDisabled: version === head,
      onChosen: () => compareVersions(workspace, version, head),
    },
    { title: 'Copy link', icon: Link2, onChosen: () => copyLink(workspace, version) },
  ];
}
