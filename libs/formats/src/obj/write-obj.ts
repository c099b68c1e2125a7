import { type GroupData, type MeshData, polygonsOf } from '@cohedra/geometry';
import { cleanName } from '../reading/text';
import { ByteSink, tripleText } from '../writing/byte-sink';
import {
  colorsOf,
  countOf,
  hasRow,
  membershipsOf,
  type Part,
  type WrittenFile,
} from '../writing/part';
import { formatDirective, NO_GROUP, NO_MATERIAL } from './directives';

export function writeObj(parts: readonly Part[]): WrittenFile {
  const writer = new ObjWriter();
  writer.sink.text('# Written by Cohedra\n');
  if (parts.length > 1) writer.sink.text(formatDirective('separate', true));
  for (const part of parts) writer.writePart(part);
  const notes = parts.some(({ data }) => colorsOf(data, 'face'))
    ? ['Face colours are written as comments, which only Cohedra reads.']
    : [];
  return { bytes: writer.sink.finish(), notes };
}

class ObjWriter {
  readonly sink = new ByteSink();
  private firstIndex = 1;
  private groups: readonly GroupData[] = [];
  /** The statements in force, which are written only when they change. */
  private readonly state = {
    groups: groupStatement([]),
    material: `usemtl ${NO_MATERIAL}\n`,
    color: formatDirective('color', null),
  };

  writePart({ name, data }: Part): void {
    this.sink.text(`o ${endingLine(name)}\n`);
    const colors = colorsOf(data, 'vertex');
    const vertexCount = countOf(data, 'vertex');
    for (let vertex = 0; vertex < vertexCount; vertex++) {
      const color = hasRow(colors, vertex) ? ` ${tripleText(colors, vertex)}` : '';
      this.sink.text(`v ${tripleText(data.positions, vertex)}${color}\n`);
    }
    this.writeFaces(data);
    this.writeLines(data);
    this.writePoints(data);
    this.enterGroups([]);
    this.firstIndex += vertexCount;
  }

  private writeFaces(data: MeshData): void {
    const { combinations, combinationOf } = membershipsOf(data, 'face');
    const colors = colorsOf(data, 'face');
    if (!colors) this.set('color', formatDirective('color', null));
    // A polygon is parted where a group ends within it.
    const continuesPolygon = data.continuesPolygon?.map((continues, face) =>
      combinationOf[face] === combinationOf[face - 1] ? continues : 0,
    );
    for (const { loop, firstTriangle: face } of polygonsOf({ ...data, continuesPolygon })) {
      this.enterGroups(combinations[combinationOf[face]]);
      if (colors) {
        const color = hasRow(colors, face) ? [...colors.subarray(3 * face, 3 * face + 3)] : null;
        this.set('color', formatDirective('color', color));
      }
      this.writeElement('f', loop);
    }
  }

  private writeLines(data: MeshData): void {
    const { combinations, combinationOf } = membershipsOf(data, 'line');
    combinationOf.forEach((combination, line) => {
      this.enterGroups(combinations[combination]);
      this.writeElement('l', data.lines?.subarray(2 * line, 2 * line + 2) ?? []);
    });
  }

  /** Only elements can be in a group, so a grouped vertex is written as a point too. */
  private writePoints(data: MeshData): void {
    const { combinations, combinationOf } = membershipsOf(data, 'vertex');
    combinationOf.forEach((combination, vertex) => {
      if (combination === 0) return;
      this.enterGroups(combinations[combination]);
      this.writeElement('p', [vertex]);
    });
  }

  private writeElement(keyword: string, vertices: Iterable<number>): void {
    let line = keyword;
    for (const vertex of vertices) line += ` ${this.firstIndex + vertex}`;
    this.sink.text(`${line}\n`);
  }

  private enterGroups(groups: readonly GroupData[]): void {
    if (groups === this.groups) return;
    this.groups = groups;
    const material = groups.find(({ properties }) => properties?.material === true);
    const names = groups.filter((group) => group !== material).map(({ name }) => cleanName(name));
    this.set('groups', groupStatement(names));
    this.set('material', `usemtl ${endingLine(cleanName(material?.name ?? NO_MATERIAL))}\n`);
  }

  private set(what: keyof ObjWriter['state'], statement: string): void {
    if (this.state[what] !== statement) this.sink.text((this.state[what] = statement));
  }
}

/** Spaces part the names on a `g` line, so names that hold any are given exactly in a directive. */
function groupStatement(names: readonly string[]): string {
  const words = names.map((name) => name.replace(/[\s#\\]/g, '_'));
  const isExact = names.every(
    (name, i) => name === words[i] && name !== NO_GROUP && name !== NO_MATERIAL,
  );
  return `g ${words.join(' ') || NO_GROUP}\n${isExact ? '' : formatDirective('groups', [...names])}`;
}

/** A backslash at the end would pull the next line into the name. */
function endingLine(name: string): string {
  return name.replace(/\\$/, '/');
}
