import type { Comment } from '@cohedra/protocol';
import { expect, it } from 'vitest';
import { threadsOf } from './threads';

const author = { id: 'a', name: 'A' };

function comment(id: string, rest: Partial<Comment> = {}): Comment {
  return {
    ...{ id, thread: null, author, createdAt: '', editedAt: null, text: id },
    ...{ version: 1, pin: null, camera: null, resolvedBy: null, ...rest },
  };
}

it('numbers resolved threads too, and files a reply wherever it stands in the list', () => {
  const threads = threadsOf([
    comment('early', { thread: 'second' }),
    comment('first', { resolvedBy: author }),
    comment('second'),
    comment('orphan', { thread: 'gone' }),
    comment('late', { thread: 'second' }),
  ]);
  expect(
    threads.map(({ number, first, replies, isResolved }) => [
      number,
      first.id,
      replies.map(({ id }) => id),
      isResolved,
    ]),
  ).toEqual([
    [1, 'first', [], true],
    [2, 'second', ['early', 'late'], false],
  ]);
});
