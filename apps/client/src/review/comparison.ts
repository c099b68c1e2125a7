import {
  add,
  type Body,
  type BodyDifference,
  type BodyId,
  type Bounds,
  boundsOf,
  compareModels,
  type ElementDifference,
  type Model,
  positionOf,
  uniteBounds,
} from '@cohedra/geometry';
import type { LiveState, VersionReference } from '@cohedra/sdk';
import type { Drawing } from '../drawing/drawing';
import { drawingOf } from '../drawing/drawing-of';
import { HIDDEN, type Paint, painted, paintOf, PLAIN, withOwnOutline } from '../drawing/painting';
import type { Drawings } from '../picking/raycast';

export const CHANGE_COLORS = { added: '#3fcf8e', moved: '#6aa5ff', removed: '#ff5c5c' };
export type Change = keyof ElementDifference;

/** Two versions, drawn, and the bodies that differ between them. */
export interface Comparison {
  readonly from: number;
  readonly to: number;
  readonly before: Drawings;
  readonly after: Drawings;
  readonly differences: ReadonlyMap<BodyId, BodyDifference>;
}

interface Version {
  readonly version: number;
  readonly model: Model;
}

/** @param drawn of any version. What the two have in common with it is not drawn again. */
export function comparisonOf(from: Version, to: Version, drawn: Drawings): Comparison {
  const draw = ({ bodies }: Model, like: Drawings): Drawings =>
    new Map(
      [...bodies].map(([id, { shape }]) => [id, drawingOf(shape, like.get(id) ?? drawn.get(id))]),
    );
  const after = draw(to.model, drawn);
  return {
    from: from.version,
    to: to.version,
    before: draw(from.model, after),
    after,
    differences: new Map(
      compareModels(from.model, to.model).map((change) => [bodyOf(change).id, change]),
    ),
  };
}

/** As it is after the change, unless it was removed. */
export function bodyOf({ before, after }: BodyDifference): Body {
  const body = after ?? before;
  if (!body) throw new RangeError('A difference has a body on at least one side');
  return body;
}

/** Nothing if there is no such number, branch or name. */
export function versionOf(
  { latest, branches, names }: Pick<LiveState, 'latest' | 'branches' | 'names'>,
  reference: VersionReference,
): number | undefined {
  if (typeof reference === 'number') return reference <= latest ? reference : undefined;
  return [...branches, ...names].find(({ name }) => name === reference)?.version;
}

/** The second version with what was added and moved in colour, and what it lacks of the first. */
export function paintChanges({ before, after, differences }: Comparison): {
  kept: Drawings;
  removed: Drawings;
} {
  const kept = mapDrawings(after, (drawing, body) =>
    paintChanged(drawing, differences.get(body), ['added', 'moved'], PLAIN),
  );
  const removed = mapDrawings(before, (drawing, body) => {
    const difference = differences.get(body);
    return difference && withOwnOutline(paintChanged(drawing, difference, ['removed'], HIDDEN));
  });
  return { kept, removed };
}

function paintChanged(
  drawing: Drawing,
  difference: BodyDifference | undefined,
  changes: readonly Change[],
  otherwise: Paint,
): Drawing {
  const paints = changes.map((change) => paintOf(CHANGE_COLORS[change]));
  return painted(drawing, (kind, id) => {
    for (let i = 0; difference && i < changes.length; i++) {
      if (positionOf(difference.elements[kind][changes[i]], id) >= 0) return paints[i];
    }
    return otherwise;
  });
}

/** Around what changed in one body, in both versions; or around all of it, if no face did. */
export function boundsOfChange({ before, after, differences }: Comparison, body: BodyId): Bounds {
  const elements = differences.get(body)?.elements;
  const drawings = [before, after].flatMap((side) => side.get(body) ?? []);
  const boxes = drawings.flatMap(({ faces, origin }) =>
    faces.flatMap(({ ids, isSuperstructure, positions }) => {
      const isChanged = ids.map((id, place) => {
        const lists = elements?.[isSuperstructure?.[place] ? 'superstructure' : 'face'];
        const changed = lists ? [lists.added, lists.moved, lists.removed] : [];
        return Number(changed.some((list) => positionOf(list, id) >= 0));
      });
      if (!isChanged.includes(1)) return [];
      const { min, max } = boundsOf(positions.filter((_, i) => isChanged[Math.floor(i / 9)]));
      return { min: add(origin, min), max: add(origin, max) };
    }),
  );
  return uniteBounds(boxes.length > 0 ? boxes : drawings.map(({ bounds }) => bounds));
}

/** A body for which nothing is returned is left out. */
export function mapDrawings(
  drawings: Drawings,
  change: (drawing: Drawing, body: BodyId) => Drawing | undefined,
): Drawings {
  const changed = new Map<BodyId, Drawing>();
  for (const [body, drawing] of drawings) {
    const result = change(drawing, body);
    if (result) changed.set(body, result);
  }
  return changed;
}
