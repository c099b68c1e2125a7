import { distance, parseId, type Vec3 } from '@cohedra/geometry';
import { describe, expect, it } from 'vitest';
import { drawingOf } from '../drawing/drawing-of';
import { block, History } from '../testing/models';
import { fitted, INITIAL_VIEW, Lens, STANDARD_VIEWS, type View } from '../viewport/view';
import { pickAt } from './pick';
import { pickRegion } from './pick-region';
import { Sight } from './sight';

const SIZE = { width: 800, height: 600 };

function sightOf({ body }: History, view: Partial<View> = {}) {
  const drawing = drawingOf(body.shape);
  const lens = new Lens(fitted({ ...INITIAL_VIEW, ...view }, drawing.bounds, SIZE), SIZE);
  return new Sight(new Map([[body.id, drawing]]), lens);
}

function pointsOf({ mesh }: History, element: string | undefined) {
  const parsed = parseId(element!)!;
  if (parsed.kind === 'edge') return parsed.ends.map((end) => mesh.position(end));
  const vertices = parsed.kind === 'face' ? mesh.corners('face', parsed.id) : [parsed.id];
  return vertices.map((vertex) => mesh.position(vertex));
}

describe.each([false, true])('picking (orthographic: %s)', (isOrthographic) => {
  const history = block(40);
  const sight = sightOf(history, { isOrthographic });
  const pick = (point: Vec3, kind: Parameters<typeof pickAt>[2]) =>
    pickAt(sight, sight.lens.project(point)!, kind);

  it('finds the vertex and the face under the pointer', () => {
    expect(pointsOf(history, pick([2.52, 0, 7.47], 'vertex')?.element)).toEqual([[2.5, 0, 7.5]]);
    const face = pick([10, 3.1, 4.05], 'face')!;
    expect(distance(face.point, [10, 3.1, 4.05])).toBeLessThan(1e-5);
    for (const [x, y, z] of pointsOf(history, face.element)) {
      expect([x, Math.abs(y - 3.125), Math.abs(z - 4.125)]).toEqual([10, 0.125, 0.125]);
    }
  });

  it('prefers a sharp edge to a nearer smooth one', () => {
    const ends = pointsOf(history, pick([5.25, 0, 9.83], 'edge')?.element);
    expect(ends.map(([, y, z]) => [y, z])).toEqual([
      [0, 10],
      [0, 10],
    ]);
  });

  it('does not snap to a sharp edge that is hidden', () => {
    for (const [x, y] of pointsOf(history, pick([0, 10, 3], 'edge')?.element)) {
      expect(x === 0 && y === 10).toBe(false);
    }
  });

  it('finds nothing beside the model', () => {
    expect(pickAt(sight, { x: 3, y: 3 }, 'vertex')).toBeUndefined();
  });
});

describe('picking a region', () => {
  const history = block(6);
  const everything = { from: { x: 800, y: 600 }, to: { x: 0, y: 0 } };

  it.each([
    ['vertex', 3 * 7 * 7 - 3 * 7 + 1, 6 * 36 + 2],
    ['edge', 3 * (2 * 36 + 12) - 3 * 6, 12 * 36],
    ['face', 3 * 36, 6 * 36],
  ] as const)('takes each %s of the three sides in view, or of all six', (kind, seen, all) => {
    const count = (isThrough: boolean) =>
      pickRegion(sightOf(history), history.body.id, { ...everything, isThrough }, kind).length;
    expect([count(false), count(true)]).toEqual([seen, all]);
  });

  it('takes only what lies in the box', () => {
    const sight = sightOf(history, STANDARD_VIEWS.Top);
    const [from, to] = [sight.lens.project([1, 1, 10])!, sight.lens.project([4, 6, 10])!];
    const found = pickRegion(sight, history.body.id, { from, to, isThrough: false }, 'vertex');
    expect(found.map((id) => pointsOf(history, id)[0][2])).toEqual(new Array(2 * 3).fill(10));
  });
});

describe('picking on a polyhedron', () => {
  const house = new History().run('body.house').run('superstructure.insert', {
    kind: 'chimney',
    center: [3, 2],
    width: 1,
    depth: 1,
    heights: [8],
  });
  const sight = sightOf(house, STANDARD_VIEWS.Top);
  const pick = (point: Vec3, kind: 'face' | 'superstructure') =>
    pickAt(sight, sight.lens.project(point)!, kind)?.element;

  it('tells base faces from superstructures', () => {
    expect(pick([3, 2, 8], 'superstructure')).toBe('s2.0');
    expect(pick([3, 2, 8], 'face')).toBeUndefined();
    expect(pick([1, 1, 4], 'face')).toBe(pick([9, 3, 6], 'face'));
    expect(pick([1, 1, 4], 'face')).not.toBe(pick([1, 7, 4], 'face'));
  });
});
