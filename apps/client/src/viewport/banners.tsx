import { ChevronLeft, ChevronRight, FileUp, History } from 'lucide-react';
import type { ReactNode } from 'react';
import { CommandButton } from '../panels/command-button';
import { Spinner } from '../ui/controls';
import { COMMANDS } from '../workspace/commands';
import { useWatched } from '../workspace/context';
import { canEdit } from '../workspace/state';

/** Says so whenever the viewport does not show the live model. */
export function Banners(): ReactNode {
  const wanted = useWatched(({ wantedVersion }) => wantedVersion);
  const isLoaded = useWatched(({ past }) => past?.version === wanted);
  const latest = useWatched(({ live }) => live.version);
  const isOffline = useWatched(({ live }) => live.connection === 'reconnecting');
  const isPreview = useWatched(({ preview }) => preview.result !== undefined);
  return (
    <div className="banners">
      {isOffline && (
        <div className="banner attention">
          <Spinner /> The connection is lost. Anything you apply is sent when it is back.
        </div>
      )}
      {wanted !== undefined && (
        <div className="banner attention" role="group" aria-label="Earlier version">
          {isLoaded ? <History /> : <Spinner />}
          <span>
            Viewing version {wanted} of {latest}
          </span>
          <CommandButton command={COMMANDS.earlier} icon={ChevronLeft} />
          <CommandButton command={COMMANDS.later} icon={ChevronRight} />
          <CommandButton command={COMMANDS.latest}>Back to latest</CommandButton>
        </div>
      )}
      {isPreview && <div className="banner preview">Preview</div>}
    </div>
  );
}

export function EmptyModel(): ReactNode {
  const isEmpty = useWatched(
    ({ live, past, draft, tasks }) =>
      live.model.bodies.size === 0 && !past && !draft && tasks.length === 0,
  );
  const isLoading = useWatched(
    ({ live }) => live.connection === 'connecting' || live.connection === 'loading',
  );
  const mayEdit = useWatched(canEdit);
  if (!isEmpty) return null;
  if (isLoading) {
    return (
      <p className="row muted">
        <Spinner /> Opening the model…
      </p>
    );
  }
  return (
    <div className="empty-model">
      <strong>This model is empty</strong>
      {mayEdit && (
        <>
          <p className="muted">
            Drop OBJ, STL, PLY, OFF or glTF files here, or make a body from the toolbar.
          </p>
          <CommandButton command={COMMANDS.import} icon={FileUp}>
            Choose files
          </CommandButton>
        </>
      )}
    </div>
  );
}
