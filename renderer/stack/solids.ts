/**
 * Footprints on the graphics card. The vertex shader reads them from a texture and raises each into a prism, so a
 * solid costs only its footprint, and exploding or scaling the stack changes nothing but uniforms.
 */
import {
  BufferAttribute,
  BufferGeometry,
  DataTexture,
  DoubleSide,
  FloatType,
  GLSL3,
  Mesh,
  RawShaderMaterial,
  RGBAFormat,
  Vector2,
  Vector3,
  Vector4,
} from "three";
import { parseColour } from "../../core/drawing/colours.ts";
import { BOX_STRIDE } from "../../core/geometry/box.ts";
import { type Footprints, QUAD_STRIDE, sizeAt } from "../../core/stack/footprints.ts";
import type { Section } from "./arrangement.ts";

const TEXTURE_WIDTH = 256;
const TEXEL = 4;
const BATCH = 4096;
/** Of a box, only the three faces that can look at the eye are made. */
const BOX_VERTICES = 12;
const QUAD_VERTICES = 20;
const FACE_CORNERS = [0, 1, 2, 0, 2, 3];
/** Every face has four vertices of its own, so one list of triangles serves all batches. */
const TRIANGLES = new BufferAttribute(
  Uint32Array.from(
    { length: ((BATCH * QUAD_VERTICES) / 4) * 6 },
    (_, at) => 4 * Math.floor(at / 6) + FACE_CORNERS[at % 6],
  ),
  1,
);

const VERTEX_SHADER = `
uniform highp sampler2D footprints;
uniform mat4 viewMatrix, projectionMatrix;
uniform vec3 cameraPosition;
uniform vec2 span;
uniform vec4 plane;
uniform float nearness;
out float shade, beyond;

const vec2 CORNERS[4] = vec2[](vec2(0, 0), vec2(1, 0), vec2(1, 1), vec2(0, 1));

vec4 texel(int index) {
  return texelFetch(footprints, ivec2(index % ${TEXTURE_WIDTH}, index / ${TEXTURE_WIDTH}), 0);
}

vec2 quadCorner(int solid, int corner) {
  vec4 pair = texel(2 * solid + (corner & 3) / 2);
  return (corner & 1) == 0 ? pair.xy : pair.zw;
}

void main() {
  int solid = gl_VertexID / VERTICES;
  int face = gl_VertexID % VERTICES / 4;
  vec2 corner = CORNERS[gl_VertexID & 3];
  bool isFromAbove = cameraPosition.z > (span.x + span.y) / 2.0;
  bool isUpper = face == 0 ? isFromAbove : corner.y > 0.5;
#if VERTICES == ${BOX_VERTICES}
  vec4 box = texel(solid);
  vec2 near = step((box.xy + box.zw) / 2.0, cameraPosition.xy);
  vec2 high = face == 0 ? corner : face == 1 ? vec2(near.x, corner.x) : vec2(corner.x, near.y);
  vec2 place = mix(box.xy, box.zw, greaterThan(high, vec2(0.5)));
  float facingX = face == 1 ? 1.0 : 0.0;
#else
  vec2 place = quadCorner(solid, face == 0 ? gl_VertexID & 3 : face - 1 + int(corner.x));
  vec2 along = quadCorner(solid, face) - quadCorner(solid, face + 3);
  float facingX = along.y * along.y / max(dot(along, along), 1e-12);
#endif
  shade = face == 0 ? (isFromAbove ? 0.96 : 0.5) : mix(0.72, 0.52, facingX) * (isUpper ? 1.0 : 0.8);
  vec4 point = vec4(place, isUpper ? span.y : span.x, 1.0);
  beyond = dot(plane, point);
  gl_Position = projectionMatrix * viewMatrix * point;
  // Where faces coincide, the same one must win in every pixel; and a top must win over the walls within a wire.
  gl_Position.z -= (nearness + (face == 0 ? 0.5 : 0.0)) * 4e-6 * gl_Position.w;
}`;

const FRAGMENT_SHADER = `
precision highp float;
uniform vec3 colour;
uniform float opacity, hatch;
in float shade, beyond;
out vec4 pixel;

void main() {
  if (beyond > 0.0) discard;
  bool isOnLine = hatch > 0.0 && mod(gl_FragCoord.x + gl_FragCoord.y, 6.0 * hatch) < hatch;
  pixel = vec4(colour * (hatch > 0.0 ? (isOnLine ? 0.72 : 1.0) : shade), opacity);
}`;

export interface Look {
  readonly bottom: number;
  readonly top: number;
  readonly colour: string;
  /** Of two faces in one place, that with the greater is seen. */
  readonly nearness: number;
  readonly section?: Section;
  /** The width in device pixels of the lines on a cut face. */
  readonly hatch?: number;
}

export interface Batch {
  readonly mesh: Mesh<BufferGeometry, RawShaderMaterial>;
  readonly count: number;
  /** Of its largest footprint, roughly. */
  readonly size: number;
}

export class Solids {
  readonly batches: Batch[] = [];
  readonly #uniforms = {
    span: { value: new Vector2() },
    plane: { value: new Vector4() },
    colour: { value: new Vector3() },
    nearness: { value: 0 },
    hatch: { value: 0 },
    opacity: { value: 1 },
  };

  /** With an `opacity` below 1, they show through whatever is in front of them. */
  constructor({ boxes, quads }: Footprints, opacity = 1) {
    this.#uniforms.opacity.value = opacity;
    this.#addBatches(boxes, BOX_STRIDE, BOX_VERTICES);
    this.#addBatches(quads, QUAD_STRIDE, QUAD_VERTICES);
  }

  dress({ bottom, top, colour, nearness, section, hatch = 0 }: Look): readonly Batch[] {
    const uniforms = this.#uniforms;
    const { axis, sign = 0, position = 0 } = section ?? {};
    uniforms.span.value.set(bottom, top);
    uniforms.plane.value.set(axis === "x" ? sign : 0, axis === "y" ? sign : 0, 0, -sign * position);
    uniforms.colour.value.fromArray(parseColour(colour)).divideScalar(255);
    uniforms.nearness.value = nearness;
    uniforms.hatch.value = hatch;
    return this.batches;
  }

  dispose(): void {
    for (const { mesh } of this.batches) {
      mesh.material.uniforms.footprints.value.dispose();
      mesh.material.dispose();
      // Or the list that the other batches still use would go with it.
      mesh.geometry.setIndex(null).dispose();
    }
  }

  #addBatches(values: Float32Array, stride: number, vertices: number): void {
    const isGhost = this.#uniforms.opacity.value < 1;
    for (let at = 0; at < values.length; at += BATCH * stride) {
      let data = values.subarray(at, at + BATCH * stride);
      const count = data.length / stride;
      const rows = Math.ceil(data.length / TEXEL / TEXTURE_WIDTH);
      if (count < BATCH) {
        data = new Float32Array(rows * TEXTURE_WIDTH * TEXEL);
        data.set(values.subarray(at));
      }
      const texture = new DataTexture(data, TEXTURE_WIDTH, rows, RGBAFormat, FloatType);
      texture.needsUpdate = true;
      const geometry = new BufferGeometry().setIndex(TRIANGLES);
      geometry.setDrawRange(0, count * (vertices / 4) * FACE_CORNERS.length);
      const material = new RawShaderMaterial({
        glslVersion: GLSL3,
        vertexShader: VERTEX_SHADER,
        fragmentShader: FRAGMENT_SHADER,
        defines: { VERTICES: vertices },
        uniforms: { ...this.#uniforms, footprints: { value: texture } },
        side: DoubleSide,
        transparent: isGhost,
        depthTest: !isGhost,
      });
      const mesh = new Mesh(geometry, material);
      mesh.frustumCulled = false;
      this.batches.push({ mesh, count, size: sizeAt(values, at, stride) });
    }
  }
}
