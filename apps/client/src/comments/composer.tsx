import { LIMITS } from '@cohedra/protocol';
import { type ReactNode, useEffect, useRef } from 'react';
import { Form, TroubleNote } from '../ui/controls';
import { useAction } from '../ui/use-async';

interface ComposerProps {
  readonly label: string;
  readonly action: string;
  readonly text: string;
  readonly onText: (text: string) => void;
  readonly onSend: () => Promise<unknown>;
  /** Without it, the buttons appear only once there is text. */
  readonly onCancel?: () => void;
  /** The text takes the focus whenever this changes to something truthy. */
  readonly focusOn?: unknown;
  readonly children?: ReactNode;
}

/** A text to send. If sending fails, it stays, with the reason. */
export function Composer(props: ComposerProps): ReactNode {
  const { label, action, text, onText, onSend, onCancel, focusOn, children } = props;
  const { isBusy, trouble, attempt } = useAction();
  const field = useRef<HTMLTextAreaElement>(null);
  useEffect(() => {
    const area = field.current;
    if (!focusOn || !area) return;
    area.focus();
    area.setSelectionRange(area.value.length, area.value.length);
  }, [focusOn]);
  const canSend = !isBusy && text.trim() !== '';
  const send = (): void => {
    if (canSend) attempt(onSend);
  };
  return (
    <Form className="composer stack tight" onValues={send}>
      <textarea
        ref={field}
        aria-label={label}
        placeholder={`${label}…`}
        maxLength={LIMITS.commentLength}
        value={text}
        readOnly={isBusy}
        onChange={({ target }) => onText(target.value)}
        onKeyDown={(event) => {
          if (event.nativeEvent.isComposing) return;
          if (event.key === 'Enter' && !event.shiftKey) send();
          else if (event.key === 'Escape') event.currentTarget.blur();
          else return;
          event.preventDefault();
        }}
      />
      {children}
      <TroubleNote trouble={trouble} />
      {(onCancel !== undefined || text !== '') && (
        <div className="actions">
          <button type="button" className="button" onClick={onCancel ?? (() => onText(''))}>
            Cancel
          </button>
          <button className="button primary" disabled={!canSend} title={`${action} (Enter)`}>
            {action}
          </button>
        </div>
      )}
    </Form>
  );
}
