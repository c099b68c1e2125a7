/**
 * Ids (rule R4). An id is `origin * 2^28 + ordinal` in one float64: the version of the event that
 * made the element, and its number among that event's elements of the same kind. Ids therefore
 * sort by age and fit in typed arrays. Each kind has its own numbering.
 */
export type ElementId = number;
export type BodyId = number;

/** Cells of a mesh. A line is an edge stored in its own right, such as a beam or a tagged curve. */
export type CellKind = 'line' | 'face' | 'tetrahedron';
export type MeshElementKind = 'vertex' | CellKind;
export type ElementKind = MeshElementKind | 'superstructure';
export type IdKind = ElementKind | 'body';

/** The side of a face has no id of its own: it is named by its two vertices, the lower first. */
export type Edge = readonly [ElementId, ElementId];

export type ParsedId =
  | { readonly kind: IdKind; readonly id: ElementId }
  | { readonly kind: 'edge'; readonly ends: Edge };

export const ORDINALS_PER_ORIGIN = 0x1000_0000;

/**
 * The origin of elements whose event has no version yet. It is above every real version, so
 * pending ids already sort as they will once `settleId` has given them theirs.
 */
export const PENDING_ORIGIN = 0xff_ffff;
const FIRST_PENDING_ID = PENDING_ORIGIN * ORDINALS_PER_ORIGIN;

const PREFIXES: Readonly<Record<IdKind, string>> = {
  body: 'b',
  vertex: 'v',
  line: 'l',
  face: 'f',
  tetrahedron: 't',
  superstructure: 's',
};

export function makeId(origin: number, ordinal: number): ElementId {
  return origin * ORDINALS_PER_ORIGIN + ordinal;
}

export function originOf(id: ElementId): number {
  return Math.floor(id / ORDINALS_PER_ORIGIN);
}

export function isPending(id: ElementId): boolean {
  return id >= FIRST_PENDING_ID;
}

export function ordinalOf(id: ElementId): number {
  return id % ORDINALS_PER_ORIGIN;
}

/**
 * Gives a pending id the version of its event. Other ids pass through.
 * @param firstOrdinal above zero when the event is run again, past the ids that it has had.
 */
export function settleId(id: ElementId, version: number, firstOrdinal = 0): ElementId {
  return id >= FIRST_PENDING_ID ? makeId(version, id - FIRST_PENDING_ID + firstOrdinal) : id;
}

export function edgeBetween(a: ElementId, b: ElementId): Edge {
  return a < b ? [a, b] : [b, a];
}

/** The public spelling of an id, such as `v3.17`: vertex 17 of the event with version 3. */
export function formatId(kind: IdKind, id: ElementId): string {
  return PREFIXES[kind] + spell(id);
}

/** The public spelling of an edge, such as `e3.17-3.18`. */
export function formatEdge([a, b]: Edge): string {
  return `e${spell(Math.min(a, b))}-${spell(Math.max(a, b))}`;
}

export function formatParsedId(parsed: ParsedId): string {
  return parsed.kind === 'edge' ? formatEdge(parsed.ends) : formatId(parsed.kind, parsed.id);
}

export function parseId(text: string): ParsedId | undefined {
  const parts = text.slice(1).split('-', 3).map(unspell);
  if (parts.some(Number.isNaN)) return undefined;
  if (text.startsWith('e')) {
    return parts.length === 2 ? { kind: 'edge', ends: edgeBetween(parts[0], parts[1]) } : undefined;
  }
  const kind = (Object.keys(PREFIXES) as IdKind[]).find((key) => text.startsWith(PREFIXES[key]));
  return kind && parts.length === 1 ? { kind, id: parts[0] } : undefined;
}

function spell(id: ElementId): string {
  return `${originOf(id)}.${ordinalOf(id)}`;
}

function unspell(text: string): number {
  const match = /^(\d{1,8})\.(\d{1,9})$/.exec(text);
  if (!match) return NaN;
  const [origin, ordinal] = [Number(match[1]), Number(match[2])];
  return origin <= PENDING_ORIGIN && ordinal < ORDINALS_PER_ORIGIN ? makeId(origin, ordinal) : NaN;
}

/** Hands out the pending ids of one operation, numbered from zero for each kind. */
export class IdAllocator {
  private readonly used = new Map<IdKind, number>();

  /** Reserves `count` consecutive ids and returns the first. */
  take(kind: IdKind, count = 1): ElementId {
    const ordinal = this.used.get(kind) ?? 0;
    if (ordinal + count > ORDINALS_PER_ORIGIN) throw new RangeError(`Too many new ${kind} ids`);
    this.used.set(kind, ordinal + count);
    return FIRST_PENDING_ID + ordinal;
  }
}
