/** The solids of what the active canvas shows. They are asked for only while a 3-D view is in sight. */
import { type Extrusion, unpackExtrusion } from "../../core/stack/extrusion.ts";
import { levelsOf } from "../canvas/sight.ts";
import type { Subject } from "../canvas/viewport.ts";
import { activeViewport } from "../canvas/viewports.ts";
import { isAbort, messageOf, request } from "../service/client.ts";
import { useDocument } from "../stores/document.ts";
import { isLayerShown, useLayers } from "../stores/layers.ts";
import { useSession } from "../stores/session.ts";
import { createStore, useChanges } from "../stores/store.ts";
import { fillerPreference, useStackSettings } from "./stack-settings.ts";

export interface Extruded {
  readonly subject: Subject;
  readonly extrusion: Extrusion;
}

export interface ExtrusionState {
  readonly isInSight: boolean;
  readonly isLoading: boolean;
  readonly shown?: Extruded;
  readonly problem?: string;
}

export const useExtrusion = createStore<ExtrusionState>({ isInSight: false, isLoading: false });

/** A canvas that is still moving is not followed step by step. */
const SETTLE_MILLISECONDS = 150;

function wantedNow(): { key: string; subject: Subject; body: object; hidden: string[] } | undefined {
  const viewport = activeViewport();
  const { subject } = viewport;
  if (!subject) return undefined;
  const levels = levelsOf(subject, viewport.useState.getState());
  const omit = useStackSettings.getState().hidesFiller
    ? fillerPreference
        .get()
        .split(/[\s,;]+/)
        .filter(Boolean)
    : [];
  const body = { ...levels, box: viewport.projection.box, omit };
  const heights = useDocument.getState().contents?.layers.map(({ key, stack, faint }) => [key, stack, faint]);
  const hidden = subject.scene.layers.filter((key) => !isLayerShown(useLayers.getState(), key));
  const key = JSON.stringify([body, subject.scene.id, heights, useSession.getState().connection]);
  return { key, subject, body: { ...body, hidden }, hidden };
}

/** Returns a function that stops it. */
export function followCanvas(): () => void {
  let asked: ReturnType<typeof wantedNow>;
  let loading = new AbortController();
  let timer: ReturnType<typeof setTimeout> | undefined;
  let [viewport, stopCamera] = [undefined as unknown, () => {}];

  const load = async ({ subject, body }: NonNullable<typeof asked>, signal: AbortSignal): Promise<void> => {
    try {
      const response = await request(`/documents/${subject.document}/extrusion`, { body, signal });
      const extrusion = unpackExtrusion(await response.arrayBuffer());
      if (!signal.aborted) useExtrusion.setState({ shown: { subject, extrusion }, isLoading: false });
    } catch (error) {
      if (!isAbort(error)) useExtrusion.setState({ shown: undefined, problem: messageOf(error), isLoading: false });
    }
  };

  const look = (): void => {
    if (viewport !== activeViewport()) {
      stopCamera();
      [viewport, stopCamera] = [activeViewport(), activeViewport().useProjection.subscribe(look)];
    }
    const { isInSight, shown } = useExtrusion.getState();
    if (!isInSight) return;
    const wanted = wantedNow();
    // Hiding a layer needs nothing new, unless that leaves room for one that had to be simplified.
    const isCrowded = shown?.extrusion.layers.some(({ isSimplified }) => isSimplified);
    const hasAll = asked?.hidden.every((key) => wanted?.hidden.includes(key)) ?? true;
    if (wanted?.key === asked?.key && hasAll && (!isCrowded || wanted?.hidden.length === asked?.hidden.length)) return;
    asked = wanted;
    loading.abort();
    loading = new AbortController();
    clearTimeout(timer);
    if (wanted) timer = setTimeout(load, shown ? SETTLE_MILLISECONDS : 0, wanted, loading.signal);
    useExtrusion.setState({
      isLoading: wanted !== undefined,
      problem: undefined,
      ...(!wanted && { shown: undefined }),
    });
  };

  const stopChanges = useChanges.subscribe(look);
  look();
  return () => {
    stopChanges();
    stopCamera();
    loading.abort();
    clearTimeout(timer);
    useExtrusion.setState({ isInSight: false, isLoading: false }, true);
  };
}
