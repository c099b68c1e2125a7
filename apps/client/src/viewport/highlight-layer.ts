import type { Body, Bounds, Vec3 } from '@cohedra/geometry';
import {
  BufferAttribute,
  BufferGeometry,
  DoubleSide,
  GreaterDepth,
  Group,
  LessEqualDepth,
  type Material,
  Mesh,
  MeshBasicMaterial,
  Points,
  PointsMaterial,
} from 'three';
import { LineMaterial } from 'three/addons/lines/LineMaterial.js';
import { LineSegments2 } from 'three/addons/lines/LineSegments2.js';
import { LineSegmentsGeometry } from 'three/addons/lines/LineSegmentsGeometry.js';
import { boxMarks, type Marks, marksOf } from '../drawing/element-marks';

/** Some elements, or a box, in one colour. Later highlights are drawn over earlier ones. */
export type Highlight = { readonly key: string; readonly color: string } & (
  { readonly body: Body; readonly elements: readonly string[] } | { readonly box: Bounds }
);

interface MarkMaterials {
  readonly triangles: MeshBasicMaterial;
  readonly segments: LineMaterial;
  readonly points: PointsMaterial;
}

/** What is behind the surface shows through, faintly. */
const HIDDEN_OPACITY = 0.22;

/** Selections, hover and the causes of refusals, drawn over the bodies. */
export class HighlightLayer {
  readonly group = new Group();
  private readonly materials = new Map<string, MarkMaterials[]>();
  private shown = new Map<string, { highlight: Highlight; object: Group }>();

  /** Returns whether anything changed. */
  show(highlights: readonly Highlight[]): boolean {
    const old = this.shown;
    this.shown = new Map();
    let hasChanged = false;
    for (const [order, highlight] of highlights.entries()) {
      let entry = old.get(highlight.key);
      if (entry && isSame(entry.highlight, highlight)) old.delete(highlight.key);
      else {
        const marks =
          'box' in highlight
            ? boxMarks(highlight.box)
            : marksOf(highlight.body, highlight.elements);
        entry = { highlight, object: objectOf(marks, this.materialsFor(highlight.color)) };
        this.group.add(entry.object);
        hasChanged = true;
      }
      entry.object.renderOrder = order + 1;
      this.shown.set(highlight.key, entry);
    }
    for (const { object } of old.values()) {
      object.removeFromParent();
      for (const child of object.children) {
        if (child instanceof Mesh || child instanceof Points)
          (child.geometry as BufferGeometry).dispose();
      }
    }
    return hasChanged || old.size > 0;
  }

  dispose(): void {
    this.show([]);
    for (const set of [...this.materials.values()].flat()) {
      for (const material of Object.values(set) as Material[]) material.dispose();
    }
  }

  private materialsFor(color: string): MarkMaterials[] {
    const sets =
      this.materials.get(color) ?? [true, false].map((isHidden) => makeMaterials(color, isHidden));
    this.materials.set(color, sets);
    return sets;
  }
}

function isSame(a: Highlight, b: Highlight): boolean {
  if (a.color !== b.color) return false;
  if ('box' in a || 'box' in b) return 'box' in a && 'box' in b && a.box === b.box;
  const sameElements =
    a.elements === b.elements ||
    (a.elements.length === b.elements.length && a.elements.every((id, i) => id === b.elements[i]));
  return a.body.shape === b.body.shape && sameElements;
}

function objectOf({ points, segments, triangles }: Marks, sets: readonly MarkMaterials[]): Group {
  const origin = points.at(0) ?? segments.at(0) ?? triangles.at(0) ?? [0, 0, 0];
  const local = (list: readonly Vec3[]): Float32Array =>
    new Float32Array(3 * list.length).map((_, i) => list[Math.floor(i / 3)][i % 3] - origin[i % 3]);
  const plain = (list: readonly Vec3[]): BufferGeometry =>
    new BufferGeometry().setAttribute('position', new BufferAttribute(local(list), 3));

  const object = new Group();
  object.position.fromArray(origin);
  if (triangles.length > 0) {
    const geometry = plain(triangles);
    for (const set of sets) object.add(new Mesh(geometry, set.triangles));
  }
  if (segments.length > 0) {
    const geometry = new LineSegmentsGeometry().setPositions(local(segments));
    for (const set of sets) object.add(new LineSegments2(geometry, set.segments));
  }
  if (points.length > 0) {
    const geometry = plain(points);
    for (const set of sets) object.add(new Points(geometry, set.points));
  }
  object.children.forEach((child, order) => (child.renderOrder = order));
  return object;
}

function makeMaterials(color: string, isHidden: boolean): MarkMaterials {
  const opacity = isHidden ? HIDDEN_OPACITY : 1;
  const shared = {
    color,
    opacity,
    transparent: true,
    depthWrite: false,
    depthFunc: isHidden ? GreaterDepth : LessEqualDepth,
  };
  const points = new PointsMaterial({ ...shared, size: 6, sizeAttenuation: false });
  // Round, and lifted towards the eye by their own size so that the surface does not cut them.
  points.onBeforeCompile = (shader) => {
    shader.vertexShader = shader.vertexShader.replace('#include <project_vertex>', LIFTED_POINT);
    shader.fragmentShader = shader.fragmentShader.replace(
      '#include <alphatest_fragment>',
      'diffuseColor.a *= 1.0 - smoothstep(0.42, 0.58, length(gl_PointCoord - 0.5));',
    );
  };
  return {
    triangles: new MeshBasicMaterial({
      ...shared,
      opacity: 0.45 * opacity,
      side: DoubleSide,
      forceSinglePass: true,
    }),
    segments: new LineMaterial({ ...shared, linewidth: 3 }),
    points,
  };
}

const LIFTED_POINT = /* glsl */ `
  #include <project_vertex>
  float lift = 0.02 / projectionMatrix[1][1];
  mvPosition.xyz = isOrthographic ? mvPosition.xyz + vec3(0, 0, lift) : mvPosition.xyz * (1.0 - lift);
  gl_Position = projectionMatrix * mvPosition;`;
