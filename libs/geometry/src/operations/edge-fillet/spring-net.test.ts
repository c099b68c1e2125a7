import { describe, expect, it } from 'vitest';
import { add, cross, type Vec3 } from '../../numerics/vector';
import { balanceSprings } from './spring-net';

const range = (reach: number) => Array.from({ length: 2 * reach + 1 }, (_, i) => i - reach);
const springsAt = (node: number) => new Map([node - 1, node + 1].map((to) => [to, 1]));

describe('balanceSprings', () => {
  it.each([
    [1, 3 / 5, 1],
    [2, 6 / 7, 2],
    [3, 10 / 9, 10 / 3],
    [5, 21 / 13, 7],
  ])('rounds a right-angled polyline over %i rings', (rings, corner, area) => {
    const balances = range(rings + 1).map((node) => ({
      node,
      springs: springsAt(node),
      load: node === 0 ? ([1, 1, 0] as const) : undefined,
    }));
    const shifts = balanceSprings(balances, range(rings))!;
    [corner, corner, 0].forEach((value, axis) =>
      expect(shifts.get(0)![axis]).toBeCloseTo(value, 10),
    );
    const points = range(rings + 1).map((node) =>
      add([Math.max(-node, 0), Math.max(node, 0), 0], shifts.get(node) ?? [0, 0, 0]),
    );
    const cut = points.slice(1).reduce((sum, point, i) => sum + cross(points[i], point)[2] / 2, 0);
    expect(cut).toBeCloseTo(area, 10);
  });

  it('spreads a given shift evenly over a taut net', () => {
    const balances = range(1).map((node) => ({ node, springs: springsAt(node) }));
    const shifts = balanceSprings(balances, range(1), new Map<number, Vec3>([[2, [4, 0, 0]]]))!;
    range(1).forEach((node) => expect(shifts.get(node)![0]).toBeCloseTo(node + 2, 12));
  });

  it('gives nothing for a net that no node holds', () => {
    const balances = [0, 1].map((node) => ({ node, springs: new Map([[1 - node, 1]]) }));
    expect(balanceSprings(balances, [0, 1])).toBeUndefined();
  });
});
