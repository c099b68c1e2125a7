import type { JsonObject } from '@cohedra/geometry';

/** A model that is made by running operations, so that it comes with a history to step through. */
export interface Sample {
  readonly name: string;
  readonly description: string;
  /** A picture of the result, in `public/samples`. */
  readonly picture: string;
  readonly steps: readonly (readonly [type: string, params: JsonObject])[];
}

export const SAMPLES: readonly Sample[] = [
  {
    name: 'Gridded block',
    description: 'A regular mesh. Fillet an edge, or simplify a side.',
    picture: 'block.jpg',
    steps: [['body.box', { name: 'Block', size: [48, 36, 24], divisions: 24 }]],
  },
  {
    name: 'Filleted cylinder',
    description: 'Its top rim is rounded. Try the other one.',
    picture: 'cylinder.jpg',
    steps: [
      ['body.cylinder', { radius: 20, height: 28, sides: 72, wallDivisions: 18, capDivisions: 13 }],
      ['edge.fillet', { at: [{ near: [21, 1, 29] }], rings: 4 }],
    ],
  },
  {
    name: 'Hipped house',
    description: 'An exact solid with a dormer and a chimney to edit.',
    picture: 'house.jpg',
    steps: [
      [
        'body.house',
        {
          outline: [
            [0, 0],
            [8, 0],
            [8, 6],
            [19, 6],
            [19, 15],
            [0, 15],
          ],
          eaves: 4.5,
          slope: 0.9,
          roof: 'hipped',
        },
      ],
      [
        'superstructure.insert',
        { kind: 'dormer', center: [12.5, 8.2], width: 2.4, depth: 2.6, heights: [0.9, 2.2] },
      ],
      [
        'superstructure.insert',
        { kind: 'glassRoof', center: [6.2, 4.9], width: 2, depth: 1.4, heights: [0.2] },
      ],
      [
        'superstructure.insert',
        { kind: 'chimney', center: [8.5, 10.9], width: 1.2, depth: 0.8, heights: [9.6] },
      ],
    ],
  },
];
