/** What the routes of layers and of the stack give. Types only, so that the renderer may import it. */
import type { LayerStyle } from "../../core/drawing/layer-styles.ts";
import type { NamedStipple } from "../../core/drawing/stipples.ts";

export interface LayersReply {
  /** In drawing order, lowest first. */
  readonly layers: readonly LayerStyle[];
  /** Those that a `.lyp` file brought. */
  readonly stipples: readonly NamedStipple[];
  /** Whatever was left out of a file. */
  readonly notes: readonly string[];
}
