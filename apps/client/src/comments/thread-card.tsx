import { counted } from '@cohedra/geometry';
import type { Comment } from '@cohedra/protocol';
import { Check, Ellipsis, Pencil, RotateCcw, Trash2 } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { notifyFailure } from '../app/notices';
import { useReview } from '../review/review-state';
import { IconButton } from '../ui/controls';
import { QuestionDialog } from '../ui/dialog';
import { formatMoment, formatTime } from '../ui/format';
import { Menu } from '../ui/menu';
import { useWatched, useWorkspace } from '../workspace/context';
import { shownVersion } from '../workspace/state';
import { showVersion } from '../workspace/versions';
import { postReply, visitThread, writeReply } from './commenting';
import { Composer } from './composer';
import type { Thread } from './threads';

/** Closed, it shows the start of the first comment. */
export function ThreadCard({ thread }: { thread: Thread }): ReactNode {
  const workspace = useWorkspace();
  const { first, number, replies, isResolved } = thread;
  const isOpen = useReview(({ openThread }) => openThread === first.id);
  const color = useWatched(() => workspace.colors.get(first.author.id));
  const card = useRef<HTMLElement>(null);
  useEffect(() => {
    if (isOpen) card.current?.scrollIntoView({ block: 'nearest' });
  }, [isOpen]);
  const toggle = (): void => {
    workspace.live.api
      .changeComment(first.id, { resolved: !isResolved })
      .catch((error: unknown) => notifyFailure('Could not change the thread', error));
  };
  return (
    <article
      ref={card}
      className={isOpen ? 'thread open' : 'thread'}
      aria-label={`Thread ${number}`}
      onClick={isOpen ? undefined : () => visitThread(workspace, first)}
    >
      <button
        className={first.pin ? 'pin' : 'pin loose'}
        style={{ background: isResolved ? undefined : color }}
        aria-label={`Go to thread ${number}`}
        aria-expanded={isOpen}
        title={`See it as ${first.author.name} did`}
        onClick={isOpen ? () => visitThread(workspace, first) : undefined}
      >
        {number}
      </button>
      <div className="stack tight">
        <CommentView comment={first} isOpen={isOpen} replies={replies.length}>
          <IconButton
            icon={isResolved ? RotateCcw : Check}
            label={isResolved ? 'Reopen' : 'Resolve'}
            onClick={(event) => {
              event.stopPropagation();
              toggle();
            }}
          />
        </CommentView>
        {first.resolvedBy && <p className="faint small">Resolved by {first.resolvedBy.name}</p>}
        {isOpen && <ThreadRest thread={thread} />}
        {!isOpen && replies.length > 0 && (
          <p className="accent small">{counted(replies.length, 'reply', 'replies')}</p>
        )}
      </div>
    </article>
  );
}

function ThreadRest({ thread: { first, replies } }: { thread: Thread }): ReactNode {
  const workspace = useWorkspace();
  const isShown = useWatched((state) => shownVersion(state) === first.version);
  const isExact = useReview(({ pins }) => pins.find(({ comment }) => comment === first.id)?.exact);
  const reply = useReview((state) => state.replies.get(first.id));
  return (
    <>
      <p className="faint small">
        {isShown ? (
          'Written on this version'
        ) : (
          <button className="link" onClick={() => void showVersion(workspace, first.version)}>
            Open version {first.version}, as it was then
          </button>
        )}
      </p>
      {first.pin && !isShown && !isExact && (
        <p className="warning small">
          {isExact === false
            ? 'Its element is gone. The pin marks the nearest place.'
            : 'Its body is not in this version.'}
        </p>
      )}
      {replies.map((comment) => (
        <CommentView key={comment.id} comment={comment} isOpen />
      ))}
      <Composer
        label="Reply"
        action="Reply"
        text={reply?.text ?? ''}
        onText={(text) => writeReply(workspace, first.id, text)}
        onSend={async () => reply && postReply(workspace, first.id, reply)}
      />
    </>
  );
}

interface CommentProps {
  readonly comment: Comment;
  readonly isOpen: boolean;
  /** How many would be deleted with it. */
  readonly replies?: number;
  /** Buttons for its header. */
  readonly children?: ReactNode;
}

function CommentView({ comment, isOpen, replies = 0, children }: CommentProps): ReactNode {
  const { account, live } = useWorkspace();
  const { id, author, createdAt, editedAt, text } = comment;
  const isOwn = author.id === account.id;
  const mayDelete = useWatched((state) => isOwn || state.live.role === 'owner');
  const [edited, setEdited] = useState<string>();
  const [isDeleting, setIsDeleting] = useState(false);
  const items = [
    ...(isOwn ? [{ title: 'Edit', icon: Pencil, onChosen: () => setEdited(text) }] : []),
    { title: 'Delete', icon: Trash2, onChosen: () => setIsDeleting(true) },
  ];
  return (
    <div className="comment">
      <header className="row">
        <strong className="clip">{author.name}</strong>
        <time className="faint small" dateTime={createdAt} title={formatMoment(createdAt)}>
          {formatTime(createdAt)}
          {editedAt && ' · edited'}
        </time>
        <span className="row tight">
          {isOpen && mayDelete && (
            <Menu label="Comment actions" items={items}>
              <Ellipsis />
            </Menu>
          )}
          {children}
        </span>
      </header>
      {edited === undefined || !isOpen ? (
        <p>{text}</p>
      ) : (
        <Composer
          label="Edit the comment"
          action="Save"
          text={edited}
          focusOn
          onText={setEdited}
          onSend={() =>
            live.api.changeComment(id, { text: edited }).then(() => setEdited(undefined))
          }
          onCancel={() => setEdited(undefined)}
        />
      )}
      {isDeleting && (
        <QuestionDialog
          title="Delete the comment"
          action="Delete"
          isDestructive
          onConfirm={() => live.api.removeComment(id)}
          onClose={() => setIsDeleting(false)}
        >
          <p>
            {replies > 0 && `Its thread, with ${counted(replies, 'reply', 'replies')}, goes too. `}
            This cannot be undone.
          </p>
        </QuestionDialog>
      )}
    </div>
  );
}
