import { DoubleSide, ShaderMaterial, type ShaderMaterialParameters } from 'three';
import { HAS_COLOR, IS_CHANGED } from '../drawing/drawing';

export type DisplayMode = 'shaded' | 'edges' | 'wireframe';

/** The materials of one body. Colours in these shaders are sRGB. */
export interface BodyMaterials {
  readonly faces: ShaderMaterial;
  readonly lines: ShaderMaterial;
  readonly features: ShaderMaterial;
}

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
    vColor = (vFlags & ${HAS_COLOR}) != 0 ? style.rgb / 255.0 : vec3(0.76, 0.79, 0.83);
    vColor = mix(vColor, vec3(0.55, 0.72, 1.0), 0.4 * emphasis);
    if ((vFlags & ${IS_CHANGED}) != 0) vColor = mix(vColor, vec3(0.3, 0.85, 0.65), 0.6);
    vWeights = vec3(equal(ivec3(gl_VertexID % 3), ivec3(0, 1, 2)));
    vPlace = (modelViewMatrix * vec4(position, 1.0)).xyz;
    gl_Position = projectionMatrix * vec4(vPlace, 1.0);
    gl_PointSize = pointSize;
  }`;

/** Sides are drawn with their triangle, from barycentric weights, so they cost no second pass. */
const FACE_SHADER = /* glsl */ `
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

  void main() {
    #ifdef WIREFRAME
      float cover = sideCover();
      if (cover < 0.01) discard;
      gl_FragColor = vec4(vColor, 0.42 * cover);
    #else
      vec3 normal = normalize(cross(normalize(dFdx(vPlace)), normalize(dFdy(vPlace))));
      float key = max(dot(normal, normalize(vec3(-0.42, 0.52, 0.74))), 0.0);
      float fill = max(dot(normal, normalize(vec3(0.8, -0.1, 0.6))), 0.0);
      vec3 color = gl_FrontFacing ? vColor : vColor * vec3(0.92, 0.74, 0.68);
      color *= 0.4 + 0.62 * key + 0.17 * fill;
      #ifdef EDGES
        color *= 1.0 - 0.4 * sideCover();
      #endif
      gl_FragColor = vec4(color, 1.0);
    #endif
  }`;

const FEATURE_SHADER = /* glsl */ `
  attribute float isOpen;
  varying vec3 vColor;

  void main() {
    #ifdef WIREFRAME
      vec3 crease = vec3(0.88, 0.9, 0.94);
    #else
      vec3 crease = vec3(0.08, 0.09, 0.12);
    #endif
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
  private readonly made = new Map<string, BodyMaterials>();

  get(mode: DisplayMode, isEmphasised: boolean): BodyMaterials {
    const key = `${mode} ${isEmphasised}`;
    const materials = this.made.get(key) ?? makeMaterials(mode, isEmphasised);
    this.made.set(key, materials);
    return materials;
  }

  dispose(): void {
    for (const { faces, lines, features } of this.made.values()) {
      for (const material of [faces, lines, features]) material.dispose();
    }
  }
}

function makeMaterials(mode: DisplayMode, isEmphasised: boolean): BodyMaterials {
  const isWireframe = mode === 'wireframe';
  const shared: ShaderMaterialParameters = {
    defines: { EDGES: mode === 'edges', WIREFRAME: isWireframe },
    uniforms: {
      emphasis: { value: Number(isEmphasised) },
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
      // Pushed back, so that lines and marks on the surface win.
      polygonOffset: true,
      polygonOffsetFactor: 1.5,
      polygonOffsetUnits: 4,
    }),
    lines: new ShaderMaterial(shared),
    features: new ShaderMaterial({ ...shared, vertexShader: FEATURE_SHADER, depthWrite: false }),
  };
}
