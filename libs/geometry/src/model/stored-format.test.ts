import { describe, expect, it } from 'vitest';
// Written once, by the first release. It must never be written again.
import events from '../testing/format-1.json';
import { factsOf } from './body-facts';
import { hashModel } from './hash';
import { EMPTY_MODEL } from './model';
import { applyPatch } from './patch';
import { decodePatch } from './patch-codec';

const bytesOf = ({ patch }: (typeof events)[number]) => Buffer.from(patch, 'base64');

describe('patches of format 1', () => {
  it('replay to their recorded hashes, and to the same bodies', () => {
    let model = EMPTY_MODEL;
    events.forEach((event, index) => {
      model = applyPatch(model, decodePatch(bytesOf(event)), index + 1);
      expect(hashModel(model), event.type).toBe(event.hash);
    });
    expect([...model.bodies.values()].map(factsOf)).toMatchObject([
      { name: 'block', vertices: 55, volume: expect.closeTo(27, 12) },
      { name: 'House', vertices: 18, faces: 12, volume: expect.closeTo(400 + 7 / 3, 12) },
      { vertices: 5, faces: 1, lines: 1, groups: ['lid', 'mast'] },
    ]);
  });

  it('are refused when cut short or of a later format', () => {
    const bytes = bytesOf(events[3]);
    for (let size = 0; size < bytes.length; size++) {
      expect(() => decodePatch(bytes.subarray(0, size))).toThrow(RangeError);
    }
    bytes['cohedra-patch'.length + 1] = 2;
    expect(() => decodePatch(bytes)).toThrow('upgrade Cohedra');
  });
});
