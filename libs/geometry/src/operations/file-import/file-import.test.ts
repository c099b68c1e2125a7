import { describe, expect, it } from 'vitest';
import type { MeshData } from '../../mesh/mesh-data';
import { Workbench } from '../../testing/workbench';
import { boxData } from '../body-box/box-data';
import { fileImport } from './file-import';

const box = boxData([0, 0, 0], [1, 1, 1], 1);
const openBox = { positions: box.positions, triangles: box.triangles.slice(6) };

function importMeshes(meshes: MeshData[], bench = new Workbench()) {
  const bodies = meshes.map((data) => ({ name: 'part', kind: 'mesh', data }) as const);
  return bench.run(fileImport, { name: 'part.obj' }, { file: { bodies, notes: [] } }).report;
}

describe('file.import', () => {
  it('has nothing to note of a sound mesh', () => {
    expect(importMeshes([box])).toMatchObject({
      summary: 'Imported "part.obj": 8 vertices and 6 faces.',
      notes: [],
      figures: { triangles: 12, components: 1, selfIntersections: 0, bodiesNotFullySearched: 0 },
    });
  });

  it('reports inward winding and unused vertices, and keeps both', () => {
    const bench = new Workbench();
    const data = {
      positions: Float64Array.of(...box.positions, 5, 5, 5),
      triangles: box.triangles.toReversed(),
    };
    expect(importMeshes([data], bench).notes).toEqual([
      '"part" has 1 closed surface wound inward and 1 unused vertex.',
    ]);
    expect(bench.facts).toMatchObject({ vertices: 9, volume: -1 });
  });

  it('reports holes and crossings under the name that the body got', () => {
    const crossing = {
      positions: Float64Array.of(0, 0, 0, 4, 0, 0, 0, 4, 0, 1, 1, -1, 1, 1, 1, 2, 1, 1),
      triangles: Uint32Array.of(0, 1, 2, 3, 4, 5),
    };
    const { notes, figures } = importMeshes([openBox, crossing]);
    expect(notes[0]).toBe('"part" has 1 hole or open border (4 border edges).');
    expect(notes[1]).toMatch(/^"part 2" has 2 separate components.*1 pair of self-intersecting/);
    expect(figures).toMatchObject({ borders: 3, borderEdges: 10, selfIntersections: 1 });
  });

  it('sums up when there are many bodies', () => {
    const { notes, figures } = importMeshes(Array<MeshData>(2000).fill(openBox));
    expect(notes).toHaveLength(11);
    expect(notes[10]).toMatch(/1,990 more bodies.*1,990 holes/);
    expect(figures.borders).toBe(2000);
  });

  it('says when the search for self-intersections was cut short or skipped', () => {
    const pile = (count: number) => ({
      positions: box.positions,
      triangles: new Uint32Array(3 * count).map((_, i) => i % 3),
    });
    const stopped = importMeshes([pile(1000)]);
    expect(stopped.notes.join()).toMatch(/999 duplicate.*at least 10,000 pairs.*stopped/);
    const skipped = importMeshes([pile(300_001)]);
    expect(skipped.notes.join()).toMatch(/was skipped/);
    expect(skipped.figures.bodiesNotFullySearched).toBe(1);
  });

  it('is refused without a file', () => {
    expect(new Workbench().refusal(fileImport, { name: 'a.obj' }).code).toBe('file-required');
  });
});
