// Commands that wait for the connection, and those that were refused once it was back.
import { counted, OPERATIONS } from '@cohedra/geometry';
import { MERGE } from '@cohedra/history';
import { MAIN_BRANCH, type RewriteSpec } from '@cohedra/protocol';
import { ApiError, type RejectedCommand, type StoredCommand } from '@cohedra/sdk';
import { Clock } from 'lucide-react';
import type { ReactNode } from 'react';
import { troubleOf } from '../app/trouble';
import { inWords } from '../forms/fields';
import { titleOf } from '../panels/labels';
import { TroubleNote } from '../ui/controls';
import { formatTime } from '../ui/format';
import { useWatched, useWorkspace } from '../workspace/context';
import { draftOf, showDraft } from '../workspace/drafting';
import { isEditor } from '../workspace/state';
import { goToBranch } from '../workspace/versions';
import type { Workspace } from '../workspace/workspace';
import { closeDryRun, openDryRun } from './dry-run';

export function WaitingCard(): ReactNode {
  const { live } = useWorkspace();
  const jobs = useWatched((state) => state.live.jobs);
  // One that the server is working on is listed as a job.
  const waiting = useWatched((state) => state.live.waiting).filter(
    ({ request }) => !jobs.some(({ commandId }) => commandId === request.commandId),
  );
  if (waiting.length === 0) return null;
  return (
    <li>
      <p className="row warning">
        <Clock /> {counted(waiting.length, 'command')} waiting to be sent
      </p>
      <ul className="stack tight" aria-label="Waiting commands">
        {waiting.map((command) => (
          <li key={command.request.commandId} className="row">
            <CommandTitle command={command} />
            <button className="button" onClick={() => live.discard(command.request.commandId)}>
              Discard
            </button>
          </li>
        ))}
      </ul>
    </li>
  );
}

export function RejectedCards(): ReactNode {
  const workspace = useWorkspace();
  const mayEdit = useWatched(isEditor);
  return useWatched(({ live }) => live.rejected).map((rejected) => {
    const { command, problem } = rejected;
    const { commandId } = command.request;
    const hasInput = command.kind === 'operation' || command.kind === 'rewrite';
    return (
      <li key={commandId} aria-label="Refused command">
        <CommandTitle command={command} outcome=" was refused" />
        <TroubleNote trouble={troubleOf(new ApiError(problem))} />
        <div className="actions">
          <button className="button" onClick={() => workspace.live.discard(commandId)}>
            Discard
          </button>
          {hasInput && mayEdit && (
            <button className="button primary" onClick={() => void reopen(workspace, rejected)}>
              Reopen
            </button>
          )}
        </div>
      </li>
    );
  });
}

function CommandTitle({
  command,
  outcome,
}: {
  command: StoredCommand;
  outcome?: string;
}): ReactNode {
  const branch = useWatched(({ live }) => live.branch);
  const madeOn = command.request.branch ?? MAIN_BRANCH;
  return (
    <span className="grow person">
      <span className="clip">
        {titleOfCommand(command)}
        {outcome}
      </span>
      <span className="clip faint">
        Made {formatTime(new Date(command.madeAt).toISOString())}
        {madeOn !== branch && ` on "${madeOn}"`}
      </span>
    </span>
  );
}

function titleOfCommand({ kind, request }: StoredCommand): string {
  if (kind === 'upload') return `Import ${request.name}`;
  return kind === 'operation' || kind === 'rewrite' ? titleOf(request.type) : inWords(kind);
}

async function reopen(workspace: Workspace, { command, problem }: RejectedCommand): Promise<void> {
  const { commandId, branch = MAIN_BRANCH } = command.request;
  await goToBranch(workspace, branch);
  const { live } = workspace.state;
  if (live.branch !== branch) return;
  if (command.kind === 'operation') {
    const { type, params, baseVersion = live.version } = command.request;
    const operation = OPERATIONS.find((candidate) => candidate.type === type);
    if (!operation) return;
    closeDryRun(workspace);
    const trouble = troubleOf(new ApiError(problem));
    showDraft(workspace, { ...draftOf(operation, params, baseVersion), trouble });
  } else if (command.kind === 'rewrite') {
    const { type, params } = command.request;
    const source = type === MERGE ? live.log.at(Number(params.version)).branch : undefined;
    openDryRun(workspace, { type, params } as RewriteSpec, { source });
  }
  workspace.live.discard(commandId);
}
