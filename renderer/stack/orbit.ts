/** The camera of the 3-D view. It keeps the whole stack in sight until the user zooms or pans. */
import { Box3, MathUtils, PerspectiveCamera, Vector3 } from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";

/** Narrow, so that lengths can be compared across the picture. */
const FIELD_DEGREES = 20;
/** The share of the picture that a fitted stack fills. Across, it leaves room for the layers' names. */
const FIT_ACROSS = 0.8;
const FIT_UP = 0.86;

/** In degrees: anticlockwise from the front, and above the horizon. */
export type Bearing = readonly [azimuth: number, elevation: number];

export const OBLIQUE: Bearing = [-24, 34];

export class Orbit {
  readonly camera = new PerspectiveCamera(FIELD_DEGREES);
  readonly controls: OrbitControls;
  readonly #bounds = new Box3(new Vector3(-1, -1, -1), new Vector3(1, 1, 1));
  #fitted: { target: Vector3; distance: number } | undefined;

  constructor(host: HTMLElement, onChange: () => void) {
    this.camera.up.set(0, 0, 1);
    this.controls = new OrbitControls(this.camera, host);
    this.controls.zoomToCursor = true;
    this.controls.zoomSpeed = 2;
    this.controls.mouseButtons.MIDDLE = this.controls.mouseButtons.RIGHT;
    this.controls.addEventListener("change", onChange);
    this.lookFrom(OBLIQUE);
  }

  lookFrom([azimuth, elevation]: Bearing): void {
    const [around, above] = [azimuth, elevation].map(MathUtils.degToRad);
    const direction = new Vector3(
      Math.sin(around) * Math.cos(above),
      -Math.cos(around) * Math.cos(above),
      Math.sin(above),
    );
    this.camera.position.copy(this.controls.target).add(direction);
    this.fit();
  }

  fit(): void {
    const { camera, controls } = this;
    const back = camera.position.clone().sub(controls.target).normalize();
    const right = camera.up.clone().cross(back).normalize();
    const up = back.clone().cross(right);
    const slope = Math.tan(MathUtils.degToRad(FIELD_DEGREES / 2));
    const centre = this.#bounds.getCenter(controls.target);
    const distance = Math.max(
      ...this.#corners().map((corner) => {
        corner.sub(centre);
        const across = Math.abs(corner.dot(right)) / camera.aspect / FIT_ACROSS;
        return corner.dot(back) + Math.max(across, Math.abs(corner.dot(up)) / FIT_UP) / slope;
      }),
    );
    camera.position.copy(centre).addScaledVector(back, distance);
    [controls.minDistance, controls.maxDistance] = [distance / 2000, distance * 8];
    this.#fitted = { target: centre.clone(), distance };
    controls.update();
  }

  /** Readies the camera to draw what lies in `bounds`. */
  frame(bounds: Box3, aspect: number, mustFit: boolean): void {
    const { camera } = this;
    const hasChanged = !bounds.equals(this.#bounds) || aspect !== camera.aspect;
    this.#bounds.copy(bounds);
    camera.aspect = aspect;
    if (mustFit || (hasChanged && this.#isFitted())) this.fit();
    camera.updateMatrixWorld();
    const depths = this.#corners().map((corner) => -corner.applyMatrix4(camera.matrixWorldInverse).z);
    const distance = this.controls.getDistance();
    // Not too tight, as the solids' depth offsets are shares of the range.
    camera.far = 1.5 * Math.max(distance, ...depths);
    camera.near = Math.max(distance / 8, Math.min(...depths) / 2);
    camera.updateProjectionMatrix();
  }

  #isFitted(): boolean {
    if (!this.#fitted) return false;
    const { target, distance } = this.#fitted;
    return target.distanceTo(this.controls.target) + Math.abs(this.controls.getDistance() - distance) < distance / 1e4;
  }

  #corners(): Vector3[] {
    const { min, max } = this.#bounds;
    return [min.x, max.x].flatMap((x) =>
      [min.y, max.y].flatMap((y) => [min.z, max.z].map((z) => new Vector3(x, y, z))),
    );
  }
}
