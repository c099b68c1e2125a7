import type { CellKind, ElementId, IdAllocator, MeshElementKind } from '../core/ids';
import type { JsonObject } from '../core/json';
import { TableDraft } from '../core/table-draft';
import type { Descent } from '../model/lineage';
import type { Vec3 } from '../numerics/vector';
import type { Mesh } from './mesh';
import {
  attributeKey,
  type AttributeName,
  describeTable,
  groupKey,
  type TableKey,
} from './table-keys';

/**
 * Collects the edits of one operation and keeps meaning attached (R9): a new element takes the
 * groups and attributes of its parent, and a removed one leaves them.
 */
export class MeshEdit {
  private readonly drafts = new Map<TableKey, TableDraft>();
  private readonly newGroups = new Map<string, JsonObject>();
  private readonly descents: Descent[] = [];
  private readonly labelTables: readonly { key: TableKey; kind: MeshElementKind }[];

  constructor(
    private readonly base: Mesh,
    private readonly ids: IdAllocator,
  ) {
    this.labelTables = [...base.tables.keys()]
      .map((key) => ({ key, ...describeTable(key) }))
      .filter(({ role }) => role === 'group' || role === 'attribute');
  }

  /** @param parent a vertex of the base mesh. */
  addVertex(position: Vec3, parent?: ElementId): ElementId {
    return this.add('vertex', position, parent);
  }

  /** @param parent a cell of the same kind in the base mesh. */
  addCell(kind: CellKind, corners: readonly ElementId[], parent?: ElementId): ElementId {
    return this.add(kind, corners, parent);
  }

  moveVertex(vertex: ElementId, position: Vec3): void {
    this.draft('vertex').set(vertex, position);
  }

  /** The cells at a removed vertex must be removed too. */
  remove(kind: MeshElementKind, id: ElementId): void {
    this.draft(kind).remove(id);
    for (const { key, kind: labelled } of this.labelTables) {
      if (labelled === kind && this.base.table(key).has(id)) this.draft(key).remove(id);
    }
    if (kind === 'face') this.dissolvePolygon(id);
  }

  /** Forgets that a face was part of a polygon: all of that polygon's triangles stand alone. */
  dissolvePolygon(face: ElementId): void {
    const joined = this.base.tables.get('polygon');
    if (!joined) return;
    for (let id = face; joined.has(id); id--) this.draft('polygon').remove(id);
    for (let id = face + 1; joined.has(id); id++) this.draft('polygon').remove(id);
  }

  addToGroup(name: string, kind: MeshElementKind, id: ElementId): void {
    if (!this.base.groups.has(name)) this.newGroups.set(name, {});
    this.draft(groupKey(kind, name)).set(id);
  }

  /** Without `values`, the element loses the attribute. */
  setAttribute(attribute: AttributeName, id: ElementId, values?: readonly number[]): void {
    const draft = this.draft(attributeKey(attribute));
    if (values) draft.set(id, values);
    else draft.remove(id);
  }

  /** A zone bears the id of the vertex that it stands for. */
  setZone(vertex: ElementId, centre: Vec3, radius: number): void {
    this.draft('zone').set(vertex, [...centre, radius]);
  }

  removeZone(vertex: ElementId): void {
    this.draft('zone').remove(vertex);
  }

  finish(): { mesh: Mesh; lineage: readonly Descent[] } {
    const tables = [...this.drafts].map(([key, draft]) => [key, draft.toChange()] as const);
    return {
      mesh: this.base.apply({ tables, groups: [...this.newGroups] }),
      lineage: this.descents,
    };
  }

  private add(kind: MeshElementKind, row: readonly number[], parent?: ElementId): ElementId {
    const child = this.ids.take(kind);
    this.draft(kind).set(child, row);
    if (parent === undefined) return child;
    this.descents.push({ kind, parent, child });
    for (const { key, kind: labelled } of this.labelTables) {
      const inherited = labelled === kind ? this.base.table(key).get(parent) : undefined;
      if (inherited) this.draft(key).set(child, inherited);
    }
    return child;
  }

  private draft(key: TableKey): TableDraft {
    let draft = this.drafts.get(key);
    if (!draft) this.drafts.set(key, (draft = new TableDraft(describeTable(key).width)));
    return draft;
  }
}
