import { add, type BodyId, scale, subtract, type Vec3 } from '@cohedra/geometry';
import { Box3, BufferAttribute, BufferGeometry, DoubleSide, Ray as LocalRay } from 'three';
import { MeshBVH } from 'three-mesh-bvh';
import type { Block, Drawing } from '../drawing/drawing';
import type { Ray } from '../viewport/view';

export type Drawings = ReadonlyMap<BodyId, Drawing>;

export interface Hit {
  readonly body: BodyId;
  readonly drawing: Drawing;
  readonly block: Block;
  /** Its place in the block. */
  readonly triangle: number;
  readonly point: Vec3;
  readonly distance: number;
}

/** A block's tree is built when a ray first meets its box, and lives as long as the block does. */
const searches = new WeakMap<Block, { box: Box3; tree?: MeshBVH }>();

/** The first face along the ray, from either side. */
export function raycast(
  drawings: Drawings,
  { origin, direction }: Ray,
  far = Infinity,
): Hit | undefined {
  const ray = new LocalRay();
  ray.direction.fromArray(direction);
  let first: Hit | undefined;
  for (const [body, drawing] of drawings) {
    ray.origin.fromArray(subtract(origin, drawing.origin));
    for (const block of drawing.faces) {
      const hit = treeMetBy(ray, block)?.raycastFirst(ray, DoubleSide, 0, first?.distance ?? far);
      if (!hit) continue;
      const { distance } = hit;
      const point = add(origin, scale(direction, distance));
      first = { body, drawing, block, triangle: hit.faceIndex ?? 0, point, distance };
    }
  }
  return first;
}

function treeMetBy(ray: LocalRay, block: Block): MeshBVH | undefined {
  let search = searches.get(block);
  if (!search) searches.set(block, (search = { box: new Box3().setFromArray(block.positions) }));
  if (!ray.intersectsBox(search.box)) return undefined;
  // An indirect tree leaves the triangles in their order, so a hit's index finds its id.
  return (search.tree ??= new MeshBVH(
    new BufferGeometry().setAttribute('position', new BufferAttribute(block.positions, 3)),
    { indirect: true },
  ));
}
