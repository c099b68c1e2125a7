import { findOperation, OPERATIONS } from '@cohedra/geometry';
import { describe, expect, it } from 'vitest';
import { History } from '../testing/models';
import { fieldsOf, type Widget } from './fields';
import { parseNumber, stepped } from './numbers';
import { valuesOf } from './values';

function kindsIn(widget: Widget): string[] {
  if (widget.kind === 'list') return kindsIn(widget.item);
  return widget.kind === 'record'
    ? widget.fields.flatMap((field) => kindsIn(field.widget))
    : [widget.kind];
}

describe('forms', () => {
  it.each(OPERATIONS.filter(({ readsFile }) => !readsFile))(
    'have a proper input for each parameter of $type',
    (operation) => {
      const fields = fieldsOf(operation);
      expect(fields.map(({ key }) => key)).toEqual(Object.keys(operation.params.shape));
      expect(fields.flatMap(({ widget }) => kindsIn(widget))).not.toContain('json');
    },
  );

  it('suggest again what the user has not typed', () => {
    const { body } = new History().run('body.house');
    const paramsFor = (typed) =>
      valuesOf(findOperation('superstructure.insert'), typed, { id: body.id, body }).params;
    expect(paramsFor({ kind: 'chimney', center: [3, 2] }).heights).toHaveLength(1);
    expect(paramsFor({ kind: 'dormer', center: [3, 2], width: 1.75 })).toMatchObject({
      center: [3, 2],
      width: 1.75,
      heights: [expect.any(Number), expect.any(Number)],
    });
  });

  it('leave out an emptied field, although it has a suggestion', () => {
    const { body } = new History().run('body.box');
    const paramsFor = (typed) =>
      valuesOf(findOperation('vertex.remove'), typed, { id: body.id, body }).params;
    expect(paramsFor({}).tolerance).toBeGreaterThan(0);
    expect(paramsFor({ tolerance: null })).not.toHaveProperty('tolerance');
  });

  it('tell what is missing from what is wrong', () => {
    const { missing, errors, isValid } = valuesOf(
      findOperation('edge.fillet'),
      { rings: 0, sharpAngle: 'wide' },
      undefined,
    );
    expect(missing.map(({ key }) => key)).toEqual(['at']);
    expect(Object.fromEntries(errors)).toEqual({
      rings: 'Must be at least 1.',
      sharpAngle: 'Enter a number.',
    });
    expect(isValid).toBe(false);
  });
});

describe('typed numbers', () => {
  it.each([
    [' 1e-3 ', 0.001],
    ['0,125', 0.125],
    ['−.5', -0.5],
    ['2.', 2],
    ['', null],
    ['1,000', '1,000'],
    ['0x10', '0x10'],
    ['1e999', '1e999'],
    ['-', '-'],
  ])('reads %j as %j', (text, value) => {
    expect(parseNumber(text)).toBe(value);
  });

  it('steps without rounding noise', () => {
    expect([
      stepped(0.0076, 1, false),
      stepped(0.3, -1, false),
      stepped(446_001.25, 1, false),
      stepped(2, 1, true),
    ]).toEqual([0.0077, 0.29, 446_002.25, 3]);
  });
});
