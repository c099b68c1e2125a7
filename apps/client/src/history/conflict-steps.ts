// What each side of a merge has made of the operations in a conflict. Their summaries often read alike.
import { findOperation, type Json, type JsonObject, sameJson } from '@cohedra/geometry';
import type { PlannedStep, Preview } from '@cohedra/protocol';
import type { LiveModel } from '@cohedra/sdk';
import { fieldsOf, inWords } from '../forms/fields';
import { listOf } from '../forms/values';
import { formatMeasure } from '../ui/format';
import { Standings } from './standings';

export type MergeConflict = Preview['conflicts'][number];

export interface SideStep extends PlannedStep {
  readonly remark?: 'Undone' | 'Amended';
  /** As that side has them. Missing if it is undone there, or they could not be had. */
  readonly params?: JsonObject;
}

export interface ConflictSteps {
  readonly ours: readonly SideStep[];
  readonly theirs: readonly SideStep[];
}

/** Parameters take a request each, so only this many of a side, and of a merge, get theirs. */
export const FIRST_STEPS = 5;
const MOST_REQUESTS = 60;
const MOST_NUMBERS = 4;

/** It reads each operation once, however often the choices change. */
export class ConflictReader {
  private readonly requests = new Map<string, Promise<JsonObject | undefined>>();

  constructor(private readonly live: LiveModel) {}

  async read(
    { conflicts, head }: Preview,
    source: { branch: string; version: number },
  ): Promise<Map<number, ConflictSteps>> {
    await this.live.when(({ latest }) => latest >= head);
    const { log, branch } = this.live.state;
    let allowance = MOST_REQUESTS;
    const readerOf = (side: typeof source): ((steps: PlannedStep[]) => Promise<SideStep[]>) => {
      const standings = new Standings(log, side.version);
      const read = async (step: PlannedStep, place: number): Promise<SideStep> => {
        if (standings.isUndone(step.version)) return { ...step, remark: 'Undone' };
        const amendedOn = standings.isAmended(step.version) ? side : undefined;
        const isWanted = place < FIRST_STEPS && allowance-- > 0;
        const params = isWanted ? await this.paramsOf(step.version, amendedOn) : undefined;
        return { ...step, params, remark: amendedOn && 'Amended' };
      };
      return (steps) => Promise.all(steps.map(read));
    };
    const [readOurs, readTheirs] = [readerOf({ branch, version: head }), readerOf(source)];
    const entries = conflicts.map(async (conflict) => {
      const [ours, theirs] = await Promise.all([
        readOurs(conflict.ours),
        readTheirs(conflict.theirs),
      ]);
      return [conflict.id, { ours, theirs }] as const;
    });
    return new Map(await Promise.all(entries));
  }

  private paramsOf(
    version: number,
    amendedOn?: { branch: string; version: number },
  ): Promise<JsonObject | undefined> {
    const { api } = this.live;
    const key = `${version} ${amendedOn?.version ?? ''}`;
    const request =
      this.requests.get(key) ??
      (amendedOn
        ? api.amendment(version, amendedOn.branch).then(({ params }) => params)
        : api.events({ after: version - 1, limit: 1 }).then(({ events }) => events[0].resolved)
      ).catch(() => undefined);
    this.requests.set(key, request);
    return request;
  }
}

/** Such as "Width 2.5 · Depth 1": the short parameters, less those that a like step opposite shares. */
export function distinctParams({ type, params }: SideStep, opposite: readonly SideStep[]): string {
  const rival = opposite.find((step) => step.type === type)?.params;
  const operation = findOperation(type);
  if (!params || operation.readsFile) return '';
  return fieldsOf(operation)
    .filter(({ key }) => key !== 'body' && key in params)
    .filter(({ key, advanced }) => (rival ? !sameJson(params[key], rival[key] ?? null) : !advanced))
    .flatMap(({ key, title, widget }) => {
      const value = params[key];
      const text = widget.kind === 'choice' ? inWords(value as string) : inBrief(value);
      return text === undefined ? [] : `${title} ${text}`;
    })
    .join(' · ');
}

function inBrief(value: Json): string | undefined {
  if (typeof value === 'number') return formatMeasure(value);
  if (typeof value === 'boolean') return value ? 'on' : 'off';
  if (typeof value === 'string') return `"${value}"`;
  const parts = listOf(value);
  const isShort = parts.length > 0 && parts.length <= MOST_NUMBERS;
  return isShort && parts.every((part) => typeof part === 'number')
    ? parts.map(formatMeasure).join(', ')
    : undefined;
}
