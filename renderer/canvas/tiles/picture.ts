/** Puts tiles on the screen with three.js. Their bytes are already the colours wanted, so nothing converts them. */
import {
  Color,
  LinearSRGBColorSpace,
  Mesh,
  MeshBasicMaterial,
  OrthographicCamera,
  PlaneGeometry,
  Scene,
  WebGLRenderer,
} from "three";
import type { Screen } from "../camera.ts";
import type { Patch } from "./tile-cache.ts";

export class Picture {
  readonly #renderer: WebGLRenderer;
  readonly #scene = new Scene();
  readonly #square = new PlaneGeometry(1, 1).translate(0.5, 0.5, 0);
  readonly #meshes: Mesh<PlaneGeometry, MeshBasicMaterial>[] = [];

  /** Throws if there is no WebGL. */
  constructor(canvas: HTMLCanvasElement) {
    this.#renderer = new WebGLRenderer({ canvas, depth: false, antialias: false });
    this.#renderer.outputColorSpace = LinearSRGBColorSpace;
  }

  draw(patches: readonly Patch[], { width, height }: Screen, background: string): void {
    const { domElement } = this.#renderer;
    if (domElement.width !== width || domElement.height !== height) this.#renderer.setSize(width, height, false);
    for (const mesh of this.#meshes) mesh.visible = false;
    for (const [index, { texture, x, y, side }] of patches.entries()) {
      const mesh = this.#meshes[index] ?? this.#addMesh();
      mesh.visible = true;
      mesh.material.map = texture;
      mesh.position.set(x, y, 0);
      mesh.scale.set(side, side, 1);
    }
    this.#renderer.setClearColor(new Color().setStyle(background, LinearSRGBColorSpace));
    this.#renderer.render(this.#scene, new OrthographicCamera(0, width, height, 0, -1, 1));
  }

  dispose(): void {
    for (const { material } of this.#meshes) material.dispose();
    this.#square.dispose();
    this.#renderer.dispose();
    // Browsers allow few contexts, and are slow to collect them.
    this.#renderer.forceContextLoss();
  }

  #addMesh(): Mesh<PlaneGeometry, MeshBasicMaterial> {
    const mesh = new Mesh(this.#square, new MeshBasicMaterial({ depthTest: false }));
    mesh.renderOrder = this.#meshes.length;
    this.#meshes.push(mesh);
    this.#scene.add(mesh);
    return mesh;
  }
}
