import { counted } from '@cohedra/geometry';
import { ChevronDown, ChevronUp, ListFilter, Tag } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { CommandButton } from '../panels/command-button';
import { IconButton } from '../ui/controls';
import { formatCount } from '../ui/format';
import { Menu } from '../ui/menu';
import { VirtualList } from '../ui/virtual-list';
import { COMMANDS } from '../workspace/commands';
import { useWatched, useWorkspace } from '../workspace/context';
import { activeDraft, activeDryRun } from '../workspace/state';
import { showVersion } from '../workspace/versions';
import { EventDetails } from './event-details';
import { isFiltering } from './event-filter';
import { EventRow } from './event-row';
import { FilterBar } from './filter-bar';
import { ROW_HEIGHT } from './graph-cell';
import { useSummaries } from './use-summary';

/** The events of all branches, newest first. */
export function Timeline(): ReactNode {
  const workspace = useWorkspace();
  const latest = useWatched(({ live }) => live.latest);
  const filter = useWatched((state) => state.filter);
  const versions = useWatched(() => workspace.listedVersions);
  const version = useWatched(({ wantedVersion, live }) => wantedVersion ?? live.version);
  const isBusy = useWatched((state) => (activeDraft(state) ?? activeDryRun(state)) !== undefined);
  const isFiltered = filter !== undefined && isFiltering(filter);
  return (
    <section className="panel timeline" aria-label="Timeline">
      <header>
        <span className="faint grow clip">
          {isFiltered && `${formatCount(versions.length)} of `}
          {counted(latest, 'event')}
        </span>
        <span className="row tight">
          <NamedVersions />
          <IconButton
            icon={ListFilter}
            label="Filter the history"
            aria-pressed={filter !== undefined}
            onClick={() => workspace.set({ filter: filter ? undefined : {} })}
          />
          <CommandButton command={COMMANDS.earlier} icon={ChevronDown} />
          <CommandButton command={COMMANDS.later} icon={ChevronUp} />
        </span>
      </header>
      {filter && <FilterBar filter={filter} />}
      {versions.length > 0 ? (
        <EventList key={JSON.stringify(filter)} {...{ versions, version, isFiltered }} />
      ) : (
        <p className="panel-text faint grow">
          {isFiltered ? 'No event matches.' : 'Every operation is kept here, with its author.'}
        </p>
      )}
      {version > 0 && !isBusy && <EventDetails version={version} />}
    </section>
  );
}

interface EventListProps {
  readonly versions: Uint32Array;
  readonly version: number;
  readonly isFiltered: boolean;
}

function EventList({ versions, version, isFiltered }: EventListProps): ReactNode {
  const workspace = useWorkspace();
  const [[first, end], setShown] = useState<readonly [number, number]>([0, 0]);
  useSummaries([...versions.subarray(first, end)]);
  return (
    <VirtualList
      label="History"
      count={versions.length}
      rowHeight={ROW_HEIGHT}
      growsAtTop
      current={versions.indexOf(version)}
      keyOf={(row) => versions[row]}
      onShown={setShown}
      onChoose={(row) => void showVersion(workspace, versions[row])}
      renderRow={(row) => (
        <EventRow
          version={versions[row]}
          summary={workspace.live.summaries.peek(versions[row])}
          hasLines={!isFiltered}
        />
      )}
    />
  );
}

function NamedVersions(): ReactNode {
  const workspace = useWorkspace();
  const names = useWatched(({ live }) => live.names);
  if (names.length === 0) return null;
  const items = names.toReversed().map(({ name, version }) => ({
    title: name,
    detail: String(version),
    icon: Tag,
    onChosen: () => showVersion(workspace, version),
  }));
  return (
    <Menu label="Named versions" items={items}>
      <Tag />
    </Menu>
  );
}
