import type { ExportFormat } from '@cohedra/formats';
import { formatId } from '@cohedra/geometry';
import { type ReactNode, useState } from 'react';
import { notify } from '../app/notices';
import { Labelled, TroubleNote } from '../ui/controls';
import { QuestionDialog } from '../ui/dialog';
import { useLoaded } from '../ui/use-async';
import { useWorkspace } from '../workspace/context';
import { shownVersion } from '../workspace/state';
import { ARCHIVE_EXTENSION } from '../workspace/uploads';

/** Long enough for the browser to have begun saving. */
const LINK_LIFE_MS = 60_000;

const loadFormats = async (): Promise<readonly ExportFormat[]> =>
  (await import('@cohedra/formats')).EXPORT_FORMATS;

export function ExportDialog({ onClose }: { onClose: () => void }): ReactNode {
  const workspace = useWorkspace();
  // The version that the user saw on asking, even if a colleague moves the model on.
  const [state] = useState(workspace.state);
  const { value: formats = [], trouble } = useLoaded(loadFormats);
  const version = shownVersion(state);
  const { bodies } = (state.past ?? state.live).model;
  const [isArchive, setIsArchive] = useState(false);
  const body = bodies.size > 1 ? bodies.get(state.activeBody ?? -1) : undefined;

  const download = async (text: (name: string) => string): Promise<void> => {
    if (isArchive) {
      save(`${state.live.name}.${ARCHIVE_EXTENSION}`, workspace.live.api.archiveUrl);
      return;
    }
    const format = formats.find(({ id }) => id === text('format'));
    if (!format) return;
    const only = text('body') || undefined;
    const { bytes, notes } = await workspace.live.api.export(version, {
      format: format.id,
      body: only,
    });
    const name = `${only && body ? body.name : state.live.name} v${version}.${format.extension}`;
    const address = URL.createObjectURL(new Blob([bytes], { type: format.mediaType }));
    save(name, address);
    setTimeout(() => URL.revokeObjectURL(address), LINK_LIFE_MS);
    notify('done', `Exported ${name}.`, notes);
  };
  return (
    <QuestionDialog
      title={isArchive ? 'Export the whole history' : `Export version ${version}`}
      action="Download"
      onConfirm={download}
      onClose={onClose}
    >
      <Labelled label="Format">
        <select
          name="format"
          required
          data-autofocus
          onChange={({ target }) => setIsArchive(target.value === ARCHIVE_EXTENSION)}
        >
          {formats.map(({ id, title, extension }) => (
            <option key={id} value={id}>
              {title} (.{extension})
            </option>
          ))}
          {formats.length > 0 && (
            <option value={ARCHIVE_EXTENSION}>
              Archive with the whole history (.{ARCHIVE_EXTENSION})
            </option>
          )}
        </select>
      </Labelled>
      {isArchive && (
        <p className="muted">
          It holds every version, branch, name and comment. Drop it on the model list of any Cohedra
          server to import it.
        </p>
      )}
      {body && !isArchive && (
        <Labelled label="Bodies">
          <select name="body">
            <option value="">All {bodies.size} bodies</option>
            <option value={formatId('body', body.id)}>Only {body.name}</option>
          </select>
        </Labelled>
      )}
      <TroubleNote trouble={trouble} />
    </QuestionDialog>
  );
}

function save(name: string, address: string): void {
  const link = document.createElement('a');
  link.href = address;
  link.download = name;
  link.click();
}
