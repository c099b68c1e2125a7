import type { Workspace } from '../workspace/workspace';
import { keepFollowing } from './following';

export function startReview(workspace: Workspace): () => void {
  return keepFollowing(workspace);
}
