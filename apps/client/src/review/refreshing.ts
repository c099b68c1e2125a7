const SETTLE_MS = 120;

/**
 * Runs `refresh` shortly after being asked, never twice at once, and once more if it was asked
 * meanwhile. A burst of changes so costs one or two requests. `refresh` must not reject.
 */
export function refresher(refresh: (isCurrent: () => boolean) => Promise<void>): {
  ask: () => void;
  stop: () => void;
} {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let asked = 0;
  let isRunning = false;
  let isStopped = false;
  const schedule = (): void => {
    clearTimeout(timer);
    if (!isRunning && !isStopped) timer = setTimeout(() => void run(), SETTLE_MS);
  };
  const run = async (): Promise<void> => {
    const own = asked;
    isRunning = true;
    await refresh(() => own === asked && !isStopped);
    isRunning = false;
    if (own !== asked) schedule();
  };
  return {
    ask: () => {
      asked++;
      schedule();
    },
    stop: () => {
      isStopped = true;
      clearTimeout(timer);
    },
  };
}
