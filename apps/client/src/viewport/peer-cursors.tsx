import { MousePointer2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { useStore } from 'zustand';
import { activityOf } from '../panels/labels';
import { useWatched, useWorkspace } from '../workspace/context';

/** Each colleague's pointer, at the place on the model that they point at. */
export function PeerCursors(): ReactNode {
  const workspace = useWorkspace();
  const lens = useStore(workspace.camera.store);
  const peers = useWatched(({ live }) => live.peers);
  return peers.map((peer) => {
    const pixel = peer.cursor && lens.project(peer.cursor);
    if (!pixel) return null;
    const activity = activityOf(peer);
    const color = workspace.colors.get(peer.user.id);
    return (
      <div
        key={peer.clientId}
        className="peer-cursor"
        role="img"
        aria-label={`Cursor of ${peer.user.name}`}
        style={{ color, translate: `${pixel.x}px ${pixel.y}px` }}
      >
        <MousePointer2 />
        <span className="clip" style={{ background: color }}>
          {activity ? `${peer.user.name} · ${activity}` : peer.user.name}
        </span>
      </div>
    );
  });
}
