import { Check, ChevronDown, GitBranch, GitBranchPlus, GitMerge, Link2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { menuItemOf } from '../panels/command-button';
import { NameDialog } from '../ui/dialog';
import { Menu, type MenuItem } from '../ui/menu';
import { COMMANDS } from '../workspace/commands';
import { useWatched, useWorkspace } from '../workspace/context';
import { isEditor } from '../workspace/state';
import { goToBranch, showVersion } from '../workspace/versions';
import { branchColor } from './graph-cell';

export function BranchMenu(): ReactNode {
  const workspace = useWorkspace();
  const branch = useWatched(({ live }) => live.branch);
  const branches = useWatched(({ live }) => live.branches);
  const mayEdit = useWatched(isEditor);
  const groups = (): MenuItem[][] => [
    branches.map(({ name, version }) => ({
      title: name,
      detail: String(version),
      icon: name === branch ? Check : GitBranch,
      onChosen: () => goToBranch(workspace, name),
    })),
    mayEdit
      ? [
          menuItemOf(workspace, COMMANDS.branch, GitBranchPlus),
          menuItemOf(workspace, COMMANDS.merge, GitMerge),
        ]
      : [],
    [menuItemOf(workspace, COMMANDS.copyLink, Link2)],
  ];
  return (
    <Menu label={`Branch: ${branch}`} className="button quiet branch-button" items={groups}>
      <GitBranch style={{ color: branchColor(workspace.graph.orderOf(branch)) }} />
      <span className="clip">{branch}</span>
      <ChevronDown />
    </Menu>
  );
}

/** Asks for the name of a version or of a new branch. */
export function NamingDialog(): ReactNode {
  const workspace = useWorkspace();
  const naming = useWatched((state) => state.naming);
  if (!naming) return null;
  const { kind, version } = naming;
  const create = async (name: string): Promise<void> => {
    await workspace.live.createBranch(name, version);
    await showVersion(workspace, undefined);
  };
  return (
    <NameDialog
      name=""
      onClose={() => workspace.set({ naming: undefined })}
      {...(kind === 'branch'
        ? { title: `New branch from version ${version}`, action: 'Create branch', onNamed: create }
        : {
            title: `Name version ${version}`,
            action: 'Save name',
            onNamed: (name: string) => workspace.live.api.nameVersion({ name, version }),
          })}
    />
  );
}
