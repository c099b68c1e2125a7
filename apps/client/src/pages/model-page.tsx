import type { Account } from '@cohedra/protocol';
import { ApiError } from '@cohedra/sdk';
import { type ReactNode, useEffect, useState } from 'react';
import { troubleOf } from '../app/trouble';
import { OperationPanel } from '../forms/operation-panel';
import { NamingDialog } from '../history/branch-menu';
import { DryRunPanel } from '../history/dry-run-panel';
import { Timeline } from '../history/timeline';
import { BodyDetails } from '../panels/body-details';
import { BodyList } from '../panels/body-list';
import { Description } from '../panels/description';
import { ExportDialog } from '../panels/export-dialog';
import { Ribbon } from '../panels/ribbon';
import { SearchDialog } from '../panels/search-dialog';
import { ShareDialog } from '../panels/share-dialog';
import { ShortcutsDialog } from '../panels/shortcuts-dialog';
import { StatusBar } from '../panels/status-bar';
import { TopBar } from '../panels/top-bar';
import { ReviewTabs } from '../review';
import { DropZone } from '../ui/drop-zone';
import { Viewport } from '../viewport/viewport';
import { useWatched, useWorkspace, WorkspaceContext } from '../workspace/context';
import { openWorkspace } from '../workspace/open-workspace';
import { importFiles } from '../workspace/sending';
import { isEditor } from '../workspace/state';
import type { Workspace } from '../workspace/workspace';
import { MessagePage } from './message-page';

interface ModelPageProps {
  readonly id: string;
  readonly account: Account;
  /** To import as soon as the model is open. */
  readonly files?: readonly File[];
}

const DIALOGS = {
  share: ShareDialog,
  export: ExportDialog,
  shortcuts: ShortcutsDialog,
  search: SearchDialog,
};

export function ModelPage({ id, account, files }: ModelPageProps): ReactNode {
  const [workspace, setWorkspace] = useState<Workspace>();
  useEffect(() => {
    const { workspace: opened, close } = openWorkspace(id, account);
    setWorkspace(opened);
    if (files) {
      opened.live
        .when(({ role }) => role !== undefined)
        .then(
          () => importFiles(opened, files),
          // The page says why the model closed.
          () => undefined,
        );
    }
    return close;
  }, [id, account, files]);
  return (
    workspace && (
      <WorkspaceContext value={workspace}>
        <Layout />
      </WorkspaceContext>
    )
  );
}

function Layout(): ReactNode {
  const workspace = useWorkspace();
  const name = useWatched(({ live }) => live.name);
  const problem = useWatched(({ live }) => live.problem);
  const mayEdit = useWatched(isEditor);
  const dialog = useWatched((state) => state.dialog);
  if (problem) {
    return (
      <MessagePage
        title="This model is not open"
        trouble={troubleOf(new ApiError(problem))}
        onRetry={() => location.reload()}
      />
    );
  }
  const OpenDialog = dialog && DIALOGS[dialog];
  return (
    <div className="workspace">
      <title>{`${name || 'Model'} · Cohedra`}</title>
      <TopBar />
      <Ribbon />
      <aside className="side left" aria-label="Model">
        <BodyList />
        <BodyDetails />
        <Description />
      </aside>
      <Viewport />
      <aside className="side right" aria-label="Operation and history">
        <OperationPanel />
        <DryRunPanel />
        <ReviewTabs history={<Timeline />} />
      </aside>
      <StatusBar />
      <DropZone
        message={mayEdit ? 'Drop files to import them' : 'Viewers cannot import files'}
        onFiles={mayEdit ? (dropped) => void importFiles(workspace, dropped) : undefined}
      />
      <NamingDialog />
      {OpenDialog && <OpenDialog onClose={() => workspace.set({ dialog: undefined })} />}
    </div>
  );
}
