import { counted } from '@cohedra/geometry';
import { MERGE, type MergeSide } from '@cohedra/history';
import { Crosshair } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from '../ui/controls';
import { useWatched, useWorkspace } from '../workspace/context';
import { bodyIdOf } from '../workspace/elements';
import { distinctParams, FIRST_STEPS, type MergeConflict, type SideStep } from './conflict-steps';
import { chooseSide, type DryRun } from './dry-run';
import { showConflict } from './dry-run-marks';
import { Step } from './step-list';

const SIDES: readonly (readonly [side: MergeSide, title: string, effect: string])[] = [
  ['ours', 'Ours', 'Their changes here are left out.'],
  ['theirs', 'Theirs', 'Our changes here are taken back, and theirs are taken.'],
  ['both', 'Both', 'Their changes are run again on top of ours.'],
];

interface ConflictProps {
  readonly dryRun: DryRun;
  readonly conflict: MergeConflict;
  readonly number: number;
}

export function ConflictCard({ dryRun, conflict, number }: ConflictProps): ReactNode {
  const workspace = useWorkspace();
  const branch = useWatched(({ live }) => live.branch);
  const body = useWatched(({ live }) => live.model.bodies.get(bodyIdOf(conflict.body ?? '') ?? -1));
  const { spec, source = 'the other branch' } = dryRun;
  const { ours, theirs } = dryRun.outcome?.conflictSteps?.get(conflict.id) ?? conflict;
  const choices = spec.type === MERGE ? spec.params.choices : undefined;
  const chosen = choices?.find((choice) => choice.conflict === conflict.id)?.side;
  const choose = (side: MergeSide): void => {
    // The camera stays where the user put it while they try the sides of one conflict.
    if (dryRun.conflict !== conflict.id) showConflict(workspace, conflict);
    chooseSide(workspace, conflict.id, side);
  };
  return (
    <section
      className={chosen ? 'plan-card' : 'plan-card open'}
      aria-label={`Conflict ${number}`}
      aria-current={dryRun.conflict === conflict.id}
    >
      <header className="row">
        <h3 className="grow clip">
          Conflict {number} {body && <span className="faint">in {body.name}</span>}
        </h3>
        <IconButton
          icon={Crosshair}
          label="Show in the viewport"
          onClick={() => showConflict(workspace, conflict)}
        />
      </header>
      <Side
        title={`Ours · ${branch}`}
        steps={ours}
        opposite={theirs}
        isDropped={chosen === 'theirs'}
      />
      <Side
        title={`Theirs · ${source}`}
        steps={theirs}
        opposite={ours}
        isDropped={chosen === 'ours'}
      />
      <div className="sides" role="group" aria-label="Keep">
        {SIDES.map(([side, title, effect]) => (
          <button
            key={side}
            type="button"
            title={effect}
            aria-pressed={side === chosen}
            onClick={() => choose(side)}
          >
            {title}
          </button>
        ))}
      </div>
      <p className="faint">
        {SIDES.find(([side]) => side === chosen)?.[2] ?? 'Ours is shown until you choose.'}
      </p>
    </section>
  );
}

interface SideProps {
  readonly title: string;
  readonly steps: readonly SideStep[];
  readonly opposite: readonly SideStep[];
  readonly isDropped: boolean;
}

function Side({ title, steps, opposite, isDropped }: SideProps): ReactNode {
  const rows = steps.map((step) => (
    <Step
      key={step.version}
      step={step}
      remark={step.remark}
      detail={distinctParams(step, opposite)}
    />
  ));
  return (
    <div className={isDropped ? 'conflict-side dropped' : 'conflict-side'}>
      <p className="faint clip">{title}</p>
      {rows.slice(0, FIRST_STEPS)}
      {rows.length > FIRST_STEPS && (
        <details>
          <summary>{counted(rows.length - FIRST_STEPS, 'more operation')}</summary>
          {rows.slice(FIRST_STEPS)}
        </details>
      )}
    </div>
  );
}
