import type { VersionReference } from '@cohedra/sdk';
import type { Workspace } from '../workspace/workspace';
import { reviewOf } from './review-state';

export function compareVersions(
  workspace: Workspace,
  from: VersionReference,
  to: VersionReference,
): void {
  reviewOf(workspace).set({ tab: 'compare', compared: { from, to } });
}
