import type { KeyboardEvent, ReactNode } from 'react';
import { CommentsPanel } from '../comments/comments-panel';
import '../styles/review.css';
import { useWatched, useWorkspace } from '../workspace/context';
import { BlamePanel } from './blame-panel';
import { ComparePanel } from './compare-panel';
import { type Tab, useReview } from './review-state';
import { openTab } from './tabs';

const TABS: readonly (readonly [Tab, string])[] = [
  ['history', 'History'],
  ['comments', 'Comments'],
  ['compare', 'Compare'],
  ['blame', 'Blame'],
];
const STEPS: Readonly<Partial<Record<string, number>>> = { ArrowLeft: -1, ArrowRight: 1 };

export function ReviewTabs({ history }: { history: ReactNode }): ReactNode {
  const workspace = useWorkspace();
  const open = useReview(({ tab }) => tab);
  const comments = useWatched(({ live }) => live.comments);
  const unresolved = comments.filter(({ thread, resolvedBy }) => !thread && !resolvedBy).length;
  const step = (event: KeyboardEvent<HTMLElement>, from: number): void => {
    const by = STEPS[event.key];
    if (!by) return;
    const next = (from + by + TABS.length) % TABS.length;
    openTab(workspace, TABS[next][0]);
    event.currentTarget.parentElement?.querySelectorAll('button').item(next).focus();
  };
  return (
    <section className="panel review">
      <div role="tablist" aria-label="Review">
        {TABS.map(([tab, title], place) => (
          <button
            key={tab}
            id={`tab-${tab}`}
            role="tab"
            aria-selected={tab === open}
            tabIndex={tab === open ? 0 : -1}
            onClick={() => openTab(workspace, tab)}
            onKeyDown={(event) => step(event, place)}
          >
            {title}{' '}
            {tab === 'comments' && unresolved > 0 && <span className="count">{unresolved}</span>}
          </button>
        ))}
      </div>
      {/* The history stays laid out, so that it keeps its filters and its scroll position. */}
      <div role="tabpanel" aria-labelledby="tab-history" inert={open !== 'history'}>
        {history}
      </div>
      {open !== 'history' && (
        <div role="tabpanel" aria-labelledby={`tab-${open}`}>
          {open === 'comments' && <CommentsPanel />}
          {open === 'compare' && <ComparePanel />}
          {open === 'blame' && <BlamePanel />}
        </div>
      )}
    </section>
  );
}
