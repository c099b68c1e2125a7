import { createContext, use } from 'react';
import { useStore } from 'zustand';
import type { WorkspaceState } from './state';
import type { Workspace } from './workspace';

export const WorkspaceContext = createContext<Workspace | undefined>(undefined);

export function useWorkspace(): Workspace {
  const workspace = use(WorkspaceContext);
  if (!workspace) throw new Error('This component belongs inside a workspace');
  return workspace;
}

/** Renders again when the selected value changes. It must keep its identity while it does not. */
export function useWatched<Value>(
  select: (state: WorkspaceState, workspace: Workspace) => Value,
): Value {
  const workspace = useWorkspace();
  return useStore(workspace.store, (state) => select(state, workspace));
}
