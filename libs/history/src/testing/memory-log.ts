import {
  applyPatch,
  EMPTY_MODEL,
  encodePatch,
  factsOf,
  hashModel,
  type JsonObject,
  type Model,
  type Patch,
} from '@cohedra/geometry';
import { decideOperation } from '../decide-operation';
import { decideOwnUndo, decideUndo } from '../decide-undo';
import type { Decision, LogReader, ModelEvent } from '../event';

/** A log in memory, with the authors' names as their ids. */
export class MemoryLog implements LogReader {
  readonly events: ModelEvent[] = [];
  readonly patches: Patch[] = [];
  readonly models: Model[] = [EMPTY_MODEL];

  get head() {
    return this.events.length;
  }

  get hash() {
    return hashModel(this.models[this.head]);
  }

  get bodies() {
    return [...this.models[this.head].bodies.values()].map(factsOf);
  }

  modelAt = async (version: number) => this.models[version];
  eventAt = async (version: number) => this.events[version - 1];
  patchAt = async (version: number) => this.patches[version - 1];
  outlines = async (after: number, upTo: number) => this.events.slice(after, upTo);

  stepTo(version: number) {
    return {
      version,
      hash: this.events[version - 1].hash,
      bytes: encodePatch(this.patches[version - 1]),
    };
  }

  async run(author: string, type: string, params: JsonObject = {}, baseVersion = this.head) {
    return this.append(
      author,
      await decideOperation(this, this.head, { type, params, baseVersion }),
    );
  }

  async undo(author: string, version: number) {
    return this.append(author, await decideUndo(this, this.head, version));
  }

  async own(author: string, direction: 'undo' | 'redo') {
    return this.append(author, await decideOwnUndo(this, this.head, author, direction));
  }

  append(author: string, { patch, ...decision }: Decision) {
    const version = this.head + 1;
    const model = applyPatch(this.models[this.head], patch, version);
    const event = {
      ...decision,
      version,
      parentVersion: this.head,
      commandId: String(version),
      author: { id: author, name: author },
      createdAt: '2026-01-01T00:00:00.000Z',
      hash: hashModel(model),
    };
    this.models.push(model);
    this.patches.push(patch);
    this.events.push(event);
    return event;
  }
}

export const near = (...point: number[]) => ({ at: [{ near: point }] });

/** Version 1 is a cube of side 10 with a vertex at every whole coordinate. */
export async function logWithBlock() {
  const log = new MemoryLog();
  await log.run('Ada', 'body.box', { name: 'block', size: [10, 10, 10], divisions: 10 });
  return log;
}

export const chimney = { kind: 'chimney', center: [1.5, 1.5], width: 1, depth: 1, heights: [7.5] };
export const dormer = { kind: 'dormer', center: [7, 2], width: 2, depth: 2, heights: [1, 2] };

/** Version 1 is a gabled house of volume 400. */
export async function logWithHouse() {
  const log = new MemoryLog();
  await log.run('Ada', 'body.house', { roof: 'gabled', slope: 1 });
  return log;
}
