import {
  type Body,
  type Descent,
  edgeBetween,
  type ElementId,
  type ElementKind,
  existsIn,
  formatId,
  formatParsedId,
  type ParsedId,
  parseId,
  type Reference,
  settleId,
} from '@cohedra/geometry';

/** Which elements stand in for which, over any number of events. */
export class Heirs {
  private readonly children = new Map<string, ElementId[]>();

  add(lineage: readonly Descent[]): this {
    for (const { kind, parent, child } of lineage) {
      const key = formatId(kind, parent);
      const siblings = this.children.get(key) ?? [];
      this.children.set(key, siblings);
      siblings.push(child);
    }
    return this;
  }

  /** The public ids of the descendants of an element that a body has. */
  livingIn(body: Body, id: string): string[] {
    const element = parseId(id);
    if (!element || element.kind === 'body') return [];
    let candidates: ParsedId[];
    if (element.kind === 'edge') {
      const [starts, ends] = element.ends.map((end) => this.familyOf('vertex', end));
      candidates = starts.flatMap((a) =>
        ends.map((b) => ({ kind: 'edge' as const, ends: edgeBetween(a, b) })),
      );
    } else {
      candidates = this.familyOf(element.kind, element.id).map((heir) => ({
        kind: element.kind,
        id: heir,
      }));
    }
    return [
      ...new Set(
        candidates.filter((candidate) => existsIn(body.shape, candidate)).map(formatParsedId),
      ),
    ];
  }

  private familyOf(kind: ElementKind, id: ElementId): ElementId[] {
    const family = new Set([id]);
    for (const member of family) {
      for (const child of this.children.get(formatId(kind, member)) ?? []) family.add(child);
    }
    return [...family];
  }
}

export function settleLineage(
  lineage: readonly Descent[],
  version: number,
  firstOrdinal = 0,
): Descent[] {
  return lineage.map(({ kind, parent, child }) => ({
    kind,
    parent: settleId(parent, version, firstOrdinal),
    child: settleId(child, version, firstOrdinal),
  }));
}

export function reverseLineage(lineage: readonly Descent[]): Descent[] {
  return lineage.map(({ kind, parent, child }) => ({ kind, parent: child, child: parent }));
}

export function holds({ shape }: Body, reference: Reference): boolean {
  if ('group' in reference) return shape.groups.has(reference.group);
  if ('near' in reference) return true;
  const element = parseId(reference.id);
  return element !== undefined && existsIn(shape, element);
}
