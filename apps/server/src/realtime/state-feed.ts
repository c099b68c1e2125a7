import { MAIN_BRANCH, RECENT_EVENTS, type RecentEvent } from '@cohedra/protocol';
import type pg from 'pg';
import type { BodyChanges } from '../changes';
import { inTransaction, rowsOf, type Sql } from '../database/sql';
import { fromStored } from '../database/stored-text';
import { Lanes } from '../jobs/lanes';
import { readRecentEvents } from '../log/event-rows';
import { readHeadBodies } from '../log/head-rows';
import { readBranches, readNames } from '../log/label-rows';
import type { Versions } from '../log/versions';
import { modelNotFound } from '../problem';
import { LiveState, type StateUpdate } from './live-state';

/** While these stay the same, so does the state document. */
interface Marks {
  readonly name: string;
  readonly latest: number;
  readonly labelsRevision: number;
}

/** Keeps one model's state document up with its log, and publishes each change. */
export class StateFeed {
  private readonly state = new LiveState();
  private readonly turns = new Lanes();
  private labelsRevision = 0;

  constructor(
    private readonly pool: pg.Pool,
    private readonly versions: Versions,
    private readonly modelId: string,
    private readonly publish: (update: StateUpdate) => void,
  ) {}

  get version(): number {
    return this.state.version;
  }

  encode(): Uint8Array {
    return this.state.encode();
  }

  /** Catches up with the database, which another process may have written to. */
  refresh(): Promise<void> {
    return this.turns.run('state', async () => {
      const { name, latest, labelsRevision } = await this.readMarks(this.pool);
      const { state } = this;
      if (name !== state.name || latest !== state.version || labelsRevision !== this.labelsRevision)
        await this.reload();
    });
  }

  /** Waits for a refresh in progress, which may or may not have seen the event. */
  follow(event: RecentEvent, bodies: BodyChanges): Promise<void> {
    return this.turns.run('state', async () => {
      const update = this.state.append(event, bodies);
      if (update) this.publish(update);
      else if (event.version > this.state.version) await this.reload();
    });
  }

  private async reload(): Promise<void> {
    const { pool, modelId } = this;
    const { main, latest, labelsRevision, ...content } = await inTransaction(pool, async (sql) => {
      await sql.query('SET TRANSACTION ISOLATION LEVEL REPEATABLE READ');
      return {
        ...(await this.readMarks(sql)),
        branches: await readBranches(sql, modelId),
        names: await readNames(sql, modelId),
        main: await readHeadBodies(sql, modelId, MAIN_BRANCH),
      };
    });
    const head = { version: main.version, headOf: MAIN_BRANCH };
    const bodies = main.bodies ?? (await this.versions.summary(modelId, head)).bodies;
    const range = { modelId, after: latest - RECENT_EVENTS, upTo: latest };
    const events = await readRecentEvents(pool, range);
    this.labelsRevision = labelsRevision;
    this.publish(this.state.reset({ ...content, events, bodies }));
  }

  private async readMarks(sql: Sql): Promise<Marks> {
    const rows = await rowsOf<Marks>(
      sql,
      'SELECT name, latest_version AS latest, labels_revision AS "labelsRevision" FROM model WHERE id = $1',
      [this.modelId],
    );
    if (rows.length === 0) throw modelNotFound();
    return { ...rows[0], name: fromStored(rows[0].name) };
  }
}
