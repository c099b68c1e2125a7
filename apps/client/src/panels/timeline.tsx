import { undoneVersions } from '@cohedra/history';
import type { EventSummary } from '@cohedra/protocol';
import { ChevronDown, ChevronUp } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import { formatCount, formatMoment, formatTime } from '../ui/format';
import { VirtualList } from '../ui/virtual-list';
import { COMMANDS } from '../workspace/commands';
import { useWatched, useWorkspace } from '../workspace/context';
import { activeDraft } from '../workspace/state';
import { showVersion } from '../workspace/versions';
import { CommandButton } from './command-button';
import { iconOf, titleOf } from './labels';
import { ReportView } from './report-view';

const ROW_HEIGHT = 46;

/** The events, newest first. */
export function Timeline(): ReactNode {
  const workspace = useWorkspace();
  const { log, latest, version: head } = useWatched(({ live }) => live);
  const events = Array.from({ length: latest }, (_, i) =>
    workspace.live.summaries.peek(i + 1),
  ).filter((event) => event !== undefined);
  const version = useWatched(({ wantedVersion, live }) => wantedVersion ?? live.version);
  const isDrafting = useWatched((state) => activeDraft(state) !== undefined);
  const colors = useWatched(() => workspace.colors);
  const undone = useMemo(() => undoneVersions(log, head), [log, head]);
  const eventAt = (row: number): EventSummary => events[events.length - 1 - row];
  const shown = events.findLastIndex((event) => event.version === version);
  return (
    <section className="panel timeline">
      <header>
        <h2>History</h2>
        <span className="faint grow">{formatCount(events.length)}</span>
        <CommandButton command={COMMANDS.earlier} icon={ChevronDown} />
        <CommandButton command={COMMANDS.later} icon={ChevronUp} />
      </header>
      {events.length === 0 ? (
        <p className="panel-text faint">Every operation is kept here, with its author.</p>
      ) : (
        <VirtualList
          label="History"
          count={events.length}
          rowHeight={ROW_HEIGHT}
          current={shown < 0 ? -1 : events.length - 1 - shown}
          onChoose={(row) => void showVersion(workspace, eventAt(row).version)}
          renderRow={(row) => {
            const event = eventAt(row);
            return (
              <EventRow
                event={event}
                isUndone={undone.has(event.version)}
                color={colors.get(event.author.id)}
              />
            );
          }}
        />
      )}
      {shown >= 0 && !isDrafting && <EventDetails event={events[shown]} />}
    </section>
  );
}

function EventRow({
  event,
  isUndone,
  color,
}: {
  event: EventSummary;
  isUndone: boolean;
  color?: string;
}): ReactNode {
  const { type, version, author, createdAt, report } = event;
  const Icon = iconOf(type);
  return (
    <div className={isUndone ? 'event undone' : 'event'} title={report.summary}>
      <Icon />
      <span className="summary clip">{report.summary}</span>
      <span className="faint">{version}</span>
      <span className="byline">
        <span className="dot" style={{ background: color }} />
        <span className="clip">{author.name}</span>
        <time dateTime={createdAt}>{formatTime(createdAt)}</time>
        {isUndone && <span className="badge">Undone</span>}
      </span>
    </div>
  );
}

function EventDetails({ event }: { event: EventSummary }): ReactNode {
  return (
    <section className="event-details scroll" aria-label="Report">
      <h3>
        Version {event.version} · {titleOf(event.type)}
      </h3>
      <ReportView report={event.report} />
      <p className="faint">
        {event.author.name}, {formatMoment(event.createdAt)}
      </p>
    </section>
  );
}
