import { describe, expect, it } from 'vitest';
import { PENDING_ORIGIN } from '../core/ids';
import { runOperation } from '../operation/run-operation';
import { bodyDuplicate } from '../operations/body-duplicate/body-duplicate';
import { bodyHouse } from '../operations/body-house/body-house';
import { superstructureInsert } from '../operations/superstructure-insert/superstructure-insert';
import { Workbench } from '../testing/workbench';
import { factsOf } from './body-facts';
import { applyPatch } from './patch';

describe('factsOf', () => {
  it('measures a house with a chimney whose ids are still pending', () => {
    const bench = new Workbench();
    bench.run(bodyHouse, { roof: 'gabled', slope: 1 });
    bench.run(superstructureInsert, {
      kind: 'chimney',
      center: [1.5, 1.5],
      width: 1,
      depth: 1,
      heights: [7.5],
    });
    const { patch } = runOperation(bench.model, bodyDuplicate, {});
    const [, copy] = applyPatch(bench.model, patch, PENDING_ORIGIN).bodies.values();
    expect(factsOf(copy)).toMatchObject({ vertices: 18, faces: 12, closed: true, volume: 403 });
  });
});
