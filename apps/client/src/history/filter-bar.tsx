import type { ReactNode } from 'react';
import { titleOf } from '../panels/labels';
import { useWatched, useWorkspace } from '../workspace/context';
import { bodyIdOf } from '../workspace/elements';
import type { EventFilter } from './event-filter';

type Option = readonly [value: string, title: string];

export function FilterBar({ filter }: { filter: EventFilter }): ReactNode {
  const workspace = useWorkspace();
  const { bodies } = useWatched(({ live }) => live.model);
  const hasBranches = useWatched(({ live }) => live.branches.length > 1);
  const { census } = workspace;
  const change = (part: EventFilter): void => workspace.set({ filter: { ...filter, ...part } });
  const choice = (key: 'author' | 'type' | 'body', all: string, options: Option[]): ReactNode => (
    <select
      aria-label={`Filter by ${key}`}
      className={filter[key] ? 'set' : undefined}
      value={filter[key] ?? ''}
      onChange={({ target }) => change({ [key]: target.value })}
    >
      <option value="">{all}</option>
      {options.map(([value, title]) => (
        <option key={value} value={value}>
          {title}
        </option>
      ))}
    </select>
  );
  const authors = [...census.authors.values()].map(({ id, name }): Option => [id, name]);
  const types = [...census.types].map((type): Option => [type, titleOf(type)]);
  const named = [...census.bodies].map((id): Option => {
    return [id, bodies.get(bodyIdOf(id) ?? -1)?.name ?? `${id} (not in the latest)`];
  });
  return (
    <div className="filter-bar">
      {choice('author', 'Anyone', authors.sort(byTitle))}
      {choice('type', 'Any type', types.sort(byTitle))}
      {choice('body', 'Any body', named)}
      {hasBranches && (
        <label className="row muted">
          <input
            type="checkbox"
            checked={filter.isBranchOnly ?? false}
            onChange={({ target }) => change({ isBranchOnly: target.checked })}
          />
          This branch only
        </label>
      )}
    </div>
  );
}

function byTitle(a: Option, b: Option): number {
  return a[1].localeCompare(b[1]);
}
