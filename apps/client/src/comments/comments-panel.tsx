import { Crosshair, MapPin, MessageSquarePlus, X } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import { type NewThread, reviewOf, useReview } from '../review/review-state';
import { IconButton } from '../ui/controls';
import { useWatched, useWorkspace } from '../workspace/context';
import { describeReferences } from '../workspace/elements';
import { changeNewThread, postThread, startThread } from './commenting';
import { Composer } from './composer';
import { ThreadCard } from './thread-card';
import { threadsOf } from './threads';

export function CommentsPanel(): ReactNode {
  const workspace = useWorkspace();
  const comments = useWatched(({ live }) => live.comments);
  const newThread = useReview((state) => state.newThread);
  const showsResolved = useReview((state) => state.showsResolved);
  const threads = useMemo(() => threadsOf(comments), [comments]);
  const resolved = threads.filter(({ isResolved }) => isResolved).length;
  const listed = threads.filter(({ isResolved }) => showsResolved || !isResolved).reverse();
  return (
    <>
      <div className="review-section">
        {newThread ? (
          <NewThreadForm thread={newThread} />
        ) : (
          <div className="row spread">
            <button
              className="button"
              title="New comment (C)"
              onClick={() => startThread(workspace)}
            >
              <MessageSquarePlus /> New comment
            </button>
            {resolved > 0 && (
              <label className="row muted">
                <input
                  type="checkbox"
                  checked={showsResolved}
                  onChange={({ target }) =>
                    reviewOf(workspace).set({ showsResolved: target.checked })
                  }
                />
                Show {resolved} resolved
              </label>
            )}
          </div>
        )}
      </div>
      <div className="scroll grow">
        {listed.map((thread) => (
          <ThreadCard key={thread.first.id} thread={thread} />
        ))}
        {listed.length === 0 && !newThread && (
          <p className="panel-text faint">
            {resolved > 0
              ? 'Every comment is resolved.'
              : 'Pin a comment to the model, and it follows its face through later edits.'}
          </p>
        )}
      </div>
    </>
  );
}

function NewThreadForm({ thread }: { thread: NewThread }): ReactNode {
  const workspace = useWorkspace();
  const { text, place, isPinning } = thread;
  return (
    <Composer
      label="Write a comment"
      action="Post"
      text={text}
      focusOn={place ?? true}
      onText={(next) => changeNewThread(workspace, { text: next })}
      onSend={() => postThread(workspace, thread)}
      onCancel={() => reviewOf(workspace).set({ newThread: undefined })}
    >
      <div className="row pin-choice">
        {isPinning && (
          <span className="row accent">
            <Crosshair /> Click the model to pin it, or post without a pin.
          </span>
        )}
        {!isPinning && (
          <button
            type="button"
            className="row link grow"
            onClick={() => startThread(workspace)}
            title={place && 'Move the pin'}
          >
            <MapPin />
            <span className="clip">
              {place
                ? `${describeReferences([{ id: place.pin.element }])} in version ${place.version}`
                : 'Pin it to the model'}
            </span>
          </button>
        )}
        {!isPinning && place && (
          <IconButton
            icon={X}
            label="Remove the pin"
            onClick={() => changeNewThread(workspace, { place: undefined })}
          />
        )}
      </div>
    </Composer>
  );
}
