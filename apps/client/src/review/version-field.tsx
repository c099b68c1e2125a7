import type { VersionReference } from '@cohedra/sdk';
import { ChevronDown, GitBranch, Tag } from 'lucide-react';
import { type ReactNode, useCallback, useState } from 'react';
import { Menu } from '../ui/menu';
import { useLoaded } from '../ui/use-async';
import { useWatched, useWorkspace } from '../workspace/context';
import { versionOf } from './comparison';

interface VersionFieldProps {
  readonly label: string;
  readonly value: VersionReference;
  readonly onChosen: (value: VersionReference) => void;
}

const STEPS: Readonly<Partial<Record<string, number>>> = { ArrowUp: 1, ArrowDown: -1 };
/** Older names can be typed. */
const MOST_LISTED = 10;

/** Takes a number, a name or a branch. What is typed takes effect as soon as it is one. */
export function VersionField({ label, value, onChosen }: VersionFieldProps): ReactNode {
  const workspace = useWorkspace();
  const branches = useWatched(({ live }) => live.branches);
  const names = useWatched(({ live }) => live.names);
  const version = useWatched(({ live }) => versionOf(live, value));
  const [typed, setTyped] = useState<string>();
  const read = (text: string): VersionReference | undefined => {
    const reference = /^\s*\d+\s*$/.test(text) ? Number(text) : text.trim();
    return versionOf(workspace.state.live, reference) === undefined ? undefined : reference;
  };
  const isUnknown = version === undefined || (!!typed?.trim() && read(typed) === undefined);
  const items = [
    ...branches.slice(0, MOST_LISTED).map(({ name }) => ({ name, icon: GitBranch })),
    ...[...names]
      .sort((a, b) => b.version - a.version)
      .slice(0, MOST_LISTED)
      .map(({ name }) => ({ name, icon: Tag })),
  ].map(({ name, icon }) => ({ title: name, icon, onChosen: () => onChosen(name) }));
  return (
    <div className="version-field">
      <span className="muted">{label}</span>
      <input
        aria-label={`${label} version`}
        aria-invalid={isUnknown}
        placeholder="Number, name or branch"
        autoComplete="off"
        spellCheck={false}
        value={typed ?? value}
        onFocus={({ target }) => target.select()}
        onBlur={() => setTyped(undefined)}
        onChange={({ target }) => {
          setTyped(target.value);
          const reference = read(target.value);
          if (reference !== undefined) onChosen(reference);
        }}
        onKeyDown={(event) => {
          const step = STEPS[event.key];
          const next = step && version !== undefined ? read(String(version + step)) : undefined;
          if (next === undefined) return;
          event.preventDefault();
          setTyped(undefined);
          onChosen(next);
        }}
      />
      <Menu label={`${label} a branch or a named version`} items={items}>
        <ChevronDown />
      </Menu>
      {isUnknown ? (
        <p className="warning small">There is no such version.</p>
      ) : (
        <VersionLine version={version} isNamed={typeof value === 'string'} />
      )}
    </div>
  );
}

function VersionLine({ version, isNamed }: { version: number; isNamed: boolean }): ReactNode {
  const { summaries } = useWorkspace().live;
  // Loading fills the cache, and renders again when it has.
  useLoaded(useCallback(() => summaries.load(version > 0 ? [version] : []), [summaries, version]));
  const summary = version > 0 ? summaries.peek(version)?.report.summary : 'The empty model';
  return (
    <p className="faint small clip" title={summary}>
      {isNamed && `Version ${version} · `}
      {summary ?? '…'}
    </p>
  );
}
