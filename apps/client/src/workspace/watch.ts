import { shallow } from 'zustand/shallow';

/** Calls `react` now, and whenever a store changes one of the selected values. Returns how to stop. */
export function watchStores<Values extends readonly unknown[]>(
  stores: readonly { subscribe(listener: () => void): () => void }[],
  select: () => readonly [...Values],
  react: NoInfer<(...values: Values) => void>,
): () => void {
  let last: readonly [...Values] | undefined;
  const check = (): void => {
    const values = select();
    if (shallow(last, values)) return;
    last = values;
    react(...values);
  };
  const stops = stores.map((store) => store.subscribe(check));
  check();
  return () => {
    for (const stop of stops) stop();
  };
}
