import {
  MAIN_BRANCH,
  RECENT_EVENTS,
  type RecentEvent,
  stateDocumentOf,
  type StateMessage,
  type VersionSummary,
} from '@cohedra/protocol';
import * as Y from 'yjs';
import type { BodyChanges } from '../changes';

export interface StateContent extends VersionSummary {
  readonly name: string;
  readonly events: readonly RecentEvent[];
}

export type StateUpdate = Omit<StateMessage, 'modelId'>;

/** Yjs keeps a tombstone for each value replaced. After this many, the document is made anew. */
const MOST_TOMBSTONES = 1500;

/** The state document of one model (R11). Each change gives the message that tells clients of it. */
export class LiveState {
  private document = new Y.Doc();
  private tombstones = 0;

  /** Below zero until there is content. */
  get version(): number {
    return stateDocumentOf(this.document).heads.get(MAIN_BRANCH)?.version ?? -1;
  }

  get name(): string {
    return stateDocumentOf(this.document).model.get('name') ?? '';
  }

  encode(): Uint8Array {
    return Y.encodeStateAsUpdate(this.document);
  }

  reset({ name, version, hash, events, bodies }: StateContent): StateUpdate {
    this.document = new Y.Doc();
    this.tombstones = 0;
    const update = this.change((state) => {
      state.model.set('name', name);
      state.heads.set(MAIN_BRANCH, { version, hash });
      for (const event of events) state.events.set(String(event.version), event);
      for (const body of bodies) state.bodies.set(body.id, body);
    });
    return { update, version, reset: true };
  }

  /** @param event the one that follows `version`. */
  append(event: RecentEvent, { written, removed }: BodyChanges): StateUpdate {
    const { version, hash } = event;
    const update = this.change((state) => {
      state.heads.set(MAIN_BRANCH, { version, hash });
      state.events.set(String(version), event);
      state.events.delete(String(version - RECENT_EVENTS));
      for (const id of removed) state.bodies.delete(id);
      for (const body of written) state.bodies.set(body.id, body);
    });
    this.tombstones += 2 + written.length + removed.length;
    const { events, bodies } = stateDocumentOf(this.document);
    // A model of many bodies is sent whole less often, so that this costs each edit the same.
    if (this.tombstones < MOST_TOMBSTONES + 2 * bodies.size)
      return { update, version, reset: false };
    const content = { events: [...events.values()], bodies: [...bodies.values()] };
    return this.reset({ name: this.name, version, hash, ...content });
  }

  private change(write: (state: ReturnType<typeof stateDocumentOf>) => void): Uint8Array {
    let update: Uint8Array = new Uint8Array();
    this.document.once('update', (encoded: Uint8Array) => (update = encoded));
    this.document.transact(() => write(stateDocumentOf(this.document)));
    return update;
  }
}
