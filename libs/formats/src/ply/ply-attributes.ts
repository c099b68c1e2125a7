import { quoted } from '../reading/faults';
import { UINT16 } from '../reading/scalars';
import { setAttribute, type Soup, type SoupAttribute, TEXTURES_LEFT_OUT } from '../reading/soup';
import { cleanName } from '../reading/text';
import type { PlyElement } from './ply-header';

const COLOR_NAMES = [
  ['red', 'green', 'blue'],
  ['diffuse_red', 'diffuse_green', 'diffuse_blue'],
  ['r', 'g', 'b'],
];
export const NORMAL_NAMES = ['nx', 'ny', 'nz'];
const TEXTURE_NAME = /^(texture_)?[stuv]$|^tex(coord|number)$/i;
const OPACITY_NAME = /^(diffuse_)?alpha$/i;
const MOST_SCALARS = 16;

/** Finds the properties of an element by name, and remembers which have been taken. */
export class Columns {
  private readonly taken = new Set<number>();

  constructor(readonly element: PlyElement) {}

  /** The positions of the first set of names that is there in full. */
  take(choices: readonly (readonly string[])[], isList = false): number[] | undefined {
    const columns = choices
      .map((names) =>
        names.map((wanted) =>
          this.element.properties.findIndex(
            ({ name, countType }) => name.toLowerCase() === wanted && Boolean(countType) === isList,
          ),
        ),
      )
      .find((found) => !found.includes(-1));
    for (const column of columns ?? []) this.taken.add(column);
    return columns;
  }

  rest(): number[] {
    return [...this.element.properties.keys()].filter((column) => !this.taken.has(column));
  }
}

interface Source {
  readonly attribute: SoupAttribute;
  readonly columns: readonly number[];
  readonly divisor: number;
}

/** Keeps the properties that are not geometry: colours, the normals of points, and other numbers. */
export class AttributeColumns {
  private readonly sources: Source[] = [];
  private readonly values = new Float64Array(3);

  constructor(soup: Soup, kind: 'vertex' | 'face', found: Columns, keepsNormals: boolean) {
    const { properties } = found.element;
    const keep = (name: string, columns: number[], divisor = 1): void => {
      const attribute = soup.attribute({ kind, name, width: columns.length });
      if (this.sources.some((source) => source.attribute === attribute)) return;
      this.sources.push({ attribute, columns, divisor });
    };
    const color = found.take(COLOR_NAMES);
    if (color) {
      const { type } = properties[color[0]];
      keep('color', color, type.kind === 'float' ? 1 : type === UINT16 ? 65_535 : 255);
    }
    const normal = found.take([NORMAL_NAMES]);
    if (normal && keepsNormals) keep('normal', normal);

    const leftOut: string[] = [];
    let scalars = 0;
    for (const column of found.rest()) {
      const { name, countType } = properties[column];
      if (OPACITY_NAME.test(name)) continue;
      if (TEXTURE_NAME.test(name)) soup.notes.add(TEXTURES_LEFT_OUT);
      else if (countType || ++scalars > MOST_SCALARS) leftOut.push(name);
      else keep(cleanName(name), [column]);
    }
    if (leftOut.length > 0) {
      soup.notes.add(`Left out the ${kind} properties ${quoted(leftOut.join(', '), 200)}.`);
    }
  }

  store(element: number, row: Float64Array): void {
    const { values } = this;
    for (const { attribute, columns, divisor } of this.sources) {
      for (let i = 0; i < columns.length; i++) values[i] = row[columns[i]] / divisor;
      setAttribute(attribute, element, values);
    }
  }
}
