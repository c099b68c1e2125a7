import { formatId } from '@cohedra/geometry';
import type { Comment, CommentRequest } from '@cohedra/protocol';
import { newCommandId } from '@cohedra/sdk';
import type { Pick } from '../picking/pick';
import { refresher } from '../review/refreshing';
import {
  type NewThread,
  reviewOf,
  type ReviewState,
  together,
  type Writing,
} from '../review/review-state';
import { cameraOf, viewFrom } from '../viewport/view';
import { remember } from '../workspace/remember';
import { shownVersion } from '../workspace/state';
import type { Workspace } from '../workspace/workspace';

/** Whether a click on the model places the pin of a new comment. */
export function isPinning({ tab, newThread }: ReviewState): boolean {
  return tab === 'comments' && newThread?.isPinning === true;
}

export function startThread(workspace: Workspace): void {
  const review = reviewOf(workspace);
  const begun = review.state.newThread ?? { id: newCommandId(), text: '' };
  review.set({ tab: 'comments', openThread: undefined, newThread: { ...begun, isPinning: true } });
}

export function changeNewThread(workspace: Workspace, change: Partial<NewThread>): void {
  const review = reviewOf(workspace);
  const { newThread } = review.state;
  if (newThread) review.set({ newThread: { ...newThread, ...change } });
}

/** A comment with neither text nor a pin is dropped. */
export function stopPinning(workspace: Workspace): void {
  const review = reviewOf(workspace);
  const { text, place } = review.state.newThread ?? {};
  if (text || place) changeNewThread(workspace, { isPinning: false });
  else review.set({ newThread: undefined });
}

export function pinAt(workspace: Workspace, { body, element, point }: Pick): void {
  if (element === undefined) return;
  const version = shownVersion(workspace.state);
  const pin = { body: formatId('body', body), element };
  changeNewThread(workspace, {
    isPinning: false,
    place: { version, pin: { ...pin, point: [...point] } },
  });
  workspace.set({ hover: undefined });
}

export async function postThread(workspace: Workspace, thread: NewThread): Promise<void> {
  const { id, text, place } = thread;
  const { version, pin } = place ?? { version: shownVersion(workspace.state), pin: undefined };
  const camera = cameraOf(workspace.camera.lens.view);
  await post(workspace, { id, text, version, pin, camera });
  const review = reviewOf(workspace);
  if (review.state.newThread?.id === id) review.set({ newThread: undefined, openThread: id });
}

export function writeReply(workspace: Workspace, thread: string, text: string): void {
  const review = reviewOf(workspace);
  const { id } = review.state.replies.get(thread) ?? { id: newCommandId() };
  review.set({ replies: new Map(review.state.replies).set(thread, { id, text }) });
}

export async function postReply(
  workspace: Workspace,
  thread: string,
  reply: Writing,
): Promise<void> {
  await post(workspace, { ...reply, thread, version: shownVersion(workspace.state) });
  const review = reviewOf(workspace);
  const replies = new Map(review.state.replies);
  replies.delete(thread);
  review.set({ replies });
}

/** An attempt that seemed to fail may have been stored, and the text changed since. */
async function post({ live: { api } }: Workspace, request: CommentRequest): Promise<void> {
  const { id, text } = await api.comment(request);
  if (text !== request.text.trim()) await api.changeComment(id, { text: request.text });
}

/** Opens a thread, and looks from where its author did. */
export function visitThread(workspace: Workspace, { id, camera }: Comment): void {
  reviewOf(workspace).set({ tab: 'comments', openThread: id });
  if (camera) workspace.camera.glideTo(viewFrom(camera, workspace.camera.lens.view));
}

/** Keeps the pins where they are in the version on the screen. Replies and edits cost no request. */
export function keepPins(workspace: Workspace): () => void {
  const review = reviewOf(workspace);
  const pinnedIn = remember((comments: readonly Comment[]) =>
    comments.flatMap(({ id, pin }) => (pin ? id : [])).join(),
  );
  const { ask, stop } = refresher(async (isCurrent) => {
    const { state, live } = workspace;
    try {
      const pins = pinnedIn(state.live.comments) ? await live.api.pins(shownVersion(state)) : [];
      if (isCurrent()) review.set({ pins });
    } catch {
      // They are asked for again at the next version or connection. Until then they are only near.
      if (isCurrent())
        review.set({ pins: review.state.pins.map((pin) => ({ ...pin, exact: false })) });
    }
  });
  return together(
    workspace.watch(
      (state) => [
        shownVersion(state),
        pinnedIn(state.live.comments),
        state.live.connection === 'live',
      ],
      ask,
    ),
    stop,
  );
}
