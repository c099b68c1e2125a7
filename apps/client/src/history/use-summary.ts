import type { EventSummary } from '@cohedra/protocol';
import { useEffect, useReducer } from 'react';
import { useWorkspace } from '../workspace/context';

/** Rows that are only scrolled past are not worth a request. */
const SETTLE_MS = 60;

/** The summaries of these events, fetched if need be; each is undefined until it has come. */
export function useSummaries(versions: readonly number[]): (EventSummary | undefined)[] {
  const { summaries } = useWorkspace().live;
  const [, renderAgain] = useReducer((round: number) => round + 1, 0);
  const missing = versions.filter((version) => version > 0 && !summaries.peek(version)).join();
  useEffect(() => {
    if (!missing) return;
    const timer = setTimeout(() => {
      // It fails only once the model has closed, which the page says.
      summaries.load(missing.split(',').map(Number)).then(renderAgain, () => undefined);
    }, SETTLE_MS);
    return () => clearTimeout(timer);
  }, [summaries, missing]);
  return versions.map((version) => summaries.peek(version));
}

export function useSummary(version: number): EventSummary | undefined {
  return useSummaries([version])[0];
}
