import { findOperation, OPERATIONS, runOperation } from '@cohedra/geometry';
import { describe, expect, it } from 'vitest';
import { valuesOf } from '../forms/values';
import { SAMPLES } from '../pages/samples';
import { History } from '../testing/models';
import { draftOf } from '../workspace/drafting';
import { changedParams } from './reworking';

describe('amending in a form', () => {
  it('sends only what changed, and null for what was emptied', () => {
    const before = { body: 'b1.0', size: [1, 2, 3], tolerance: 0.1, rings: 2 };
    const after = { body: 'b1.0', size: [1, 2, 3], rings: 3, name: 'x' };
    expect(changedParams(before, after)).toEqual({ tolerance: null, rings: 3, name: 'x' });
  });

  it('starts from exactly the present parameters, whatever the operation would suggest', () => {
    const creations = OPERATIONS.filter((one) => one.bodyKinds.length === 0 && !one.readsFile);
    const histories = [
      ...SAMPLES.map(({ steps }) => steps),
      ...creations.map(({ type }) => [[type, {}] as const]),
      [
        ['body.box', { size: [10, 10, 10], divisions: 10 }],
        ['vertex.remove', { at: [{ near: [5, 5, 10] }] }],
        ['body.transform', { translation: [1, 0, 0] }],
        ['body.duplicate', {}],
      ] as const,
    ];
    for (const steps of histories) {
      const history = new History();
      for (const [type, params] of steps) {
        const { resolved } = runOperation(history.model, findOperation(type), params);
        const { operation, typed, body: id } = draftOf(findOperation(type), resolved, 0);
        const body = id === undefined ? undefined : { id, body: history.model.bodies.get(id) };
        const form = valuesOf(operation, typed, body);
        expect([form.isValid, changedParams(resolved, form.params)], type).toEqual([true, {}]);
        history.run(type, params);
      }
    }
  });
});
