import { formatId, originOf, resolveParameters, findOperation } from '@cohedra/geometry';
import { describe, expect, it } from 'vitest';
import { blameBody, blameElement } from './blame';
import { dormer, logWithBlock, logWithHouse, type MemoryLog, near } from './testing/memory-log';

function faceNear(log: MemoryLog, ...point: number[]) {
  const resolved = resolveParameters(log.model, findOperation('polyhedron.trihedralize'), {
    offsets: [{ ...near(...point), distance: 1 }],
  });
  return /f\d+\.\d+/.exec(JSON.stringify(resolved))![0];
}

const partsOf = async (log: MemoryLog, id: string) =>
  (await blameElement(log, log.head, 'b1.0', id)).map(({ version, part }) => `${version} ${part}`);

describe('blame', () => {
  it('traces a face through the operations in effect that made and moved it', async () => {
    const log = await logWithBlock();
    await log.run('Ben', 'vertex.remove', near(5, 2, 10));
    await log.run('Cy', 'edge.fillet', { ...near(5, 0, 10), rings: 3 });
    await log.run('Cy', 'vertex.remove', near(5, 8, 0));
    expect(await partsOf(log, 'f2.0')).toEqual(['1 ancestor', '2 made', '3 changed']);
    expect(await partsOf(log, faceNear(log, 1.3, 8.1, 0))).toEqual(['1 made']);
    await log.undo('Ada', 3);
    expect(await partsOf(log, 'f2.0')).toEqual(['1 ancestor', '2 made']);
    await expect(partsOf(log, 'f9.9')).rejects.toMatchObject({ code: 'element-not-found' });
  });

  it('gives every face the last operation that shaped it', async () => {
    const log = await logWithBlock();
    await log.run('Cy', 'edge.fillet', { ...near(5, 0, 10), rings: 1 });
    await log.run('Ben', 'vertex.remove', near(5, 8, 0));
    await log.run('Ben', 'body.transform', { translation: [0, 0, 1] });
    const { faces } = await blameBody(log, 4, 'block');
    const versionOf = new Map(
      faces.flatMap(([first, count, version]) =>
        Array.from({ length: count }, (_, i) => [formatId('face', first + i), version]),
      ),
    );
    expect(versionOf.size).toBe(log.bodies[0].triangles);
    expect(
      [faceNear(log, 5.2, 0.4, 10.6), 'f3.0', faceNear(log, 5.2, 10, 6.4)].map((id) =>
        versionOf.get(id),
      ),
    ).toEqual([2, 3, 1]);
  });

  it('names who changed and who amended a superstructure', async () => {
    const log = await logWithHouse();
    await log.run('Ada', 'superstructure.insert', dormer);
    await log.run('Ben', 'superstructure.change', { at: [{ id: 's2.0' }], heights: [0, 2] });
    await log.amend('Cy', 2, { width: 3 });
    expect(await blameElement(log, 4, 'b1.0', 's2.0')).toEqual([
      { version: 2, part: 'made', amendedBy: 4 },
      { version: 3, part: 'changed', amendedBy: null },
    ]);
    const { superstructures } = await blameBody(log, 4, 'b1.0');
    expect(superstructures.map(([id, count, version]) => [originOf(id), count, version])).toEqual([
      [2, 1, 3],
    ]);
  });
});
