import { counted, VERTEX_COLOR } from '@cohedra/geometry';
import { atPath } from '../json/parse-json';
import { fault, FILE_LIMITS, tooMany } from '../reading/faults';
import { setAttribute, Soup, TEXTURES_LEFT_OUT } from '../reading/soup';
import { cleanName } from '../reading/text';
import { TripleIndex } from '../reading/triple-index';
import { type Accessor, Accessors } from './accessors';
import { type CompanionReader, loadBuffers } from './buffers';
import { fromLinear } from './colors';
import type { GltfParts } from './glb';
import { checkGltf, compressed, type Gltf, type GltfPrimitive, itemOf, MODES } from './gltf-schema';
import { type Placement, placementsOf } from './scene';
import { isMirror } from './transform';

const DRACO = 'KHR_draco_mesh_compression';

export async function readGltf(
  { json, binary }: GltfParts,
  readCompanion: CompanionReader | undefined,
): Promise<Soup> {
  const document = checkGltf(json);
  const accessors = new Accessors(document, await loadBuffers(document, binary, readCompanion));
  return new GltfReader(document, accessors).read();
}

/** From a row of a primitive's attributes to a vertex of the soup. */
type VertexFinder = (row: number) => number;

class GltfReader {
  private readonly soup = new Soup(atPath('meshes'));
  /** The position accessors of which several meshes each use a part. */
  private readonly pools: ReadonlySet<number>;

  constructor(
    private readonly document: Gltf,
    private readonly accessors: Accessors,
  ) {
    this.pools = sharedPositions(document);
  }

  read(): Soup {
    const { document, soup } = this;
    const placements = placementsOf(document, this.accessors);
    this.checkSize(placements);
    soup.keepsObjectsApart = document.asset.extras?.cohedraSeparate ?? false;
    for (const placement of placements) {
      soup.startObject(placement.name);
      const finders = new Map<number, VertexFinder>();
      document.meshes[placement.mesh].primitives.forEach((primitive, index) => {
        soup.cursor = atPath('meshes', placement.mesh, 'primitives', index);
        this.addPrimitive(primitive, placement, finders);
      });
    }
    for (const note of notesOn(document, placements)) soup.notes.add(note);
    return soup;
  }

  /** A small file can repeat a mesh beyond any memory, so the whole scene is counted first. */
  private checkSize(placements: readonly Placement[]): void {
    const { document, soup, pools } = this;
    const countOf = (index: number): number =>
      itemOf(document, 'accessors', index, soup.cursor).count;
    const total = { primitives: 0, vertices: 0, triangles: 0, others: 0 };
    for (const { mesh, weights } of placements) {
      soup.cursor = atPath('meshes', mesh);
      const { primitives } = document.meshes[mesh];
      const seen = new Set<number>();
      for (const { attributes, indices, mode, targets } of primitives) {
        total.primitives += 1 + targets.length;
        if (attributes.POSITION === undefined) continue;
        const rows = countOf(attributes.POSITION);
        const corners = indices === undefined ? rows : countOf(indices);
        const isPool = pools.has(attributes.POSITION);
        const added = isPool
          ? Math.min(rows, corners / 3)
          : seen.has(attributes.POSITION)
            ? 0
            : rows;
        seen.add(attributes.POSITION);
        total.vertices += added * (1 + targets.filter((_, i) => weights[i]).length);
        if (mode < MODES.triangles) total.others += mode === MODES.lines ? corners / 2 : corners;
        else total.triangles += mode === MODES.triangles ? corners / 3 : corners;
      }
      soup.checkRoom(total.vertices, total.triangles);
      if (total.others > FILE_LIMITS.lines) {
        throw tooMany(soup.cursor, FILE_LIMITS.lines, 'lines and points');
      }
      if (total.primitives > FILE_LIMITS.nodes)
        throw tooMany(soup.cursor, FILE_LIMITS.nodes, 'primitives');
    }
  }

  private addPrimitive(
    primitive: GltfPrimitive,
    placement: Placement,
    finders: Map<number, VertexFinder>,
  ): void {
    const { soup, accessors } = this;
    const { attributes, indices, mode, extensions } = primitive;
    if (attributes.POSITION === undefined) return;
    if (
      DRACO in extensions &&
      this.document.accessors[attributes.POSITION].bufferView === undefined
    ) {
      throw compressed(soup.cursor, DRACO);
    }
    const positions = accessors.open(attributes.POSITION, [3], soup.cursor);
    const order = indices === undefined ? undefined : accessors.open(indices, [1], soup.cursor);
    soup.setGroups(this.groupsOf(primitive));
    const find =
      finders.get(attributes.POSITION) ??
      this.addVertices(
        positions.count,
        this.vertexAdder(primitive, positions, placement),
        attributes.POSITION,
      );
    finders.set(attributes.POSITION, find);
    const vertexAt = (i: number): number =>
      find(order ? soup.checkIndex(order.get(i, 0), positions.count) : i);

    const firstFace = soup.faceCount;
    addElements(soup, mode, (order ?? positions).count, vertexAt);
    if (isMirror(placement.matrix)) soup.reverseFacesFrom(firstFace);
  }

  private addVertices(count: number, add: (row: number) => void, accessor: number): VertexFinder {
    const { soup } = this;
    const first = soup.vertexCount;
    if (!this.pools.has(accessor)) {
      for (let row = 0; row < count; row++) add(row);
      return (row) => first + row;
    }
    const rows = new TripleIndex();
    const vertices: number[] = [];
    return (row) => {
      const known = rows.add(row, 0, 0);
      if (known === vertices.length) {
        vertices.push(soup.vertexCount);
        add(row);
      }
      return vertices[known];
    };
  }

  private vertexAdder(
    { attributes, targets }: GltfPrimitive,
    positions: Accessor,
    { matrix: m, weights }: Placement,
  ): (row: number) => void {
    const { soup } = this;
    const open = (index: number, widths: number[]): Accessor => {
      const accessor = this.accessors.open(index, widths, soup.cursor);
      if (accessor.count >= positions.count) return accessor;
      throw fault(
        'file-malformed',
        soup.cursor,
        `accessors[${index}] has fewer rows than the positions`,
      );
    };
    const colors = attributes.COLOR_0 === undefined ? undefined : open(attributes.COLOR_0, [3, 4]);
    const colorList = soup.attribute(VERTEX_COLOR);
    const morphs = targets.flatMap(({ POSITION }, i) =>
      POSITION !== undefined && weights[i] ? [{ weight: weights[i], ...open(POSITION, [3]) }] : [],
    );
    const values = new Float64Array(3);
    return (row) => {
      if (colors) {
        for (let k = 0; k < 3; k++) values[k] = fromLinear(colors.get(row, k));
        setAttribute(colorList, soup.vertexCount, values);
      }
      for (let k = 0; k < 3; k++) {
        values[k] = positions.get(row, k);
        for (const { weight, get } of morphs) values[k] += weight * get(row, k);
      }
      soup.addVertex(
        m[0] * values[0] + m[4] * values[1] + m[8] * values[2] + m[12],
        m[1] * values[0] + m[5] * values[1] + m[9] * values[2] + m[13],
        m[2] * values[0] + m[6] * values[1] + m[10] * values[2] + m[14],
      );
    };
  }

  private groupsOf({ material: index, extras }: GltfPrimitive): string[] {
    const { soup } = this;
    const listed = extras?.cohedraGroups.map(cleanName);
    if (index === undefined) return listed ?? [];
    const material = itemOf(this.document, 'materials', index, soup.cursor);
    const name = cleanName(material.name) || `material ${index + 1}`;
    const color = material.pbrMetallicRoughness?.baseColorFactor.slice(0, 3).map(fromLinear);
    if (color || !listed)
      soup.describeGroup(name, color ? { material: true, color } : { material: true });
    return listed ?? [name];
  }
}

function addElements(soup: Soup, mode: number, count: number, at: (i: number) => number): void {
  const stride = mode === MODES.triangles ? 3 : mode === MODES.lines ? 2 : 1;
  if (count % stride !== 0) {
    const problem = `${counted(count, 'corner')} do not make whole ${stride === 3 ? 'triangles' : 'lines'}`;
    throw fault('file-malformed', soup.cursor, problem);
  }
  if (mode === MODES.points) {
    for (let i = 0; i < count; i++) soup.points.push(at(i));
  } else if (mode < MODES.triangles) {
    for (let i = 1; i < count; i += stride) soup.addLine(at(i - 1), at(i));
    if (mode === MODES.loop && count > 2) soup.addLine(at(count - 1), at(0));
  } else if (mode === MODES.strip) {
    soup.addStrip(count, at);
  } else {
    for (let i = 2; i < count; i += stride) {
      soup.addTriangle(at(mode === MODES.fan ? 0 : i - 2), at(i - 1), at(i));
    }
  }
}

function sharedPositions({ meshes }: Gltf): Set<number> {
  const firstUsers = new Map<number, number>();
  const shared = new Set<number>();
  meshes.forEach(({ primitives }, mesh) => {
    for (const { attributes } of primitives) {
      if (attributes.POSITION === undefined) continue;
      if ((firstUsers.get(attributes.POSITION) ?? mesh) !== mesh) shared.add(attributes.POSITION);
      firstUsers.set(attributes.POSITION, mesh);
    }
  });
  return shared;
}

function notesOn(document: Gltf, placements: readonly Placement[]): string[] {
  const unplaced = document.meshes.length - new Set(placements.map(({ mesh }) => mesh)).size;
  const notes: [boolean, string][] = [
    [document.textures.length > 0, TEXTURES_LEFT_OUT],
    [document.animations.length > 0, 'Animations were left out.'],
    [
      document.nodes.some(({ skin }) => skin !== undefined),
      'Skinned meshes are in their bind pose.',
    ],
    [
      unplaced > 0,
      `Left out ${counted(unplaced, 'mesh', 'meshes')} that the default scene does not show.`,
    ],
  ];
  return notes.filter(([applies]) => applies).map(([, note]) => note);
}
