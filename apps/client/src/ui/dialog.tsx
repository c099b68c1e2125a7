import { LONGEST_NAME } from '@cohedra/geometry';
import { X } from 'lucide-react';
import { type ReactNode, useId, useLayoutEffect, useRef } from 'react';
import { Form, IconButton, Labelled, TroubleNote } from './controls';
import { useAction } from './use-async';

interface DialogProps {
  readonly title: string;
  readonly onClose: () => void;
  readonly className?: string;
  readonly children: ReactNode;
}

/** Modal. Focus starts on the element with `data-autofocus`, and returns to where it was. */
export function Dialog({ title, onClose, className, children }: DialogProps): ReactNode {
  const ref = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useLayoutEffect(() => {
    const dialog = ref.current;
    dialog?.showModal();
    const first = dialog?.querySelector<HTMLElement>('[data-autofocus]');
    first?.focus();
    if (first instanceof HTMLInputElement && first.type === 'text') first.select();
    return () => dialog?.close();
  }, []);
  return (
    <dialog
      ref={ref}
      className={className}
      aria-labelledby={titleId}
      onCancel={onClose}
      onPointerDown={({ target }) => target === ref.current && onClose()}
    >
      <header>
        <h2 id={titleId}>{title}</h2>
        <IconButton icon={X} label="Close" onClick={onClose} />
      </header>
      <div className="dialog-body">{children}</div>
    </dialog>
  );
}

interface QuestionProps extends Omit<DialogProps, 'className'> {
  readonly action: string;
  readonly isDestructive?: boolean;
  readonly onConfirm: (text: (name: string) => string) => Promise<unknown>;
}

/** Stays open, with the reason, if the action fails. */
export function QuestionDialog({
  action,
  isDestructive,
  onConfirm,
  children,
  ...dialog
}: QuestionProps): ReactNode {
  const { isBusy, trouble, attempt } = useAction();
  return (
    <Dialog {...dialog}>
      <Form
        className="stack"
        onValues={(text) => attempt(() => onConfirm(text).then(dialog.onClose))}
      >
        {children}
        <TroubleNote trouble={trouble} />
        <div className="actions">
          <button type="button" className="button" onClick={dialog.onClose}>
            Cancel
          </button>
          <button className={isDestructive ? 'button danger' : 'button primary'} disabled={isBusy}>
            {action}
          </button>
        </div>
      </Form>
    </Dialog>
  );
}

interface NameProps extends Pick<QuestionProps, 'title' | 'action' | 'onClose'> {
  readonly name: string;
  readonly onNamed: (name: string) => Promise<unknown>;
}

export function NameDialog({ name, onNamed, ...question }: NameProps): ReactNode {
  return (
    <QuestionDialog {...question} onConfirm={(text) => onNamed(text('name'))}>
      <Labelled label="Name">
        <input
          name="name"
          defaultValue={name}
          required
          pattern=".*\S.*"
          maxLength={LONGEST_NAME}
          autoComplete="off"
          data-autofocus
        />
      </Labelled>
    </QuestionDialog>
  );
}
