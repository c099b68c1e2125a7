import { counted, findOperation } from '@cohedra/geometry';
import { AMEND, MERGE, RESTORE } from '@cohedra/history';
import type { Preview } from '@cohedra/protocol';
import { CircleCheck, Crosshair } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatCount } from '../ui/format';
import { useWorkspace } from '../workspace/context';
import { ConflictCard } from './conflict-card';
import { carriedOver, type DryRun, type DryRunOutcome } from './dry-run';
import { openRepick, repicksOf } from './reworking';
import { Step, StepList } from './step-list';

type Failure = Preview['failed'][number];

/** What a dry run found: first what needs a decision, then what follows by itself. */
export function Findings({
  dryRun,
  outcome,
}: {
  dryRun: DryRun;
  outcome: DryRunOutcome;
}): ReactNode {
  const { standings } = useWorkspace();
  const { spec, preview, model } = outcome;
  const { counts, conflicts, failed } = preview;
  const again = carriedOver(outcome);
  const failing = new Set(failed.map(({ version }) => version));
  const undone = preview.undone.filter(({ version }) => !failing.has(version));
  const repicked = new Set(repicksOf(spec).map(({ version }) => version));
  const isQuiet = counts.failed === 0 && again.count === 0 && conflicts.length === 0;
  return (
    <>
      {spec.type === AMEND && <p>{preview.summary.replace(/^[^:]*: /, '')}</p>}
      {!model && <p className="muted">The result is too large to show before it is committed.</p>}
      {conflicts.map((conflict, index) => (
        <ConflictCard key={conflict.id} {...{ dryRun, conflict }} number={index + 1} />
      ))}
      {counts.failed > 0 && (
        <section className="stack tight" aria-label="Would fail">
          <h3 className="failing">
            Would fail <span className="faint">{formatCount(counts.failed)}</span>
          </h3>
          {failed.map((failure) => (
            <FailureCard key={failure.version} {...{ failure, outcome }} />
          ))}
          {counts.failed > failed.length && (
            <p className="faint">And {counted(counts.failed - failed.length, 'more operation')}.</p>
          )}
        </section>
      )}
      <StepList
        title={spec.type === MERGE ? 'Comes in' : 'Comes back'}
        steps={preview.added}
        count={counts.added}
      />
      <StepList
        title="Taken back"
        steps={undone}
        remarkOn={({ version }) => (standings.isAmended(version) ? 'Amended' : undefined)}
        count={counts.undone - (preview.undone.length - undone.length)}
      />
      <StepList
        title="Run again"
        {...again}
        remarkOn={({ version }) => (repicked.has(version) ? 'Picked again' : undefined)}
      />
      {isQuiet && spec.type !== RESTORE && (
        <p className="row muted all-clear">
          <CircleCheck />
          {spec.type === MERGE ? 'There are no conflicts.' : 'All other work is kept as it is.'}
        </p>
      )}
    </>
  );
}

function FailureCard({
  failure,
  outcome,
}: {
  failure: Failure;
  outcome: DryRunOutcome;
}): ReactNode {
  const workspace = useWorkspace();
  const { bodyKinds, selection, readsFile } = findOperation(failure.type);
  const bodies = [...(outcome.model?.bodies.values() ?? [])];
  const hasBody =
    failure.code !== 'body-not-found' || bodies.some(({ shape }) => bodyKinds.includes(shape.kind));
  return (
    <div className="plan-card failure">
      <Step step={failure} />
      <p className="reason">{failure.detail}</p>
      {failure.before !== null && hasBody && !readsFile && (
        <button
          type="button"
          className="button"
          onClick={() => void openRepick(workspace, outcome.preview.head, failure)}
        >
          <Crosshair /> {selection ? 'Pick again' : 'Change its parameters'}
        </button>
      )}
    </div>
  );
}
