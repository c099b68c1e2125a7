import type { IdTable } from '../core/id-table';
import type { ElementId, MeshElementKind } from '../core/ids';
import { positionFinder, positionOf, sortedUnique } from '../core/sorted';
import { type BoxReader, BoxTree } from '../numerics/box-tree';
import { type Incidence, incidenceOf } from './incidence';

export type IndexedKind = MeshElementKind | 'zone';

interface DenseCorners {
  readonly vertexIds: Float64Array;
  readonly positions: Float64Array;
  readonly corners: Uint32Array;
}

/** Search structures over a fixed set of elements as they once stood. Each is built on first use. */
export class IndexLayer {
  private denseIds?: Float64Array;
  private stars?: Incidence & { readonly vertexIds: Float64Array };
  private boxTree?: BoxTree;

  constructor(
    private readonly kind: IndexedKind,
    readonly elements: IdTable,
    private readonly vertices: IdTable,
  ) {}

  get isBuilt(): boolean {
    return this.stars !== undefined || this.boxTree !== undefined;
  }

  /** The items of `tree` are positions in this list. */
  get ids(): Float64Array {
    return (this.denseIds ??= this.elements.toRows().ids);
  }

  get tree(): BoxTree {
    return (this.boxTree ??= new BoxTree(this.elements.size, this.boxReader()));
  }

  forEachCellAt(vertex: ElementId, visit: (cell: ElementId) => void): void {
    if (!this.stars) {
      const { vertexIds, corners } = this.denseCorners();
      this.stars = { vertexIds, ...incidenceOf(corners, this.elements.width, vertexIds.length) };
    }
    const { vertexIds, starts, cells } = this.stars;
    const index = positionOf(vertexIds, vertex);
    if (index < 0) return;
    for (let i = starts[index]; i < starts[index + 1]; i++) visit(this.ids[cells[i]]);
  }

  private denseCorners(): DenseCorners {
    const { values } = this.elements.toRows();
    const { ids: vertexIds, values: positions } =
      values.length > this.vertices.size
        ? this.vertices.toRows()
        : this.vertices.pick(sortedUnique(values));
    const find = positionFinder(vertexIds);
    const corners = new Uint32Array(values.length);
    for (let i = 0; i < values.length; i++) corners[i] = find(values[i]);
    return { vertexIds, positions, corners };
  }

  private boxReader(): BoxReader {
    const { width } = this.elements;
    if (this.kind === 'vertex' || this.kind === 'zone') {
      const { values } = this.elements.toRows();
      return (item, box) => {
        const radius = this.kind === 'zone' ? values[width * item + 3] : 0;
        for (let axis = 0; axis < 3; axis++) {
          box[axis] = values[width * item + axis] - radius;
          box[axis + 3] = values[width * item + axis] + radius;
        }
      };
    }
    const { positions, corners } = this.denseCorners();
    return (item, box) => {
      for (let axis = 0; axis < 3; axis++) {
        box[axis] = Infinity;
        box[axis + 3] = -Infinity;
        for (let corner = 0; corner < width; corner++) {
          const value = positions[3 * corners[width * item + corner] + axis];
          if (value < box[axis]) box[axis] = value;
          if (value > box[axis + 3]) box[axis + 3] = value;
        }
      }
    };
  }
}
