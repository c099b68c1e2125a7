import type { ConnectionState } from '@cohedra/sdk';
import { Download, FileUp, Keyboard, Redo2, Undo2, UserPlus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link } from '../app/route';
import { BranchMenu } from '../history/branch-menu';
import { followPeer } from '../review';
import { AccountMenu } from '../ui/account-menu';
import { Avatar } from '../ui/controls';
import { NameDialog } from '../ui/dialog';
import { COMMANDS } from '../workspace/commands';
import { useWatched, useWorkspace } from '../workspace/context';
import { isEditor } from '../workspace/state';
import { CommandButton } from './command-button';
import { activityOf } from './labels';

const CONNECTION_WORDS: Readonly<Record<ConnectionState, string>> = {
  connecting: 'Connecting…',
  loading: 'Loading…',
  live: 'Live',
  reconnecting: 'Reconnecting…',
  closed: 'Closed',
};
const MOST_AVATARS = 6;

export function TopBar(): ReactNode {
  const { account } = useWorkspace();
  const connection = useWatched(({ live }) => live.connection);
  const mayEdit = useWatched(isEditor);
  const color = useWatched((_, { colors }) => colors.get(account.id));
  return (
    <header className="top-bar">
      <Link href="/" className="brand muted">
        <img src="/icon.svg" alt="" />
        <span className="crumb">Models</span>
      </Link>
      <span className="faint">/</span>
      <ModelName />
      <BranchMenu />
      <span className={`connection ${connection}`} role="status" aria-label="Connection">
        {CONNECTION_WORDS[connection]}
      </span>
      {mayEdit && (
        <span className="row tight">
          <CommandButton command={COMMANDS.undo} icon={Undo2} />
          <CommandButton command={COMMANDS.redo} icon={Redo2} />
        </span>
      )}
      <span className="grow" />
      <People />
      {mayEdit && (
        <CommandButton command={COMMANDS.import} icon={FileUp}>
          Import
        </CommandButton>
      )}
      <CommandButton command={COMMANDS.export} icon={Download}>
        Export
      </CommandButton>
      <CommandButton command={COMMANDS.share} icon={UserPlus} className="button primary">
        Share
      </CommandButton>
      <CommandButton command={COMMANDS.shortcuts} icon={Keyboard} />
      <AccountMenu account={account} color={color} />
    </header>
  );
}

function ModelName(): ReactNode {
  const { api } = useWorkspace().live;
  const name = useWatched(({ live }) => live.name);
  const mayEdit = useWatched(isEditor);
  const [isRenaming, setIsRenaming] = useState(false);
  return (
    <>
      <h1 className="model-name clip">
        {mayEdit ? (
          <button className="clip" title="Rename the model" onClick={() => setIsRenaming(true)}>
            {name}
          </button>
        ) : (
          name
        )}
      </h1>
      {isRenaming && (
        <NameDialog
          title="Rename model"
          action="Rename"
          name={name}
          onNamed={(next) => api.rename(next)}
          onClose={() => setIsRenaming(false)}
        />
      )}
    </>
  );
}

function People(): ReactNode {
  const workspace = useWorkspace();
  const peers = useWatched(({ live }) => live.peers);
  const colors = useWatched(() => workspace.colors);
  const branch = useWatched(({ live }) => live.branch);
  const others = peers.slice(MOST_AVATARS);
  return (
    <ul className="people" aria-label="People here">
      {peers.slice(0, MOST_AVATARS).map((peer) => (
        <li key={peer.clientId}>
          <button
            title={`${peer.user.name}. Click to follow their view.`}
            onClick={() => followPeer(workspace, peer)}
          >
            <Avatar name={peer.user.name} color={colors.get(peer.user.id)} />
            <span className={peers.length > 2 ? 'unseen' : 'person'}>
              <span className="clip">{peer.user.name}</span>{' '}
              <span className="clip faint">
                {peer.branch && peer.branch !== branch ? `On ${peer.branch}` : activityOf(peer)}
              </span>
            </span>
          </button>
        </li>
      ))}
      {others.length > 0 && (
        <li className="muted" title={others.map(({ user }) => user.name).join(', ')}>
          +{others.length}
        </li>
      )}
    </ul>
  );
}
