import type { Comment } from '@cohedra/protocol';

export interface Thread {
  /** Its place among all threads, from 1, whether or not they are resolved. */
  readonly number: number;
  readonly first: Comment;
  readonly replies: readonly Comment[];
  readonly isResolved: boolean;
}

/** @param comments oldest first. */
export function threadsOf(comments: readonly Comment[]): Thread[] {
  const threads = new Map<string, Thread & { replies: Comment[] }>();
  for (const first of comments) {
    if (first.thread !== null) continue;
    const isResolved = first.resolvedBy !== null;
    threads.set(first.id, { number: threads.size + 1, first, replies: [], isResolved });
  }
  for (const reply of comments) {
    if (reply.thread !== null) threads.get(reply.thread)?.replies.push(reply);
  }
  return [...threads.values()];
}
