import { counted } from '@cohedra/geometry';
import { MERGE, type MergeSide } from '@cohedra/history';
import type { PlannedStep, Preview } from '@cohedra/protocol';
import { Crosshair } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from '../ui/controls';
import { useWatched, useWorkspace } from '../workspace/context';
import { bodyIdOf } from '../workspace/elements';
import { chooseSide, type DryRun } from './dry-run';
import { showConflict } from './dry-run-marks';
import { Step } from './step-list';

const MOST_STEPS = 5;
const SIDES: readonly (readonly [side: MergeSide, title: string, effect: string])[] = [
  ['ours', 'Ours', 'Their changes here are left out.'],
  ['theirs', 'Theirs', 'Our changes here are taken back, and theirs are taken.'],
  ['both', 'Both', 'Their changes are run again on top of ours.'],
];

interface ConflictProps {
  readonly dryRun: DryRun;
  readonly conflict: Preview['conflicts'][number];
  readonly number: number;
}

export function ConflictCard({ dryRun, conflict, number }: ConflictProps): ReactNode {
  const workspace = useWorkspace();
  const branch = useWatched(({ live }) => live.branch);
  const body = useWatched(({ live }) => live.model.bodies.get(bodyIdOf(conflict.body ?? '') ?? -1));
  const { spec, source = 'the other branch' } = dryRun;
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
      <Side title={`Ours · ${branch}`} steps={conflict.ours} isDropped={chosen === 'theirs'} />
      <Side title={`Theirs · ${source}`} steps={conflict.theirs} isDropped={chosen === 'ours'} />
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
  readonly steps: readonly PlannedStep[];
  readonly isDropped: boolean;
}

function Side({ title, steps, isDropped }: SideProps): ReactNode {
  const rows = steps.map((step) => <Step key={step.version} step={step} />);
  return (
    <div className={isDropped ? 'conflict-side dropped' : 'conflict-side'}>
      <p className="faint clip">{title}</p>
      {rows.slice(0, MOST_STEPS)}
      {rows.length > MOST_STEPS && (
        <details>
          <summary>{counted(rows.length - MOST_STEPS, 'more operation')}</summary>
          {rows.slice(MOST_STEPS)}
        </details>
      )}
    </div>
  );
}
