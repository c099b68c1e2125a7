import { counted, FACE_COLOR, VERTEX_COLOR } from '@cohedra/geometry';
import { fault, FILE_LIMITS, quoted } from '../reading/faults';
import {
  scaleByteColors,
  setAttribute,
  Soup,
  type SoupAttribute,
  TEXTURES_LEFT_OUT,
} from '../reading/soup';
import { cleanName, plainText } from '../reading/text';
import { TextScanner } from '../reading/text-scanner';
import { NO_GROUP, NO_MATERIAL, parseDirective } from './directives';

/** Statements that say nothing of the geometry. */
const DISPLAY_ONLY = new Set(
  's mg mtllib maplib usemap lod bevel c_interp d_interp shadow_obj trace_obj'.split(' '),
);

export function readObj(bytes: Uint8Array): Soup {
  return new ObjReader(new TextScanner(plainText(bytes))).read();
}

class ObjReader {
  private readonly soup: Soup;
  private readonly extras = new Float64Array(4);
  private vertexColors?: SoupAttribute;
  private faceColor?: { attribute: SoupAttribute; values: readonly number[] };
  private groups: readonly string[] = [];
  private groupsAreUsed = false;
  private material = '';
  /** The furthest that any element looks ahead, since vertices may follow their faces. */
  private furthest = { index: -1, place: '' };
  private skipped?: { count: number; first: string };

  constructor(private readonly text: TextScanner) {
    this.soup = new Soup(text);
  }

  read(): Soup {
    const { text, soup } = this;
    while (!text.atEnd) {
      if (!text.hasWord()) this.readComment();
      else if (text.accept('v')) this.readVertex();
      else if (text.accept('f') || text.accept('fo')) this.readFace();
      else if (text.accept('vt')) soup.notes.add(TEXTURES_LEFT_OUT);
      else if (!text.accept('vn')) this.readStatement();
      text.nextLine();
    }
    if (this.furthest.index >= soup.vertexCount) {
      const problem = `no vertex has the index ${this.furthest.index + 1}: the file has ${counted(soup.vertexCount, 'vertex', 'vertices')}`;
      throw fault('file-bad-index', this.furthest, problem);
    }
    if (this.skipped) {
      const { count, first } = this.skipped;
      if (soup.vertexCount === 0) {
        throw fault(
          'file-unknown',
          text,
          `the format is unknown: it has no OBJ vertices, but ${first}`,
        );
      }
      soup.notes.add(
        `Skipped ${counted(count, 'line')} of free-form geometry or unknown statements, starting with ${first}.`,
      );
    }
    if (soup.faceCount + soup.lines.length === 0) {
      soup.notes.add('The file has no faces or lines, so its vertices were read as points.');
    }
    soup.mayBeCut = text.endsInNumber;
    scaleByteColors(soup);
    return soup;
  }

  private readVertex(): void {
    const { text, soup, extras } = this;
    soup.addVertex(text.number(), text.number(), text.number());
    let count = 0;
    for (; text.hasWord(); count++) extras[Math.min(count, 3)] = text.number();
    // One more number is the weight of a rational curve; three or four are a colour.
    if (count !== 3 && count !== 4) return;
    this.vertexColors ??= soup.attribute(VERTEX_COLOR);
    setAttribute(this.vertexColors, soup.vertexCount - 1, extras);
  }

  private readFace(): void {
    const { text, soup, faceColor } = this;
    let size = 0;
    for (; text.hasWord(); size++) soup.corners.push(this.readIndex());
    if (size < 3 && text.atEnd) throw text.missing('a corner of a face');
    if (faceColor) setAttribute(faceColor.attribute, soup.faceCount, faceColor.values);
    soup.endFace();
    this.groupsAreUsed = true;
  }

  private readIndex(): number {
    const { text, soup } = this;
    const written = text.leadingInteger('a vertex index');
    const index = written < 0 ? soup.vertexCount + written : written - 1;
    if (index < 0) {
      const reason = written === 0 ? 'OBJ counts from 1' : 'it reaches back past the first';
      throw text.fault('file-bad-index', `no vertex has the index ${written}: ${reason}`);
    }
    if (index >= soup.vertexCount && index > this.furthest.index) {
      this.furthest = { index, place: text.place };
    }
    return index;
  }

  private readStatement(): void {
    const { text, soup } = this;
    const start = text.offset;
    const keyword = text.word().toLowerCase();
    if (keyword === 'l') this.readPolyline();
    else if (keyword === 'p') while (text.hasWord()) soup.points.push(this.readIndex());
    else if (keyword === 'o') this.readObject();
    else if (keyword === 'g') this.readGroups();
    else if (keyword === 'usemtl') this.readMaterial();
    else if (DISPLAY_ONLY.has(keyword)) return;
    else if (/^(?![vf]\d)[a-z]\w*$/.test(keyword)) {
      this.skipped ??= { count: 0, first: `${quoted(keyword)} on ${text.place}` };
      this.skipped.count++;
      while (text.hasWord()) text.skipWord();
    } else {
      text.offset = start;
      throw text.unexpected('an OBJ statement');
    }
  }

  private readPolyline(): void {
    const { text, soup } = this;
    if (!text.hasWord()) throw text.missing('a vertex index');
    let from = this.readIndex();
    if (!text.hasWord()) throw text.missing('the second vertex of a line');
    while (text.hasWord()) {
      const to = this.readIndex();
      soup.addLine(from, to);
      from = to;
    }
    this.groupsAreUsed = true;
  }

  private readObject(): void {
    this.soup.startObject(cleanName(this.text.rest()));
    // Some programs write an object's group just before its name; others' groups end with the object.
    if (this.groupsAreUsed) this.setGroups([]);
  }

  private readGroups(): void {
    const names: string[] = [];
    while (this.text.hasWord() && names.length <= FILE_LIMITS.groupsOfOneFace) {
      names.push(this.text.word());
    }
    this.setGroups(names.filter((name) => name !== NO_GROUP && name !== NO_MATERIAL));
  }

  private readMaterial(): void {
    const name = cleanName(this.text.rest());
    this.material = name === NO_MATERIAL ? '' : name;
    if (this.material !== '') this.soup.describeGroup(name, { material: true });
    this.soup.setGroups([...this.groups, this.material]);
  }

  private setGroups(names: readonly string[]): void {
    this.groups = names.map(cleanName);
    this.groupsAreUsed = false;
    this.soup.setGroups([...this.groups, this.material]);
  }

  private readComment(): void {
    const { name, value } = parseDirective(this.text.rest()) ?? {};
    const list: unknown[] = Array.isArray(value) ? value : [];
    if (name === 'separate') this.soup.keepsObjectsApart = value === true;
    if (name === 'groups') this.setGroups(list.filter((item) => typeof item === 'string'));
    if (name === 'color') {
      const values = list.filter((item) => typeof item === 'number');
      this.faceColor = { attribute: this.soup.attribute(FACE_COLOR), values };
    }
  }
}
