import type { BodyId } from '@cohedra/geometry';
import {
  BufferAttribute,
  BufferGeometry,
  Group,
  LineSegments,
  type Material,
  Mesh,
  Points,
} from 'three';
import type { Block, FeatureEdges } from '../drawing/drawing';
import type { Drawings } from '../picking/raycast';
import { type DisplayMode, MaterialShelf } from './materials';

type Part = Block | FeatureEdges;
type Drawable = Mesh | LineSegments | Points;
type DrawableKind = new (geometry: BufferGeometry, material: Material) => Drawable;

/** The bodies on the GPU. A part that was there before is not sent again (R7). */
export class BodyLayer {
  readonly group = new Group();
  private readonly materials = new MaterialShelf();
  private objects = new Map<Part, Drawable>();

  show(drawings: Drawings, mode: DisplayMode, emphasised: BodyId | undefined): void {
    const old = this.objects;
    this.objects = new Map();
    for (const [body, drawing] of drawings) {
      const materials = this.materials.get(mode, body === emphasised);
      const layers: [Iterable<Part>, DrawableKind, Material][] = [
        [drawing.faces, Mesh, materials.faces],
        [drawing.lines, LineSegments, materials.lines],
        [drawing.points, Points, materials.lines],
        [drawing.features.values(), LineSegments, materials.features],
      ];
      for (const [parts, Kind, material] of layers) {
        for (const part of parts) {
          const object = old.get(part) ?? new Kind(geometryOf(part), material);
          if (!old.delete(part)) this.group.add(object);
          object.material = material;
          object.position.fromArray(drawing.origin);
          this.objects.set(part, object);
        }
      }
    }
    for (const object of old.values()) object.removeFromParent().geometry.dispose();
  }

  dispose(): void {
    for (const { geometry } of this.objects.values()) geometry.dispose();
    this.materials.dispose();
  }
}

function geometryOf(part: Part): BufferGeometry {
  const geometry = new BufferGeometry();
  geometry.setAttribute('position', new BufferAttribute(part.positions, 3));
  if ('styles' in part) return geometry.setAttribute('style', new BufferAttribute(part.styles, 4));
  const isOpen = Uint8Array.from(part.ends, (_, end) => part.isOpen[end >> 1]);
  return geometry.setAttribute('isOpen', new BufferAttribute(isOpen, 1));
}
