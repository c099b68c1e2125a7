import { factsOf, hashBody, type Model, parseId, sameJson } from '@cohedra/geometry';
import { VersionStore } from '@cohedra/history';
import {
  type BodySummary,
  type Branch,
  MAIN_BRANCH,
  type RecentEvent,
  type StateDocument,
  timelineEventOf,
  unpackOutline,
} from '@cohedra/protocol';
import { ApiError } from './api-error';
import { EventSummaries } from './event-summaries';
import type { LiveState } from './live-state';
import type { ModelApi } from './model-api';
import { untilAnswered } from './retry';

/** Follows a state document: it completes the outline of the log, and replays one branch. */
export class Replica {
  readonly versions: VersionStore;
  readonly summaries: EventSummaries;

  constructor(
    private readonly api: ModelApi,
    private readonly lifetime: AbortSignal,
  ) {
    this.versions = new VersionStore((version, held) =>
      untilAnswered(() => api.replay(version, held), lifetime),
    );
    this.summaries = new EventSummaries(api, lifetime);
  }

  /** @param onFetch called if the head has to be fetched over HTTP, which may take a while. */
  async follow(
    document: StateDocument,
    branch: string,
    now: LiveState,
    onFetch: () => void,
  ): Promise<Partial<LiveState>> {
    // Read at once: the document moves on while patches are fetched.
    const name = document.model.get('name') ?? '';
    const branches = [...document.heads.values()].sort(mainFirst);
    const names = [...document.names.values()].sort(
      (a, b) => a.version - b.version || (a.name < b.name ? -1 : 1),
    );
    const mainBodies = [...document.bodies.values()].sort((a, b) => orderOf(a) - orderOf(b));
    const recent = [...document.events.values()]
      .filter(({ version }) => version > now.latest)
      .sort((a, b) => a.version - b.version);
    const latest = Math.max(now.latest, ...branches.map(({ version }) => version));
    const head = branches.find((candidate) => candidate.name === branch);
    if (!head) throw branchNotFound(branch);

    await this.extendLog(now.log, recent, latest);
    const labels = {
      branches: sameJson(branches, now.branches) ? now.branches : branches,
      names: sameJson(names, now.names) ? now.names : names,
    };
    const { version, hash } = head;
    const isCurrent = branch === now.branch && version <= now.version;
    if (isCurrent) return { name, latest, ...labels };

    this.replay(now, recent, branch);
    if (!this.versions.peek(version)) onFetch();
    const model = await this.versions.modelAt(version);
    const bodies = branch === MAIN_BRANCH ? mainBodies : summariesOf(model);
    return { name, branch, version, hash, model, bodies, latest, ...labels };
  }

  private async extendLog(
    log: LiveState['log'],
    recent: readonly RecentEvent[],
    latest: number,
  ): Promise<void> {
    for (const { patch, ...summary } of recent) this.summaries.keep(summary);
    const firstRecent = recent.at(0)?.version ?? latest + 1;
    while (log.latest + 1 < firstRecent) {
      const page = await untilAnswered(() => this.api.outline(log.latest), this.lifetime);
      if (page.rows.length === 0) throw new Error(`The log lacks version ${log.latest + 1}`);
      log.append(unpackOutline(page));
    }
    log.append(recent.map(timelineEventOf));
  }

  /** Applies the patches that came with the document, as far as they lead on from what is held. */
  private replay(now: LiveState, recent: readonly RecentEvent[], branch: string): void {
    for (const event of recent) {
      if (event.branch !== branch || !event.patch) continue;
      const parent =
        event.parentVersion === now.version ? now.model : this.versions.peek(event.parentVersion);
      if (parent) this.versions.advance(parent, { ...event, bytes: event.patch });
    }
  }
}

function summariesOf({ bodies }: Model): BodySummary[] {
  return [...bodies.values()].map((body) => ({ ...factsOf(body), hash: hashBody(body) }));
}

function mainFirst(a: Branch, b: Branch): number {
  return (
    Number(b.name === MAIN_BRANCH) - Number(a.name === MAIN_BRANCH) ||
    a.baseVersion - b.baseVersion ||
    (a.name < b.name ? -1 : 1)
  );
}

function orderOf(body: BodySummary): number {
  const parsed = parseId(body.id);
  return parsed?.kind === 'body' ? parsed.id : 0;
}

function branchNotFound(branch: string): ApiError {
  const detail = `The model has no branch "${branch}".`;
  return new ApiError({
    type: 'about:blank',
    title: 'Not Found',
    status: 404,
    code: 'branch-not-found',
    detail,
  });
}
