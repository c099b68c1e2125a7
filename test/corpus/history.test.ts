import { readFileSync } from 'node:fs';
import { readModelFile } from '@cohedra/formats';
import { decideOperation } from '@cohedra/history';
import { expect, it } from 'vitest';
import { geometryOf, MemoryLog, near } from '../../libs/history/src/testing/memory-log';
import { corpusPath, describeCorpus } from '../support/corpus';

const fillet = (rings: number) => ['edge.fillet', { ...near(2.4, 12.6, 0), rings }] as const;
const simplifyAround = (...centre: number[]) =>
  ['vertex.remove', { tolerance: 0.005, at: [{ near: centre, radius: 0.6 }] }] as const;
const atFillet = simplifyAround(2.4, 12.8, 0);
const farAway = simplifyAround(3, 16.5, 0);

async function fandiskAfter(...steps: (readonly [string, object])[]) {
  const log = new MemoryLog();
  const name = 'fandisk.obj';
  const file = await readModelFile(name, readFileSync(corpusPath(`surfaces/${name}`)));
  log.append(
    'Ada',
    await decideOperation(
      log,
      0,
      { type: 'file.import', params: { name }, baseVersion: 0 },
      { file },
    ),
  );
  for (const [type, params] of steps) await log.run('Ada', type, { ...params });
  return log;
}

describeCorpus('the history of the fandisk', () => {
  it('carries two simplifications over an amended and then undone fillet, running only the near one', async () => {
    const log = await fandiskAfter(fillet(2), atFillet, farAway);
    expect((await log.amend('Ben', 2, { rings: 3 })).rewrite?.changed).toEqual([[2, 3]]);
    expect(geometryOf(log.model)).toEqual(
      geometryOf((await fandiskAfter(fillet(3), atFillet, farAway)).model),
    );
    expect((await log.undo('Ben', 2)).rewrite?.changed).toEqual([[3, 3]]);
    expect(geometryOf(log.model)).toEqual(
      geometryOf((await fandiskAfter(atFillet, farAway)).model),
    );
  });

  it('merges a fillet and a simplification elsewhere without running either', async () => {
    const log = await fandiskAfter(fillet(2));
    await log.on('side', 1).run('Ben', ...farAway);
    expect((await log.on('main').merge('Ada', 'side')).report.figures).toMatchObject({
      added: 1,
      runAgain: 0,
    });
    expect(geometryOf(log.model)).toEqual(
      geometryOf((await fandiskAfter(fillet(2), farAway)).model),
    );
  });
});
