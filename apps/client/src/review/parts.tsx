import type { ReactNode } from 'react';

interface ChoiceProps<Value> {
  readonly label: string;
  readonly options: readonly (readonly [Value, string])[];
  readonly value: Value;
  readonly onChosen: (value: Value) => void;
}

/** A row of buttons, of which one is pressed. */
export function Choice<Value>({ label, options, value, onChosen }: ChoiceProps<Value>): ReactNode {
  return (
    <div className="review-choice" role="group" aria-label={label}>
      {options.map(([option, title]) => (
        <button key={title} aria-pressed={option === value} onClick={() => onChosen(option)}>
          {title}
        </button>
      ))}
    </div>
  );
}

export function Swatch({ color }: { color: string | undefined }): ReactNode {
  return <span className="review-swatch" style={{ background: color }} />;
}
