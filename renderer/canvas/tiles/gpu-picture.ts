/** Puts tiles on the screen with three.js. Their bytes are already the colours wanted, so nothing converts them. */
import {
  Camera,
  Color,
  DataTexture,
  LinearFilter,
  LinearSRGBColorSpace,
  Mesh,
  NearestFilter,
  PlaneGeometry,
  RawShaderMaterial,
  Scene,
  Vector4,
  WebGLRenderer,
} from "three";
import { TILE_SIDE } from "../../../core/drawing/tile.ts";
import type { Screen } from "../camera.ts";
import { Holders, type Patch, type Picture } from "./picture.ts";

/** Far smaller than three's own materials, which a software driver is slow to compile. */
const SHADERS = {
  vertexShader: `
    attribute vec2 uv;
    uniform vec4 corners;
    varying vec2 spot;
    void main() {
      spot = uv;
      gl_Position = vec4(mix(corners.xy, corners.zw, uv) * 2.0 - 1.0, 0.0, 1.0);
    }`,
  fragmentShader: `
    precision highp float;
    uniform sampler2D tile;
    varying vec2 spot;
    void main() {
      gl_FragColor = texture2D(tile, spot);
    }`,
};

type TileMesh = Mesh<PlaneGeometry, RawShaderMaterial>;

export class GpuPicture implements Picture {
  readonly canvas = document.createElement("canvas");
  readonly #renderer: WebGLRenderer;
  readonly #scene = new Scene();
  readonly #camera = new Camera();
  readonly #square = new PlaneGeometry(1, 1);
  readonly #meshes = new Holders<TileMesh>((pixels, mesh = this.#addMesh()) => {
    const texture: DataTexture = mesh.material.uniforms.tile.value;
    texture.image.data = pixels;
    texture.needsUpdate = true;
    return mesh;
  });

  /** Throws if there is no WebGL. */
  constructor() {
    this.#renderer = new WebGLRenderer({ canvas: this.canvas, depth: false, antialias: false });
    this.#renderer.outputColorSpace = LinearSRGBColorSpace;
    // Asking for the compiler's log would make this thread wait for it.
    this.#renderer.debug.checkShaderErrors = false;
  }

  draw(patches: readonly Patch[], { width, height }: Screen, background: string): void {
    if (this.canvas.width !== width || this.canvas.height !== height) this.#renderer.setSize(width, height, false);
    for (const mesh of this.#scene.children) mesh.visible = false;
    for (const [index, mesh] of this.#meshes.hold(patches).entries()) {
      const { x, y, side } = patches[index];
      mesh.visible = true;
      mesh.renderOrder = index;
      mesh.material.uniforms.corners.value.set(x / width, y / height, (x + side) / width, (y + side) / height);
    }
    this.#renderer.setClearColor(new Color().setStyle(background, LinearSRGBColorSpace));
    this.#renderer.render(this.#scene, this.#camera);
  }

  dispose(): void {
    for (const { material } of this.#meshes.all) {
      material.uniforms.tile.value.dispose();
      material.dispose();
    }
    this.#square.dispose();
    this.#renderer.dispose();
    // Browsers allow few contexts, and are slow to collect them.
    if (!this.#renderer.getContext().isContextLost()) this.#renderer.forceContextLoss();
  }

  #addMesh(): TileMesh {
    const texture = new DataTexture(null, TILE_SIDE, TILE_SIDE);
    Object.assign(texture, { magFilter: NearestFilter, minFilter: LinearFilter });
    const uniforms = { tile: { value: texture }, corners: { value: new Vector4() } };
    const mesh = new Mesh(this.#square, new RawShaderMaterial({ ...SHADERS, uniforms, depthTest: false }));
    mesh.frustumCulled = false;
    this.#scene.add(mesh);
    return mesh;
  }
}
