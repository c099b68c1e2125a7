import type { EventSummary } from '@cohedra/protocol';
import type { ModelApi } from './model-api';
import { untilAnswered } from './retry';

const KEPT_SUMMARIES = 5000;
/** Versions this near each other are fetched in one request, with those between them. */
const PAGE_SPAN = 200;

/** The times and reports of events, fetched as they are needed: a log may have too many to hold. */
export class EventSummaries {
  private readonly known = new Map<number, EventSummary>();

  constructor(
    private readonly api: ModelApi,
    private readonly lifetime: AbortSignal,
  ) {}

  peek(version: number): EventSummary | undefined {
    return this.known.get(version);
  }

  async load(versions: readonly number[]): Promise<EventSummary[]> {
    const found = new Map(versions.map((version) => [version, this.peek(version)]));
    const pages: { after: number; limit: number }[] = [];
    for (const version of [...found.keys()]
      .filter((wanted) => !found.get(wanted))
      .sort((a, b) => a - b)) {
      const page = pages.at(-1);
      if (page && version - page.after <= PAGE_SPAN) page.limit = version - page.after;
      else pages.push({ after: version - 1, limit: 1 });
    }
    await Promise.all(
      pages.map(async (page) => {
        const { events } = await untilAnswered(() => this.api.events(page), this.lifetime);
        for (const { params, resolved, ...summary } of events) {
          this.keep(summary);
          found.set(summary.version, summary);
        }
      }),
    );
    return versions.flatMap((version) => found.get(version) ?? []);
  }

  keep(summary: EventSummary): void {
    this.known.set(summary.version, summary);
    for (const oldest of this.known.keys()) {
      if (this.known.size <= KEPT_SUMMARIES) break;
      this.known.delete(oldest);
    }
  }
}
