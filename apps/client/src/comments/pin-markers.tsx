import type { Vec3 } from '@cohedra/geometry';
import { Plus } from 'lucide-react';
import { type CSSProperties, type ReactNode, useEffect, useMemo, useState } from 'react';
import { useStore } from 'zustand';
import { Sight } from '../picking/sight';
import { reviewOf, useReview } from '../review/review-state';
import { useWatched, useWorkspace } from '../workspace/context';
import { bodyIdOf } from '../workspace/elements';
import { activeDraft } from '../workspace/state';
import { threadsOf } from './threads';

/** Which pins are behind a body is found once the camera has rested this long. */
const REST_MS = 90;
const TOOLTIP_LENGTH = 200;

/** A numbered marker at each thread's pin. */
export function PinMarkers(): ReactNode {
  const workspace = useWorkspace();
  const lens = useStore(workspace.camera.store);
  const comments = useWatched(({ live }) => live.comments);
  const drawings = useWatched(() => workspace.drawings);
  const colors = useWatched(() => workspace.colors);
  const isDrafting = useWatched((state) => activeDraft(state) !== undefined);
  const isReworking = useWatched((state) => activeDraft(state)?.rework !== undefined);
  const pins = useReview((state) => state.pins);
  const openThread = useReview((state) => state.openThread);
  const showsResolved = useReview((state) => state.showsResolved);
  const newPin = useReview(({ tab, newThread }) => tab === 'comments' && newThread?.place?.pin);
  const threads = useMemo(
    () => new Map(threadsOf(comments).map((thread) => [thread.first.id, thread])),
    [comments],
  );
  const [behind, setBehind] = useState<ReadonlySet<string>>(new Set());
  useEffect(() => {
    if (pins.length === 0) return undefined;
    const timer = setTimeout(() => {
      const sight = new Sight(drawings, lens);
      setBehind(new Set(pins.flatMap(({ comment, point }) => (sight.sees(point) ? [] : comment))));
    }, REST_MS);
    return () => clearTimeout(timer);
  }, [drawings, lens, pins]);

  if (isReworking) return null;
  const placeOf = (point: Vec3): CSSProperties => {
    const pixel = lens.project(point);
    return pixel ? { translate: `${pixel.x}px ${pixel.y}px` } : { display: 'none' };
  };
  return (
    // While a form is open, clicks go through to the model.
    <div className="pins" inert={isDrafting}>
      {pins.map(({ comment, body, point, exact }) => {
        const thread = threads.get(comment);
        if (!thread || !drawings.has(bodyIdOf(body) ?? -1)) return null;
        const { first, number, isResolved } = thread;
        if (isResolved && !showsResolved) return null;
        const looks = [behind.has(comment) && 'behind', !exact && 'inexact'].filter(Boolean);
        const remark = exact ? '' : '\nIts element is gone; this is the nearest place.';
        return (
          <button
            key={comment}
            className={['pin', ...looks].join(' ')}
            style={{
              ...placeOf(point),
              background: isResolved ? undefined : colors.get(first.author.id),
            }}
            aria-label={`Comment ${number}`}
            aria-pressed={comment === openThread}
            title={`${first.author.name}: ${first.text.slice(0, TOOLTIP_LENGTH)}${remark}`}
            onClick={() => reviewOf(workspace).set({ tab: 'comments', openThread: comment })}
          >
            {number}
          </button>
        );
      })}
      {newPin && (
        <span className="pin new" style={placeOf(newPin.point)} role="img" aria-label="New pin">
          <Plus />
        </span>
      )}
    </div>
  );
}
