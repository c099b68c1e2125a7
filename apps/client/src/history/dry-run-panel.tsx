import { counted } from '@cohedra/geometry';
import { MERGE, RESTORE } from '@cohedra/history';
import type { Preview } from '@cohedra/protocol';
import { Info, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { iconOf, titleOf } from '../panels/labels';
import { Form, IconButton, ProgressBar, Spinner, TroubleNote } from '../ui/controls';
import { useWatched, useWorkspace } from '../workspace/context';
import { commitDryRun } from '../workspace/sending';
import { activeDryRun } from '../workspace/state';
import {
  askAgain,
  closeDryRun,
  type DryRun,
  failuresKey,
  openMerge,
  reviseDryRun,
  settledCommand,
} from './dry-run';
import { Findings } from './findings';
import { returnToForm } from './reworking';

/** Shows what an undo, redo, amendment, restore or merge would do, and commits it. */
export function DryRunPanel(): ReactNode {
  const workspace = useWorkspace();
  const dryRun = useWatched(activeDryRun);
  const { branch, version: head, connection } = useWatched(({ live }) => live);
  if (!dryRun) return null;
  const { spec, outcome, trouble, sending, form } = dryRun;
  const verb = titleOf(spec.type);
  const title =
    spec.type === MERGE ? `Merge into ${branch}` : `${verb} version ${spec.params.version}`;
  const Icon = iconOf(spec.type);
  const isAsking = !trouble && !sending && (outcome?.spec !== spec || outcome.preview.head < head);
  return (
    <Form
      ref={takeFocus}
      tabIndex={-1}
      className="panel dry-run"
      aria-label={title}
      aria-busy={isAsking}
      onValues={() => void commitDryRun(workspace)}
    >
      <header>
        <Icon />
        <h2 className="grow clip">{title}</h2>
        <IconButton icon={X} label="Close the dry run" onClick={() => closeDryRun(workspace)} />
        {isAsking && <ProgressBar label="Working out the result" />}
      </header>
      <div className="scroll">
        <fieldset disabled={sending !== undefined}>
          {spec.type === MERGE && <MergeSource dryRun={dryRun} />}
          {spec.type === RESTORE && (
            <p className="muted">
              The model becomes what it was then. The versions since stay in the history.
            </p>
          )}
          {dryRun.wasOvertaken && (
            <div className="note" role="status">
              <Info />
              <p>The branch has moved on, and this was worked out again.</p>
            </div>
          )}
          <TroubleNote trouble={trouble ?? dryRun.refusal} />
          {trouble?.mayPass && (
            <button type="button" className="button" onClick={() => askAgain(workspace)}>
              Try again
            </button>
          )}
          {isAsking && !outcome && (
            <p className="muted">
              {connection === 'reconnecting'
                ? 'Waiting for the connection'
                : 'Working out the result'}
              …
            </p>
          )}
          {outcome && <Findings dryRun={dryRun} outcome={outcome} />}
        </fieldset>
      </div>
      <footer className="stack tight">
        {outcome && <Unsettled dryRun={dryRun} preview={outcome.preview} />}
        <div className="row">
          <label className="row grow muted">
            <input
              type="checkbox"
              checked={dryRun.showsResult}
              onChange={({ target }) => reviseDryRun(workspace, { showsResult: target.checked })}
            />
            Preview
          </label>
          <button
            type="button"
            className="button"
            onClick={() => (form ? returnToForm(workspace, form) : closeDryRun(workspace))}
          >
            {form ? 'Back' : 'Close'}
          </button>
          <button className="button primary" disabled={!settledCommand(dryRun)}>
            {sending && <Spinner />} {verb}
          </button>
        </div>
      </footer>
    </Form>
  );
}

function takeFocus(form: HTMLFormElement | null): void {
  form?.focus();
}

/** What stands between the user and committing. */
function Unsettled({ dryRun, preview }: { dryRun: DryRun; preview: Preview }): ReactNode {
  const workspace = useWorkspace();
  const open = preview.conflicts.filter(({ choice }) => choice === null).length;
  const key = failuresKey(preview);
  return (
    <>
      {open > 0 && <p className="warning">{counted(open, 'conflict')} to settle</p>}
      {preview.counts.failed > 0 && (
        <label className="row">
          <input
            type="checkbox"
            checked={dryRun.acceptedFailures === key}
            onChange={({ target }) =>
              reviseDryRun(workspace, { acceptedFailures: target.checked ? key : undefined })
            }
          />
          Undo the failing work too
        </label>
      )}
    </>
  );
}

function MergeSource({ dryRun: { source = '', spec } }: { dryRun: DryRun }): ReactNode {
  const workspace = useWorkspace();
  const { branch, branches } = useWatched(({ live }) => live);
  const hasMoved = branches.some(
    ({ name, version }) => name === source && version !== spec.params.version,
  );
  return (
    <>
      <label className="field">
        <span className="field-title">From the branch</span>
        <select value={source} onChange={({ target }) => openMerge(workspace, target.value)}>
          {branches
            .filter(({ name }) => name !== branch)
            .map(({ name }) => (
              <option key={name} value={name}>
                {name}
              </option>
            ))}
        </select>
      </label>
      {hasMoved && (
        <p className="muted">
          It has work after version {spec.params.version}.{' '}
          <button type="button" className="link" onClick={() => openMerge(workspace, source)}>
            Start again with that
          </button>
        </p>
      )}
    </>
  );
}
