import type { Blame } from '@cohedra/protocol';
import { expect, it } from 'vitest';
import { drawingOf } from '../drawing/drawing-of';
import { paintOf } from '../drawing/painting';
import { block } from '../testing/models';
import { blameGroups, blamePainter } from './blame-colors';

const COLORS = new Map([
  ['odd', '#ff0000'],
  ['even', '#0000ff'],
]);

function blameOf(faces: NonNullable<Blame['faces']>): Blame {
  const operations = [...new Set(faces.map(([, , version]) => version))].map((version) => {
    const id = version % 2 ? 'odd' : 'even';
    return { version, type: 'edge.fillet', author: { id, name: id }, createdAt: '', summary: '' };
  });
  return { operations, faces };
}

it('paints each face by its run, and leaves unknown ones plain', () => {
  const { body } = block(1);
  const blames = new Map([
    [
      body.id,
      blameOf([
        ['f1.0', 3, 1],
        ['f1.3', 2, 2],
        ['f1.7', 4, 3],
      ]),
    ],
  ]);
  const groups = blameGroups(blames.values(), 'author', COLORS);
  expect(groups.map(({ color, count }) => [color, count])).toEqual([
    ['#f23f3f', 7],
    ['#3f3ff2', 2],
  ]);
  const [{ ids, styles }] = blamePainter(blames, groups)(drawingOf(body.shape), body.id).faces;
  const [odd, even] = groups.map(({ color }) => paintOf(color)[0]);
  expect(Array.from(ids, (_, face) => styles[12 * face])).toEqual([
    ...[odd, odd, odd, even, even, 0, 0],
    ...[odd, odd, odd, odd, 0],
  ]);
});

it('gives the latest ten operations colours that they keep, and the rest one between them', () => {
  const groupsOf = (count: number) =>
    blameGroups(
      [blameOf(Array.from({ length: count }, (_, i) => [`f1.${i}`, 1, i + 1]))],
      'operation',
      COLORS,
    );
  const groups = groupsOf(13);
  expect(groups.map(({ operations }) => operations[0].version)).toEqual([
    13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 1,
  ]);
  expect(groups[10].count).toBe(3);
  expect(new Set(groups.map(({ color }) => color)).size).toBe(11);
  expect(groupsOf(14)[1].color).toBe(groups[0].color);
});
