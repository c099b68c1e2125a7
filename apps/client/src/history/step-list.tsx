import type { PlannedStep } from '@cohedra/protocol';
import type { ReactNode } from 'react';
import { iconOf } from '../panels/labels';
import { formatCount } from '../ui/format';
import { useWatched } from '../workspace/context';

/** A longer list starts folded. */
const MOST_UNFOLDED = 6;

interface StepListProps {
  readonly title: string;
  readonly steps: readonly PlannedStep[];
  /** Of all of them: the server cuts long lists. */
  readonly count: number;
  readonly remarkOn?: (step: PlannedStep) => string | undefined;
}

export function StepList({ title, steps, count, remarkOn }: StepListProps): ReactNode {
  if (count <= 0) return null;
  return (
    <details className="steps" aria-label={title} open={count <= MOST_UNFOLDED}>
      <summary>
        {title} <span className="faint">{formatCount(count)}</span>
      </summary>
      {steps.map((step) => (
        <Step key={step.version} step={step} remark={remarkOn?.(step)} />
      ))}
      {count > steps.length && (
        <p className="faint">And {formatCount(count - steps.length)} more.</p>
      )}
    </details>
  );
}

interface StepProps {
  readonly step: PlannedStep;
  readonly detail?: string;
  readonly remark?: string;
}

export function Step({ step, detail, remark }: StepProps): ReactNode {
  const { type, summary, author, version } = step;
  const color = useWatched((_, { colors }) => colors.get(author.id));
  const Icon = iconOf(type);
  return (
    <div className="step">
      <Icon />
      <div>
        <p>{summary}</p>
        {detail && <p className="detail">{detail}</p>}
        <span className="byline">
          <span className="dot" style={{ background: color }} />
          <span className="clip">{author.name}</span>
          <span>version {version}</span>
          {remark && <span className="badge">{remark}</span>}
        </span>
      </div>
    </div>
  );
}
