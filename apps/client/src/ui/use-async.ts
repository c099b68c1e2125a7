import { useCallback, useEffect, useState } from 'react';
import { type Trouble, troubleOf } from '../app/trouble';

const RETRY_MS = 1500;

interface Loaded<Value> {
  readonly value?: Value;
  readonly trouble?: Trouble;
}

/** Loads at first, and again when `load` changes or `reload` is called. */
export function useLoaded<Value>(
  load: () => Promise<Value>,
): Loaded<Value> & { reload: () => void } {
  const [loaded, setLoaded] = useState<Loaded<Value>>({});
  const [round, setRound] = useState(0);
  useEffect(() => {
    let isCurrent = true;
    load().then(
      (value) => isCurrent && setLoaded({ value }),
      (error: unknown) => isCurrent && setLoaded({ trouble: troubleOf(error) }),
    );
    return () => {
      isCurrent = false;
    };
  }, [load, round]);
  return { ...loaded, reload: useCallback(() => setRound((last) => last + 1), []) };
}

/** For a page's first request: it goes on trying while the server does not answer. */
export function useLoadedPatiently<Value>(
  load: () => Promise<Value>,
): ReturnType<typeof useLoaded<Value>> {
  const loaded = useLoaded(load);
  const { trouble, reload } = loaded;
  useEffect(() => {
    if (!trouble?.mayPass) return undefined;
    const timer = setTimeout(reload, RETRY_MS);
    return () => clearTimeout(timer);
  }, [trouble, reload]);
  return loaded;
}

export interface Action {
  readonly isBusy: boolean;
  /** Why the last attempt failed. */
  readonly trouble?: Trouble;
  readonly attempt: (work: () => Promise<unknown>) => void;
}

export function useAction(): Action {
  const [state, setState] = useState<Omit<Action, 'attempt'>>({ isBusy: false });
  const attempt = (work: () => Promise<unknown>): void => {
    setState({ isBusy: true });
    work().then(
      () => setState({ isBusy: false }),
      (error: unknown) => setState({ isBusy: false, trouble: troubleOf(error) }),
    );
  };
  return { ...state, attempt };
}
