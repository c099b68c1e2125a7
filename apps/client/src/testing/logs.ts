import { LogIndex, MERGE } from '@cohedra/history';
import type { TimelineEvent } from '@cohedra/protocol';

/** The outline of a log, without any geometry. Events go to the current branch. */
export class Outline {
  readonly log = new LogIndex<TimelineEvent>();
  readonly heads = new Map([['main', 0]]);
  branch = 'main';

  get head() {
    return this.heads.get(this.branch)!;
  }

  get events() {
    return this.log.events;
  }

  /** Switches to a branch, which starts from `version` if it is new. */
  on(branch: string, version = this.head) {
    if (!this.heads.has(branch)) this.heads.set(branch, version);
    this.branch = branch;
    return this;
  }

  add(event: Partial<TimelineEvent> = {}) {
    const version = this.log.latest + 1;
    this.log.append([
      {
        version,
        parentVersion: this.head,
        branch: this.branch,
        type: 'body.box',
        author: { id: 'a', name: 'a' },
        bodies: [],
        mergedVersion: null,
        target: null,
        rewrite: null,
        ...event,
      },
    ]);
    this.heads.set(this.branch, version);
    return this;
  }

  rewrite(type: string, change: { on?: number[]; off?: number[]; changed?: number[] }, rest = {}) {
    const ranges = (versions: number[] = []) => versions.map((one) => [one, one] as const);
    const rewrite = {
      on: ranges(change.on),
      off: ranges(change.off),
      changed: ranges(change.changed),
    };
    return this.add({ type, rewrite, ...rest });
  }

  merge(branch: string, on: number[] = []) {
    return this.rewrite(MERGE, { on }, { mergedVersion: this.heads.get(branch) });
  }
}

/** Every 500 events a branch forks, takes turns with main, and is merged 100 events later. */
export function longOutline(count: number) {
  const outline = new Outline();
  for (let version = 1; version <= count; version++) {
    const [side, phase] = [`side ${Math.floor(version / 500)}`, version % 500];
    if (phase === 200) outline.on('main').merge(side);
    else {
      outline.on('main').on(phase >= 100 && phase < 200 && phase % 2 === 0 ? side : 'main');
      outline.add({
        author: { id: `u${version % 7}`, name: '' },
        type: `t${version % 3}`,
        bodies: [`b${version % 11}`],
      });
    }
  }
  return outline.on('main');
}
