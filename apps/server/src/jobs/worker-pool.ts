import {
  Inject,
  Injectable,
  type OnApplicationBootstrap,
  type OnModuleDestroy,
} from '@nestjs/common';
import { Changes } from '../changes';
import type { ModelTasks } from '../log/model-tasks';
import { serverBusy, serverStopping } from '../problem';
import { SETTINGS, type Settings } from '../settings';
import type { TaskName, TaskResult } from './worker-messages';
import { type Supervision, WorkerThread } from './worker-thread';

/** The sole use of one worker, for one model. */
export interface Lease {
  run<Name extends TaskName>(
    name: Name,
    ...args: Parameters<ModelTasks[Name]>
  ): Promise<TaskResult<Name>>;
  /** Lets the worker keep the version that it sealed last. */
  markCommitted(): void;
}

interface Slot {
  readonly thread: WorkerThread;
  /** When it last served each model that it holds, the longest ago first. */
  readonly warm: Map<string, number>;
  /** A busy worker is worth waiting for, and a slow one is not. */
  state: 'idle' | 'busy' | 'slow';
  slowTimer?: NodeJS.Timeout;
}

interface Waiter {
  readonly modelId: string;
  readonly resolve: (slot: Slot) => void;
}

/** Waiting this long for a worker that holds the model is cheaper than loading it in another. */
const PATIENCE_MS = 150;
const IDLE_MS = 300_000;
const MODELS_PER_WORKER = 64;
const MOST_WAITING = 10_000;

/** Hands out worker threads, keeping each model with a worker that already holds its versions. */
@Injectable()
export class WorkerPool implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly slots = new Set<Slot>();
  private readonly waiters = new Set<Waiter>();
  private readonly stopping = new AbortController();
  private idleTimer: NodeJS.Timeout | undefined;

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    changes: Changes,
  ) {
    changes.on('deleted', (modelId) => {
      for (const slot of this.slots) forget(slot, modelId);
    });
  }

  onApplicationBootstrap(): void {
    this.spawn();
    this.idleTimer = setInterval(() => this.retireIdle(), IDLE_MS / 5);
  }

  async onModuleDestroy(): Promise<void> {
    clearInterval(this.idleTimer);
    this.stopping.abort(serverStopping());
    await Promise.all([...this.slots].map(({ thread }) => thread.terminate(serverStopping())));
  }

  async lease<Result>(
    modelId: string,
    supervision: Supervision,
    work: (lease: Lease) => Promise<Result>,
  ): Promise<Result> {
    const slot = await this.acquire(modelId, supervision.signal);
    let committed = false;
    try {
      return await work({
        run: (name, ...args) =>
          slot.thread.run({ type: 'task', modelId, name, args }, supervision) as Promise<
            TaskResult<typeof name>
          >,
        markCommitted: () => (committed = true),
      });
    } finally {
      slot.thread.send({ type: 'end-lease', modelId, committed });
      clearTimeout(slot.slowTimer);
      slot.slowTimer = undefined;
      slot.state = 'idle';
      this.dispatch();
    }
  }

  private acquire(modelId: string, signal: AbortSignal | undefined): Promise<Slot> {
    return new Promise((resolve, reject) => {
      this.stopping.signal.throwIfAborted();
      signal?.throwIfAborted();
      if (this.waiters.size >= MOST_WAITING) throw serverBusy();
      const giveUp = (): void => {
        if (this.waiters.delete(waiter)) reject(signal?.reason as Error);
      };
      const waiter: Waiter = {
        modelId,
        resolve: (slot) => {
          signal?.removeEventListener('abort', giveUp);
          resolve(slot);
        },
      };
      signal?.addEventListener('abort', giveUp);
      this.waiters.add(waiter);
      this.dispatch();
    });
  }

  private dispatch(): void {
    if (this.stopping.signal.aborted) return;
    const passedOver = new Set<string>();
    for (const waiter of this.waiters) {
      const { modelId } = waiter;
      const slot = passedOver.has(modelId) ? undefined : this.choose(modelId);
      if (!slot) {
        passedOver.add(modelId);
        continue;
      }
      slot.state = 'busy';
      slot.warm.delete(modelId);
      slot.warm.set(modelId, performance.now());
      if (slot.warm.size > MODELS_PER_WORKER) forget(slot, [...slot.warm.keys()][0]);
      this.waiters.delete(waiter);
      waiter.resolve(slot);
    }
  }

  private choose(modelId: string): Slot | undefined {
    const slots = [...this.slots];
    const lastServed = ({ warm }: Slot): number => warm.get(modelId) ?? 0;
    // The worker that served a model last has its head, and any other would have to catch up.
    const warmest = slots
      .filter(({ warm, state }) => warm.has(modelId) && state !== 'slow')
      .sort((a, b) => lastServed(b) - lastServed(a))
      .at(0);
    if (warmest) return warmest.state === 'idle' ? warmest : undefined;
    const emptiest = slots
      .filter(({ state }) => state === 'idle')
      .sort((a, b) => a.warm.size - b.warm.size)
      .at(0);
    return emptiest ?? (slots.length < this.settings.jobs.workers ? this.spawn() : undefined);
  }

  private spawn(): Slot {
    const markSlow = (): void => {
      slot.state = 'slow';
      this.dispatch();
    };
    const thread = new WorkerThread(this.settings, {
      working: () => (slot.slowTimer ??= setTimeout(markSlow, PATIENCE_MS)),
      ended: () => {
        this.slots.delete(slot);
        this.dispatch();
      },
    });
    const slot: Slot = { thread, warm: new Map(), state: 'idle' };
    this.slots.add(slot);
    return slot;
  }

  private retireIdle(): void {
    const cutoff = performance.now() - IDLE_MS;
    for (const slot of [...this.slots].filter(({ state }) => state === 'idle')) {
      const wasUsed = slot.warm.size > 0;
      for (const [modelId, served] of slot.warm) if (served < cutoff) forget(slot, modelId);
      // An idle thread would not collect its garbage, so even the last one gives way to a new one.
      if (slot.warm.size === 0 && (wasUsed || this.slots.size > 1))
        void slot.thread.terminate(serverBusy());
    }
    if (this.slots.size === 0) this.spawn();
  }
}

function forget({ thread, warm }: Slot, modelId: string): void {
  if (warm.delete(modelId)) thread.send({ type: 'forget', modelId });
}
