import { type ReactNode, useEffect, useRef } from 'react';
import type { YTextEvent } from 'yjs';
import { useWatched, useWorkspace } from '../workspace/context';
import { isEditor } from '../workspace/state';
import { changeBetween, placeAfter } from './text-change';

/** Well within one socket message, whatever is pasted. */
const LONGEST_DESCRIPTION = 100_000;

/** A text that members write together. */
export function Description(): ReactNode {
  const text = useWorkspace().live.description;
  const mayEdit = useWatched(isEditor);
  const ref = useRef<HTMLTextAreaElement>(null);
  useEffect(() => {
    const area = ref.current;
    if (!area) return undefined;
    area.value = text.toJSON();
    const follow = ({ delta, transaction }: YTextEvent): void => {
      if (transaction.local) return;
      const [start, end] = [area.selectionStart, area.selectionEnd].map((place) =>
        placeAfter(place, delta),
      );
      area.value = text.toJSON();
      area.setSelectionRange(start, end);
    };
    text.observe(follow);
    return () => text.unobserve(follow);
  }, [text]);

  const write = ({ value, selectionEnd }: HTMLTextAreaElement): void => {
    const { start, removed, inserted } = changeBetween(text.toJSON(), value, selectionEnd);
    text.doc?.transact(() => {
      text.delete(start, removed);
      text.insert(start, inserted);
    });
  };
  return (
    <section className="panel description">
      <header>
        <h2>Description</h2>
      </header>
      <textarea
        ref={ref}
        aria-label="Description"
        placeholder={mayEdit ? 'Notes for everyone in this model' : 'No description'}
        readOnly={!mayEdit}
        maxLength={LONGEST_DESCRIPTION}
        onInput={({ currentTarget }) => write(currentTarget)}
      />
    </section>
  );
}
