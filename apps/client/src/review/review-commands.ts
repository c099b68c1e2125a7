import { startThread } from '../comments/commenting';
import type { Command } from '../workspace/commands';
import type { Workspace } from '../workspace/workspace';
import { reviewOf, type Tab } from './review-state';
import { openTab } from './tabs';

export const REVIEW_COMMANDS: readonly Command[] = [
  { group: 'General', title: 'New comment', keys: ['C'], run: startThread },
  { group: 'General', title: 'Compare versions', keys: ['D'], run: toggling('compare') },
  { group: 'General', title: 'Blame', keys: ['Shift+B'], run: toggling('blame') },
];

function toggling(tab: Tab): (workspace: Workspace) => void {
  return (workspace) => openTab(workspace, reviewOf(workspace).state.tab === tab ? 'history' : tab);
}
