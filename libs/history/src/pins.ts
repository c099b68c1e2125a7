import {
  type Body,
  type BodyId,
  boundsOf,
  diagonalOf,
  distance,
  existsIn,
  findBody,
  formatId,
  formatParsedId,
  LARGEST_COORDINATE,
  type Model,
  parseId,
  positionOf,
  Refusal,
  type Vec3,
} from '@cohedra/geometry';
import { type LogReader, RESTORE } from './event';
import { Heirs, reverseLineage, settleLineage } from './heirs';
import type { LogIndex } from './log-index';
import { type Hold, holdAnywhere, holdNearest, placeOf } from './pin-hold';

export interface PinRequest {
  /** An id or a name. */
  readonly body: string;
  readonly element?: string | undefined;
  readonly point: Vec3;
}

interface Pin {
  readonly body: string;
  readonly element: string;
  readonly point: [number, number, number];
}

interface PinnedComment {
  readonly id: string;
  readonly version: number;
  readonly pin: Pin;
}

export interface LocatedPin extends Pin {
  readonly comment: string;
  /** False if its element is gone without an heir, and this is the nearest place. */
  readonly exact: boolean;
}

/** A pin on its way through the versions. */
interface Trail {
  readonly body: BodyId;
  /** Where it has come to. */
  version: number;
  /** What it has held, oldest first. It goes back to the oldest that a version has. */
  holds: readonly (Hold & { readonly exact: boolean })[];
  /** Where it was last seen, for when its body comes back without any of those. */
  point: Vec3;
}

/** For each pin, besides its start. */
const KEPT_TRAILS = 4;

/**
 * Follows the pins of one model's comments from version to version. It remembers how far it has
 * followed each, so that asking again after an edit reads only the new version.
 */
export class PinTracker {
  private known = new Map<string, { start: Trail; followed: Trail[] }>();

  constructor(private readonly log: LogReader) {}

  /** The pin with ids, and its point on its element. Throws a `Refusal` if the version lacks them. */
  async place(version: number, request: PinRequest): Promise<Pin> {
    const { body, holds, point } = await this.start(version, request);
    return pinOf(body, holds[0], point);
  }

  /** In the order given. A pin whose body is not in the version is left out. */
  async locate(version: number, comments: readonly PinnedComment[]): Promise<LocatedPin[]> {
    const model = await this.log.modelAt(version);
    await this.meet(comments);
    const entries = comments.map((comment) => {
      const entry = this.known.get(keyOf(comment));
      return entry && model.bodies.has(entry.start.body)
        ? { ...entry, comment: comment.id, trail: { ...entry.start } }
        : undefined;
    });
    const present = entries.filter((entry) => entry !== undefined);
    const lost = present.filter(({ trail }) => !settle(trail, model));
    if (lost.length > 0) {
      const index = await this.log.index();
      const line = lineOf(index, 0, version);
      for (const entry of lost) entry.trail = { ...furthest(entry, index, line) };
      const trails = lost.map(({ trail }) => trail);
      await new Journey(this.log, index).travel(trails, line);
      for (const { trail, followed } of lost) {
        if (!followed.some((old) => old.version === version)) followed.unshift(trail);
        followed.splice(KEPT_TRAILS);
      }
    }
    return present.flatMap(({ comment, trail }) => {
      const hold = settle(trail, model);
      return hold ? { comment, ...pinOf(trail.body, hold, trail.point), exact: hold.exact } : [];
    });
  }

  /** Reads the versions of new pins, oldest first as replay is cheapest so, and forgets deleted ones. */
  private async meet(comments: readonly PinnedComment[]): Promise<void> {
    for (const comment of comments.toSorted((a, b) => a.version - b.version)) {
      if (this.known.has(keyOf(comment))) continue;
      try {
        const start = await this.start(comment.version, comment.pin);
        this.known.set(keyOf(comment), { start, followed: [] });
      } catch (error) {
        // One pin that does not fit its own version must not hide all the others.
        if (!(error instanceof Refusal)) throw error;
      }
    }
    const keys = new Set(comments.map(keyOf));
    this.known = new Map([...this.known].filter(([key]) => keys.has(key)));
  }

  private async start(version: number, { element, point, ...request }: PinRequest): Promise<Trail> {
    const body = findBody(await this.log.modelAt(version), request.body);
    if (point.some((value) => Math.abs(value) > LARGEST_COORDINATE))
      throw new Refusal('invalid-pin', `A pin must lie within ±${LARGEST_COORDINATE}.`);
    const named = element === undefined ? undefined : parseId(element);
    const hold =
      element === undefined
        ? holdAnywhere(body, point)
        : named && holdNearest(body.shape, [named], point);
    if (hold)
      return { body: body.id, version, holds: [{ ...hold, exact: true }], point: hold.point };
    const what = element === undefined ? 'near that point' : `"${element}"`;
    throw new Refusal(
      'element-not-found',
      `"${body.name}" has no vertex, edge, face or superstructure ${what} in version ${version}.`,
      { hint: 'Pick it again.' },
    );
  }
}

/** Carries trails along the log. All that share a stretch share the versions read on it. */
class Journey {
  constructor(
    private readonly log: LogReader,
    private readonly index: LogIndex,
  ) {}

  /** Each goes back until it meets the line, and then along that to its end. */
  async travel(trails: readonly Trail[], line: Float64Array): Promise<void> {
    for (const trail of trails.toSorted((a, b) => b.version - a.version)) {
      if (positionOf(line, trail.version) >= 0) continue;
      const branch = lineOf(this.index, meetingOf(this.index, trail.version, line), trail.version);
      const aboard = trails.filter(({ version }) => positionOf(branch, version) > 0);
      await this.walk(aboard, branch.toReversed());
    }
    await this.walk(trails, line);
  }

  /** Brings those trails that stand on the route to its end, by halving where one loses its hold. */
  private async walk(trails: readonly Trail[], route: Float64Array): Promise<void> {
    const [first, last] = [route[0], route[route.length - 1]];
    const aboard = trails.filter(({ version }) =>
      first < last ? first <= version && version < last : last < version && version <= first,
    );
    if (aboard.length === 0) return;
    const model = await this.log.modelAt(last);
    const lost: Trail[] = [];
    for (const trail of aboard) {
      const isAbsent =
        !model.bodies.has(trail.body) &&
        !(await this.log.modelAt(trail.version)).bodies.has(trail.body);
      if (isAbsent || settle(trail, model)) trail.version = last;
      else lost.push(trail);
    }
    if (lost.length === 0) return;
    if (route.length === 2) return this.cross(lost, first, last);
    const middle = route.length >> 1;
    await this.walk(lost, route.subarray(0, middle + 1));
    await this.walk(lost, route.subarray(middle));
  }

  /** Takes trails over the one event, forwards or backwards, that leaves them nothing to hold. */
  private async cross(trails: readonly Trail[], from: number, to: number): Promise<void> {
    const version = Math.max(from, to);
    if (this.index.at(version).type === RESTORE) await this.detour(trails, from, to);
    const [before, after] = [await this.log.modelAt(from), await this.log.modelAt(to)];
    const lineage = settleLineage((await this.log.patchAt(version)).lineage, version);
    const heirs = new Heirs().add(from < to ? lineage : reverseLineage(lineage));
    for (const trail of trails) {
      trail.version = to;
      if (settle(trail, after)) continue;
      const old = settle(trail, before) ?? trail.holds[trail.holds.length - 1];
      const body = after.bodies.get(trail.body);
      if (!body) continue;
      // A face that has only changed its corners is among its own heirs.
      const living = heirs.livingIn(body, formatParsedId(old.element));
      const elements = living.flatMap((id) => parseId(id) ?? []);
      const heir = holdNearest(body.shape, elements, trail.point);
      const hold = heir
        ? (siblingUnder(trail.point, old, heir, before.bodies.get(body.id), body) ?? heir)
        : holdAnywhere(body, trail.point);
      if (hold) trail.holds = [...trail.holds, { ...hold, exact: old.exact && heir !== undefined }];
    }
  }

  /** A restore has no lineage, but the way between its parent and the version that it copies has. */
  private async detour(trails: readonly Trail[], from: number, to: number): Promise<void> {
    const restore = Math.max(from, to);
    const copied = (await this.log.eventAt(restore)).resolved.version;
    if (typeof copied !== 'number' || copied >= restore) return;
    for (const trail of trails) trail.version = from < to ? from : copied;
    await this.travel(trails, lineOf(this.index, 0, from < to ? copied : to));
  }
}

/** Puts the pin on the oldest of its holds that the model has, if it has any. */
function settle(trail: Trail, model: Model): Trail['holds'][number] | undefined {
  const body = model.bodies.get(trail.body);
  for (const [i, hold] of trail.holds.entries()) {
    const point = body && placeOf(hold, body.shape);
    if (!point) continue;
    [trail.holds, trail.point] = [trail.holds.slice(0, i + 1), point];
    return hold;
  }
  return undefined;
}

/**
 * Where a region is meshed anew, a face's heir need not cover all of it. The pin then stays put, on
 * another face that came with the heir, if that passes nearer and within the old face's size.
 */
function siblingUnder(
  point: Vec3,
  old: Hold,
  heir: Hold,
  before: Body | undefined,
  after: Body,
): Hold | undefined {
  const gap = distance(heir.point, point);
  const nearest = old.element.kind === 'face' && gap > 0 ? holdAnywhere(after, point) : undefined;
  if (!nearest || !before || existsIn(before.shape, nearest.element)) return undefined;
  const size = diagonalOf(boundsOf(old.places.flat()));
  return distance(nearest.point, point) < Math.min(gap, size) ? nearest : undefined;
}

/** The trail that has come furthest on the way from the pin's own version to the end of the line. */
function furthest(
  { start, followed }: { start: Trail; followed: readonly Trail[] },
  index: LogIndex,
  line: Float64Array,
): Trail {
  const meeting = meetingOf(index, start.version, line);
  const onTheWay = followed.filter(
    ({ version }) => version >= meeting && positionOf(line, version) >= 0,
  );
  return onTheWay.sort((a, b) => b.version - a.version).at(0) ?? start;
}

/** Ascending, with both ends. */
function lineOf(index: LogIndex, first: number, last: number): Float64Array {
  return Float64Array.from([first, ...index.line(first, last).map(({ version }) => version)]);
}

function meetingOf(index: LogIndex, version: number, line: Float64Array): number {
  while (positionOf(line, version) < 0) version = index.at(version).parentVersion;
  return version;
}

function pinOf(body: BodyId, { element }: Hold, point: Vec3): Pin {
  return { body: formatId('body', body), element: formatParsedId(element), point: [...point] };
}

/** An id may be used again after its comment was deleted. */
function keyOf({ version, pin }: PinnedComment): string {
  return `${version} ${pin.body} ${pin.element} ${pin.point.join()}`;
}
