// Who may do what to a model's comments. Each rule works on the notes as they are when it is stored.
import type { Comment, CommentChange } from '@cohedra/protocol';
import type * as Y from 'yjs';
import type { Access } from '../accounts/access';
import { ProblemError } from '../problem';

type CommentMap = Y.Map<Comment>;

/** A repeated id gives the first comment. An answer to a reply joins that reply's thread. */
export function addComment(comments: CommentMap, comment: Comment): Comment {
  const first = comments.get(comment.id);
  if (first?.author.id === comment.author.id) return first;
  if (first) throw new ProblemError(409, 'comment-id-taken', 'Someone else has used this id.');
  const answered = comment.thread === null ? undefined : find(comments, comment.thread);
  return comments.set(comment.id, { ...comment, thread: answered?.thread ?? comment.thread });
}

export function changeComment(
  comments: CommentMap,
  { account }: Access,
  id: string,
  { text, resolved }: CommentChange,
): Comment {
  const old = find(comments, id);
  if (text !== undefined && old.author.id !== account.id)
    throw new ProblemError(403, 'forbidden', 'Only its author may edit a comment.');
  if (resolved !== undefined && old.thread !== null) {
    throw new ProblemError(422, 'not-a-thread', 'A reply cannot be resolved or reopened.', {
      hint: `Use the first comment of its thread, ${old.thread}.`,
    });
  }
  let comment = old;
  if (text !== undefined && text !== old.text)
    comment = { ...comment, text, editedAt: new Date().toISOString() };
  if (resolved !== undefined && resolved !== (old.resolvedBy !== null))
    comment = { ...comment, resolvedBy: resolved ? { id: account.id, name: account.name } : null };
  return comment === old ? old : comments.set(id, comment);
}

export function removeComment(comments: CommentMap, { account, role }: Access, id: string): void {
  if (find(comments, id).author.id !== account.id && role !== 'owner')
    throw new ProblemError(403, 'forbidden', 'Only its author or the owner may delete a comment.');
  for (const comment of [...comments.values()])
    if (comment.id === id || comment.thread === id) comments.delete(comment.id);
}

function find(comments: CommentMap, id: string): Comment {
  const comment = comments.get(id);
  if (comment) return comment;
  throw new ProblemError(404, 'comment-not-found', 'There is no such comment, or no longer.');
}
