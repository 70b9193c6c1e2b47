/** One canvas's state: what it shows, and from where. It knows nothing of drawing or of the mouse. */
import { create } from "zustand";
import type { ViewAddress } from "../../core/cells/library.ts";
import type { MicrometreBox } from "../../core/geometry/units.ts";
import type { SceneSummary } from "../../main/service/protocol.ts";
import { ask, isAbort, messageOf } from "../service/client.ts";
import { useDocument } from "../stores/document.ts";
import { createStore } from "../stores/store.ts";
import { type Camera, Projection, type Screen } from "./camera.ts";

/** A view, with all that is needed to ask the service about it. */
export interface Subject {
  readonly document: string;
  readonly address: ViewAddress;
  readonly dbu: number;
  readonly scene: SceneSummary;
}

export interface ViewportState {
  /** Absent until the first view has loaded, and if there is none to show. */
  readonly subject?: Subject;
  /** Levels of instances drawn: -1 is the cell's box alone. Absent for all. */
  readonly depth?: number;
  /** Why there is no picture. */
  readonly problem?: string;
}

/** The share of the canvas that a fitted cell fills. */
const FIT = 0.92;

export class Viewport {
  readonly id: string;
  readonly useState = createStore<ViewportState>({});
  /** Apart from the state, since it changes with every frame. */
  readonly useProjection = create(() => new Projection({ x: 0, y: 0, level: 0 }, { width: 1, height: 1, ratio: 1 }, 1));
  /** What the camera was last fitted to, while it has not been moved since. It is fitted again on resizing. */
  #fitted: { box: MicrometreBox; share: number } | undefined;
  #loading = new AbortController();
  #wanted: ViewAddress | undefined;

  constructor(id: string) {
    this.id = id;
  }

  get subject(): Subject | undefined {
    return this.useState.getState().subject;
  }

  get projection(): Projection {
    return this.useProjection.getState();
  }

  /** What it shows, or is about to. */
  get address(): ViewAddress | undefined {
    return this.#wanted;
  }

  moveTo(camera: Camera): void {
    this.#fitted = undefined;
    this.#project(camera, this.projection.screen);
  }

  /** By default, to the whole view. */
  fit(box = this.subject?.scene.box, share = FIT): void {
    if (!box) return;
    this.moveTo(this.projection.fitted(box, share));
    this.#fitted = { box, share };
  }

  resize(screen: Screen): void {
    this.#project(this.projection.camera, screen);
    if (this.#fitted) this.fit(this.#fitted.box, this.#fitted.share);
  }

  setDepth(depth: number | undefined): void {
    const isAll = depth === undefined || depth >= (this.subject?.scene.height ?? 0);
    this.useState.setState({ depth: isAll ? undefined : Math.max(-1, depth) });
  }

  /** Another view is fitted; the same one is refreshed in place. False if it failed, or a later call replaced it. */
  async show(address: ViewAddress | undefined): Promise<boolean> {
    this.#loading.abort();
    this.#loading = new AbortController();
    this.#wanted = address;
    const { signal } = this.#loading;
    const { summary, contents } = useDocument.getState();
    if (!address || !summary || !contents) {
      this.useState.setState({ subject: undefined, problem: undefined });
      return false;
    }
    try {
      const query = { cell: address.cell, view: address.view };
      const scene = await ask<SceneSummary>(`/documents/${summary.id}/scene`, { query, signal });
      signal.throwIfAborted();
      this.#adopt({ document: summary.id, address: query, dbu: contents.dbu, scene });
      return true;
    } catch (error) {
      if (!isAbort(error)) this.useState.setState({ subject: undefined, problem: messageOf(error) });
      return false;
    }
  }

  #adopt(subject: Subject): void {
    const before = this.subject;
    if (before?.scene.id === subject.scene.id) return;
    const { camera, screen } = this.projection;
    this.useProjection.setState(new Projection(camera, screen, subject.dbu), true);
    if (!isSameView(before, subject) || !before?.scene.box) this.fit(subject.scene.box ?? [-10, -10, 10, 10]);
    this.useState.setState({ subject, problem: undefined });
  }

  #project(camera: Camera, screen: Screen): void {
    this.useProjection.setState(new Projection(camera, screen, this.projection.dbu), true);
  }
}

/** True even if the view has been edited in between. */
export function isSameView(a: Subject | undefined, b: Subject | undefined): boolean {
  return (
    a?.document === b?.document &&
    a?.dbu === b?.dbu &&
    a?.address.cell === b?.address.cell &&
    a?.address.view === b?.address.view
  );
}
