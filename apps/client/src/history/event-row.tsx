import type { EventSummary } from '@cohedra/protocol';
import { Ellipsis, GitBranch, Tag } from 'lucide-react';
import type { ReactNode } from 'react';
import { iconOf, titleOf } from '../panels/labels';
import { formatTime } from '../ui/format';
import { Menu } from '../ui/menu';
import { useWatched, useWorkspace } from '../workspace/context';
import { actionsOn } from './event-actions';
import { branchColor, GraphCell } from './graph-cell';

interface EventRowProps {
  readonly version: number;
  /** Until it has come, the row shows what the outline knows. */
  readonly summary: EventSummary | undefined;
  /** A filtered list has gaps, which lines would hide. */
  readonly hasLines: boolean;
}

export function EventRow({ version, summary, hasLines }: EventRowProps): ReactNode {
  const { graph, state } = useWorkspace();
  const standings = useWatched((_, workspace) => workspace.standings);
  const { log } = state.live;
  const { type, author, branch } = log.at(version);
  const color = useWatched((_, { colors }) => colors.get(author.id));
  const isUndone = standings.isUndone(version);
  const Icon = iconOf(type);
  const row = hasLines
    ? graph.rowAt(log.events, version)
    : { lane: 0, order: graph.orderOf(branch) ?? 0, strokes: [] };
  const standing = isUndone ? 'undone' : standings.isOnBranch(version) ? '' : 'elsewhere';
  return (
    <div className={`event ${standing}`}>
      <GraphCell row={row} lanes={hasLines ? graph.lanes : 1} isHollow={standing !== ''} />
      <span className="headline" title={summary?.report.summary}>
        <Icon />
        <span className="summary clip">{summary?.report.summary ?? titleOf(type)}</span>
      </span>
      <span className="number faint">{version}</span>
      <span className="byline">
        <span className="dot" style={{ background: color }} />
        <span className="clip">{author.name}</span>
        {summary && <time dateTime={summary.createdAt}>{formatTime(summary.createdAt)}</time>}
        {isUndone && <span className="badge">Undone</span>}
        {!isUndone && standings.isAmended(version) && <span className="badge">Amended</span>}
        <VersionLabels version={version} />
      </span>
      <span className="event-menu" onClick={(event) => event.stopPropagation()}>
        <EventMenu version={version} label={`Actions for version ${version}`} />
      </span>
    </div>
  );
}

export function EventMenu({ version, label }: { version: number; label: string }): ReactNode {
  const workspace = useWorkspace();
  return (
    <Menu label={label} items={() => actionsOn(workspace, version)}>
      <Ellipsis />
    </Menu>
  );
}

/** The branches whose head a version is, and its names. */
export function VersionLabels({ version }: { version: number }): ReactNode {
  const { graph } = useWorkspace();
  const branches = useWatched(({ live }) => live.branches);
  const names = useWatched(({ live }) => live.names);
  const heads = branches.length > 1 ? branches.filter((head) => head.version === version) : [];
  return (
    <>
      {heads.map(({ name }) => (
        <span
          key={name}
          className="label"
          title={`The head of the branch "${name}"`}
          style={{ color: branchColor(graph.orderOf(name)) }}
        >
          <GitBranch />
          <span className="clip">{name}</span>
        </span>
      ))}
      {names
        .filter((named) => named.version === version)
        .map(({ name, author }) => (
          <span key={name} className="label name" title={`Named "${name}" by ${author.name}`}>
            <Tag />
            <span className="clip">{name}</span>
          </span>
        ))}
    </>
  );
}
