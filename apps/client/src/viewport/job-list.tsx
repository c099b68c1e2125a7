import type { Job } from '@cohedra/protocol';
import type { ReactNode } from 'react';
import { RejectedCards, WaitingCard } from '../history/waiting-list';
import { titleOf } from '../panels/labels';
import { ProgressBar } from '../ui/controls';
import { useWatched, useWorkspace } from '../workspace/context';
import { cancel } from '../workspace/sending';
import type { Task } from '../workspace/state';

/** This window's unanswered commands, and the long ones of everybody else. */
export function JobList(): ReactNode {
  const tasks = useWatched((state) => state.tasks);
  const jobs = useWatched(({ live }) => live.jobs);
  const others = jobs.filter((job) => !tasks.some(({ commandId }) => commandId === job.commandId));
  return (
    <ul className="jobs" aria-label="Running commands">
      {tasks.map((task, place) => (
        <JobRow
          key={task.commandId}
          task={task}
          job={jobs.find(({ commandId }) => commandId === task.commandId)}
          isQueued={task.isUpload && tasks.findIndex(({ isUpload }) => isUpload) < place}
        />
      ))}
      {others.map((job) => (
        <JobRow key={job.id} job={job} />
      ))}
      <WaitingCard />
      <RejectedCards />
    </ul>
  );
}

function JobRow({
  task,
  job,
  isQueued,
}: {
  task?: Task;
  job?: Job;
  isQueued?: boolean;
}): ReactNode {
  const workspace = useWorkspace();
  const title = task?.title ?? (job ? `${job.author.name}: ${titleOf(job.type)}` : '');
  const beforeJob = isQueued ? 'Waiting' : task?.isUpload ? 'Uploading' : 'Working';
  return (
    <li>
      <div className="row">
        <span className="grow person">
          <span className="clip">{title}</span>
          <span className="clip faint">{(job?.stage ?? '') || beforeJob}</span>
        </span>
        {(task ?? job?.author.id === workspace.account.id) && (
          <button className="button" onClick={() => void cancel(workspace, { task, job })}>
            Cancel
          </button>
        )}
      </div>
      <ProgressBar label={title} fraction={isQueued ? 0 : job?.progress} />
    </li>
  );
}
