import {
  DoubleSide,
  LineBasicMaterial,
  ShaderMaterial,
  type ShaderMaterialParameters,
} from 'three';
import { HAS_COLOR, IS_CHANGED, IS_HIDDEN, IS_MEASURED } from '../drawing/drawing';
import { paintOf } from '../drawing/painting';
import { RAMP } from '../drawing/ramp';
import type { Veil } from './stage';

export type DisplayMode = 'shaded' | 'edges' | 'wireframe';

/** The materials of one body. Colours in these shaders are sRGB. */
export interface BodyMaterials {
  readonly faces: ShaderMaterial;
  readonly lines: ShaderMaterial;
  readonly features: ShaderMaterial;
}

/** Faces are pushed back, so that lines and marks on the surface win. */
const OFFSET = { factor: 1.5, units: 4 };

const channelsOf = (color: string): number[] =>
  paintOf(color)
    .slice(0, 3)
    .map((byte) => byte / 255);

const CORNER_SHADER = /* glsl */ `
  attribute vec4 style;
  uniform float emphasis;
  uniform float pointSize;
  varying vec3 vColor;
  varying vec3 vPlace;
  varying vec3 vWeights;
  flat varying int vFlags;

  void main() {
    vFlags = int(style.a);
    vColor = (vFlags & ${HAS_COLOR | IS_MEASURED}) != 0 ? style.rgb / 255.0 : vec3(0.76, 0.79, 0.83);
    vColor = mix(vColor, vec3(0.55, 0.72, 1.0), 0.4 * emphasis);
    if ((vFlags & ${IS_CHANGED}) != 0) vColor = mix(vColor, vec3(0.3, 0.85, 0.65), 0.6);
    vWeights = vec3(equal(ivec3(gl_VertexID % 3), ivec3(0, 1, 2)));
    vPlace = (modelViewMatrix * vec4(position, 1.0)).xyz;
    gl_Position = projectionMatrix * vec4(vPlace, 1.0);
    if ((vFlags & ${IS_HIDDEN}) != 0) gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
    gl_PointSize = pointSize;
  }`;

/** Sides are drawn with their triangle, from barycentric weights, so they cost no second pass. */
const FACE_SHADER = /* glsl */ `
  uniform float opacity;
  varying vec3 vColor;
  varying vec3 vPlace;
  varying vec3 vWeights;
  flat varying int vFlags;

  float sideCover() {
    vec3 slope = sqrt(dFdx(vWeights) * dFdx(vWeights) + dFdy(vWeights) * dFdy(vWeights));
    vec3 pixels = (vWeights / slope).zxy + 1e3 * vec3(ivec3(vFlags) & ivec3(1, 2, 4));
    float cover = 1.0 - smoothstep(0.0, 1.0, min(pixels.x, min(pixels.y, pixels.z)));
    // The sides of tiny triangles fade, or a dense mesh would be black.
    float size = 1.0 / min(slope.x, min(slope.y, slope.z));
    return cover * mix(0.2, 1.0, smoothstep(2.0, 12.0, size));
  }

  // Looked up for each pixel, so that a triangle passes through every colour between its corners.
  vec3 ramp(float share) {
    vec3 stops[] = vec3[](${RAMP.map((color) => `vec3(${channelsOf(color).join()})`).join()});
    float place = clamp(share, 0.0, 1.0) * ${RAMP.length - 1}.0;
    int stop = min(int(place), ${RAMP.length - 2});
    return mix(stops[stop], stops[stop + 1], place - float(stop));
  }

  void main() {
    bool isMeasured = (vFlags & ${IS_MEASURED}) != 0;
    vec3 color = isMeasured ? ramp(vColor.r) : vColor;
    #ifdef WIREFRAME
      float cover = sideCover();
      if (cover < 0.01) discard;
      gl_FragColor = vec4(color, 0.42 * cover);
    #else
      vec3 normal = normalize(cross(normalize(dFdx(vPlace)), normalize(dFdy(vPlace))));
      float key = max(dot(normal, normalize(vec3(-0.42, 0.52, 0.74))), 0.0);
      float fill = max(dot(normal, normalize(vec3(0.8, -0.1, 0.6))), 0.0);
      if (!gl_FrontFacing && !isMeasured && opacity == 1.0) color *= vec3(0.92, 0.74, 0.68);
      // A colour that is read against a legend is shaded less.
      color *= mix(0.4 + 0.62 * key + 0.17 * fill, 1.0, isMeasured ? 0.45 : 0.0);
      #ifdef EDGES
        color *= 1.0 - 0.4 * sideCover();
      #endif
      gl_FragColor = vec4(color, opacity);
    #endif
  }`;

const FEATURE_SHADER = /* glsl */ `
  attribute float isOpen;
  uniform vec3 crease;
  varying vec3 vColor;

  void main() {
    vColor = mix(crease, vec3(0.93, 0.42, 0.25), isOpen);
    gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
  }`;

const FLAT_SHADER = /* glsl */ `
  varying vec3 vColor;

  void main() {
    gl_FragColor = vec4(vColor, 1.0);
  }`;

/** Makes each set of materials once. */
export class MaterialShelf {
  readonly faintEdges = new LineBasicMaterial({ color: '#7d8899', depthWrite: false });
  private readonly made = new Map<string, BodyMaterials>();

  get(mode: DisplayMode, isEmphasised: boolean): BodyMaterials {
    return this.kept(`${mode} ${isEmphasised}`, () => makeMaterials(mode, isEmphasised));
  }

  /** Every veil has the same materials, so only one is drawn at a time. */
  veil(mode: DisplayMode, { opacity, covers, edgeColor }: Veil): BodyMaterials {
    const materials = this.kept(`${mode} veil`, () => {
      const made = makeMaterials(mode, false);
      made.faces.setValues({ transparent: true, depthWrite: false });
      return made;
    });
    const { faces, features } = materials;
    faces.uniforms.opacity.value = opacity;
    faces.polygonOffsetFactor = OFFSET.factor * (covers ? 0.5 : 1.5);
    faces.polygonOffsetUnits = OFFSET.units * (covers ? 0.25 : 4);
    features.uniforms.crease.value = channelsOf(edgeColor);
    return materials;
  }

  dispose(): void {
    for (const { faces, lines, features } of this.made.values()) {
      for (const material of [faces, lines, features]) material.dispose();
    }
    this.faintEdges.dispose();
  }

  private kept(key: string, make: () => BodyMaterials): BodyMaterials {
    const materials = this.made.get(key) ?? make();
    this.made.set(key, materials);
    return materials;
  }
}

function makeMaterials(mode: DisplayMode, isEmphasised: boolean): BodyMaterials {
  const isWireframe = mode === 'wireframe';
  const shared: ShaderMaterialParameters = {
    defines: { EDGES: mode === 'edges', WIREFRAME: isWireframe },
    uniforms: {
      emphasis: { value: Number(isEmphasised) },
      opacity: { value: 1 },
      crease: { value: channelsOf(isWireframe ? '#e0e6f0' : '#14171f') },
      pointSize: { value: 2.5 * devicePixelRatio },
    },
    vertexShader: CORNER_SHADER,
    fragmentShader: FLAT_SHADER,
  };
  return {
    faces: new ShaderMaterial({
      ...shared,
      fragmentShader: FACE_SHADER,
      side: DoubleSide,
      forceSinglePass: true,
      transparent: isWireframe,
      depthWrite: !isWireframe,
      polygonOffset: true,
      polygonOffsetFactor: OFFSET.factor,
      polygonOffsetUnits: OFFSET.units,
    }),
    lines: new ShaderMaterial(shared),
    features: new ShaderMaterial({ ...shared, vertexShader: FEATURE_SHADER, depthWrite: false }),
  };
}
